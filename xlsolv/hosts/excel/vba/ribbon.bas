Option Explicit

' The ribbon's actions. A button's tag is the kind of workbook, or the job.

Public Sub XlsolvOnNew(control As Object)
    Dim chosen As Variant
#If Mac Then
    chosen = Application.GetSaveAsFilename(control.Tag & ".xlsm")
#Else
    chosen = Application.GetSaveAsFilename(control.Tag & ".xlsm", "Macro-enabled workbook (*.xlsm), *.xlsm")
#End If
    If VarType(chosen) = vbString Then XlsolvStartJob "new", "", control.Tag, chosen
End Sub

Public Sub XlsolvOnRun(control As Object)
    If Application.ActiveWorkbook Is Nothing Then
        MsgBox "Open an xlsolv workbook first, or make one with New.", vbInformation, "xlsolv"
    Else
        XlsolvRunBook Application.ActiveWorkbook, control.Tag
    End If
End Sub

Public Sub XlsolvOnCancel(control As Object)
    XlsolvCancelJob
End Sub

Public Sub XlsolvOnJob(control As Object)
    XlsolvStartJob control.Tag, "", "", ""
End Sub
