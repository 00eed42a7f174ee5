Option Explicit
Option Private Module

' What every worksheet function shares: the call into Python, and real errors with their reasons.

Private Const ERROR_MARK As String = "#xlsolv!"
Private Const LONGEST_EVALUATED As Long = 255
Private firstReason As String

Public Function XlsolvArgument(given As Variant) As Variant
    ' Value would round a currency cell to four places.
    If IsObject(given) Then
        XlsolvArgument = given.Value2
    Else
        XlsolvArgument = given
    End If
End Function

Public Function XlsolvCall(ByVal pythonName As String, values As Variant) As Variant
#If Mac Then
    XlsolvCall = Failure(2029, "Excel for Mac cannot call Python from a cell; use LibreOffice Calc.")
#Else
    On Error GoTo NoPython
    XlsolvCall = WithRealErrors(XLPy.CallUDF("xlsolv.udfs", pythonName, values))
    Exit Function
NoPython:
    XlsolvCall = Failure(2015, "Python did not answer (" & Left$(Err.Description, 150) & "); click Doctor.")
#End If
End Function

Private Function Failure(ByVal number As Long, ByVal reason As String) As Variant
    If firstReason = "" Then firstReason = reason
    Failure = CVErr(number)
End Function

Private Function Unmarked(value As Variant) As Variant
    Unmarked = value
    If VarType(value) <> vbString Then Exit Function
    If Left$(value, Len(ERROR_MARK)) <> ERROR_MARK Then Exit Function
    Unmarked = Failure(CLng(Mid$(value, Len(ERROR_MARK) + 1, 4)), Mid$(value, Len(ERROR_MARK) + 5))
End Function

Private Function HasColumns(values As Variant) As Boolean
    On Error GoTo OneRow
    HasColumns = UBound(values, 2) >= LBound(values, 2)
OneRow:
End Function

Private Function WithRealErrors(ByVal result As Variant) As Variant
    Dim down As Long, across As Long
    If Not IsArray(result) Then
        result = Unmarked(result)
    ElseIf HasColumns(result) Then
        For down = LBound(result, 1) To UBound(result, 1)
            For across = LBound(result, 2) To UBound(result, 2)
                result(down, across) = Unmarked(result(down, across))
            Next across
        Next down
    Else
        For across = LBound(result) To UBound(result)
            result(across) = Unmarked(result(across))
        Next across
    End If
    WithRealErrors = result
End Function

Public Function XlsolvWhy(ByVal target As Object) As String
    ' The formula is worked out again, so that a reason can never be left over from other inputs.
    Dim cell As Object, unused As Variant
    Set cell = target.Cells(1, 1)
    If Not IsError(cell.Value2) Then Exit Function
    On Error Resume Next
    If Not cell.HasFormula Then Set cell = cell.SpillParent
    On Error GoTo 0
    If Len(cell.Formula) > LONGEST_EVALUATED Then
        XlsolvWhy = "This formula is too long to examine; put the xlsolv function in a cell of its own."
        Exit Function
    End If
    firstReason = ""
    unused = cell.Worksheet.Evaluate(cell.Formula)
    XlsolvWhy = firstReason
    If firstReason = "" Then XlsolvWhy = "This error does not come from an xlsolv function."
End Function
