Option Explicit

' The ribbon's actions. A button's tag is the kind of workbook, or the job.

Private Function NewFile(ByVal suggested As String) As Variant
#If Mac Then
    NewFile = Application.GetSaveAsFilename(suggested & ".xlsm")
#Else
    NewFile = Application.GetSaveAsFilename(suggested & ".xlsm", "Macro-enabled workbook (*.xlsm), *.xlsm")
#End If
End Function

Private Sub MakeWorkbook(ByVal job As String, ByVal kind As String)
    Dim chosen As Variant
    chosen = NewFile(kind)
    If VarType(chosen) = vbString Then XlsolvStartJob job, "", kind, chosen
End Sub

Public Sub XlsolvOnNew(control As Object)
    MakeWorkbook "new", control.Tag
End Sub

Public Sub XlsolvOnExample(control As Object)
    MakeWorkbook "example", control.Tag
End Sub

Private Function HasWorkbook() As Boolean
    HasWorkbook = Not Application.ActiveWorkbook Is Nothing
    If Not HasWorkbook Then MsgBox "Open an xlsolv workbook first, or make one with New.", vbInformation, "xlsolv"
End Function

Public Sub XlsolvOnRun(control As Object)
    If HasWorkbook() Then XlsolvRunBook Application.ActiveWorkbook, control.Tag
End Sub

Public Sub XlsolvOnShare(control As Object)
    Dim chosen As Variant, saved As String
    If Not HasWorkbook() Then Exit Sub
    chosen = ""
    If control.Tag = "handover" Then chosen = Application.GetSaveAsFilename("hand-over.xlsx")
    If control.Tag = "upgrade" Then chosen = NewFile("upgraded")
    If control.Tag = "diff" Then chosen = Application.GetOpenFilename()
    If VarType(chosen) <> vbString Then Exit Sub
    saved = XlsolvFolder() & "xlsolv-" & Hex$(CLng(Timer * 100)) & "-" & Application.ActiveWorkbook.Name
    Application.ActiveWorkbook.SaveCopyAs saved
    XlsolvStartJob control.Tag, "", saved, chosen
End Sub

Public Sub XlsolvOnCancel(control As Object)
    XlsolvCancelJob
End Sub

Public Sub XlsolvOnJob(control As Object)
    XlsolvStartJob control.Tag, "", "", ""
End Sub
