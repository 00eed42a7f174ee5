"""Calls a worksheet function for a spreadsheet, where a failure must become an error value with a reason."""

from collections.abc import Sequence
from typing import Any

from xlsolv.functions.register import REGISTER
from xlsolv.inputs.cells import OMITTED, Cell, CellError, Grid
from xlsolv.inputs.errors import InputError, NoOptimumError


def _first_error(value: Any) -> CellError | None:
    cells = [cell for row in value for cell in row] if isinstance(value, list) else [value]
    return next((cell for cell in cells if isinstance(cell, CellError)), None)


def call_from_cell(name: str, values: Sequence[Any]) -> Cell | Grid:
    """Each value is a cell, rows of cells or `OMITTED`. An error among them is passed on, as SUM does."""
    function = REGISTER[name]
    if len(values) > len(function.arguments):
        return CellError("#VALUE!", f"{name} takes at most {len(function.arguments)} arguments; remove the rest.")
    given = []
    for index, argument in enumerate(function.arguments):
        value = values[index] if index < len(values) else OMITTED
        if value is OMITTED and not argument.optional:
            return CellError("#VALUE!", f"{name}: {argument.name} is left out; enter it.")
        if error := _first_error(value):
            return CellError(error.code, f"{name}: {argument.name} holds the error {error}; mend that first.")
        given.append(argument.default if value is OMITTED else value)
    try:
        return function(*given)
    except InputError as error:
        return CellError("#N/A" if isinstance(error, NoOptimumError) else "#VALUE!", f"{name}: {error}")
