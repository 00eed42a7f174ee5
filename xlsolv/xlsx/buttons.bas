Option Explicit

' The sheets' buttons hand this workbook to the xlsolv add-in. Nothing else in it is code.

Private Sub XlsolvStart(ByVal analysis As String)
    On Error GoTo NoAddIn
#If False Then
    ' Excel drops these lines. LibreOffice ignores the condition, and runs them.
    Dim commands As Object
    Set commands = CreateUnoService("org.xlsolv.Commands")
    commands.run ThisComponent, analysis
    Exit Sub
#End If
    Application.Run "xlsolv.xlam!XlsolvRunBook", ThisWorkbook, analysis
    Exit Sub
NoAddIn:
    MsgBox "This button needs the xlsolv add-in. To install it, type: xlsolv addin install" & vbLf & _
        "Or close this workbook and type: xlsolv run, and its name." & vbLf & vbLf & _
        "The results on these sheets can be read without it.", vbInformation, "xlsolv"
End Sub
