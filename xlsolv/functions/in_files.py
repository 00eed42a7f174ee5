"""The worksheet functions in a closed workbook."""

from xlsolv.functions.calls import call_from_cell
from xlsolv.functions.register import REGISTER
from xlsolv.xlsx.add_in import AddIn
from xlsolv.xlsx.workbook import FileWorkbook

_ADD_IN = AddIn(REGISTER, call_from_cell)
own_function = _ADD_IN.called_by


def open_workbook(data: bytes, label: str) -> FileWorkbook:
    """Its formulas may call xlsolv."""
    return FileWorkbook(data, label, add_in=_ADD_IN)
