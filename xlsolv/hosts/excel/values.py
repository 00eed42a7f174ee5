"""Cell values on their way between Excel and Python."""

from typing import Any

from xlsolv.inputs.cells import ERROR_CODES, CellError

CELL_PREFIX = "cell_"
ERROR_MARK = "#xlsolv!"
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
_COM_ERRORS_FROM = 0x800A0000 - 2**32
_COM_ERRORS = {_COM_ERRORS_FROM + number: code for code, number in ERROR_NUMBERS.items()}
_LAST_RETURNABLE = ERROR_NUMBERS["#N/A"]


def from_excel(value: Any) -> Any:
    """COM hands over every number as a float, and an error as an integer or, through xlwings, as its text.

    >>> from_excel([[-2146826243, "#N/A", 1.5]])
    [[CellError(code='#SPILL!', reason=''), CellError(code='#N/A', reason=''), 1.5]]
    """
    if isinstance(value, list | tuple):
        return [from_excel(each) for each in value]
    if type(value) is int and 2000 <= value - _COM_ERRORS_FROM < 2100:
        return CellError(_COM_ERRORS.get(value, "#VALUE!"))
    return CellError(value) if isinstance(value, str) and value in ERROR_CODES else value


def marked(result: Any) -> Any:
    """Errors become the mark, the error's four digits and the reason."""
    if isinstance(result, list):
        return [marked(each) for each in result]
    if not isinstance(result, CellError):
        return result
    number = ERROR_NUMBERS[result.code]  # A VBA function can return only the classic errors.
    return f"{ERROR_MARK}{number if number <= _LAST_RETURNABLE else ERROR_NUMBERS['#VALUE!']}{result.reason}"
