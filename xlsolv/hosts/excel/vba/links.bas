Option Explicit
Option Private Module

' A workbook stores the path of the add-in that it was saved with, and LibreOffice stores a long name.

Private Const CALC_PREFIX As String = "ORG.XLSOLV.FUNCTIONS."

Public Sub XlsolvRelink(ByVal book As Object)
    ' A protected workbook refuses; it then shows #NAME?, which misleads nobody.
    Dim sources As Variant, source As Variant, sheet As Object, savedBy As String
    On Error Resume Next
    sources = book.LinkSources(xlExcelLinks)
    If IsArray(sources) Then
        For Each source In sources
            If IsAnotherCopy(source) Then book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        Next source
    End If
    savedBy = book.BuiltinDocumentProperties("Application name").Value
    If InStr(savedBy, "LibreOffice") > 0 Then
        For Each sheet In book.Worksheets
            sheet.UsedRange.Replace CALC_PREFIX, "", xlPart, , False
        Next sheet
    End If
End Sub

Private Function IsAnotherCopy(ByVal path As String) As Boolean
    IsAnotherCopy = LCase$("\" & Replace(path, "/", "\")) Like "*\xlsolv.xlam" And _
        LCase$(path) <> LCase$(ThisWorkbook.FullName)
End Function
