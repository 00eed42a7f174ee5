"""Puts a table from another file into a workbook."""

from contextlib import suppress
from pathlib import Path

from xlsolv.inputs.cells import simplified
from xlsolv.inputs.errors import InputError
from xlsolv.sheets.edits import replace_table, set_values
from xlsolv.sheets.tables import TableCells
from xlsolv.sheets.template import InputTable, Template
from xlsolv.sheets.workbook import Workbook
from xlsolv.sources.table_files import read_table_file

_LONGEST_LABEL = 255


def _has_columns(table: InputTable, cells: TableCells) -> bool:
    needed = {simplified(name) for name, column in table.columns.items() if not column.optional}
    return needed <= set(map(simplified, cells.rows[0]))


def table_in(template: Template, file: Path) -> InputTable:
    """The one that the file is named after, even if columns are missing; or else the one whose columns it has."""
    named = [each for each in template.tables if simplified(each.name) in simplified(file.stem)]
    named = [each for each in named if not any(each.name in other.name for other in named if other is not each)]
    if len(named) == 1:
        return named[0]
    fitting = []
    for table in named or template.tables:
        with suppress(InputError):  # Reading it as the right table says what is wrong.
            fitting += [table] * _has_columns(table, read_table_file(table, file))
    fitting = fitting or named
    if len(fitting) == 1:
        return fitting[0]
    if not template.tables:
        raise InputError(f"A {template.kind} workbook has no tables; type its inputs into their cells.")
    read_table_file(template.tables[0], file)  # A file that cannot be read at all has a message of its own.
    found = "several tables" if fitting else "no table"
    names = ", ".join(each.name for each in fitting or template.tables)
    raise InputError(f"{file} has the columns of {found}; name the file after one of {names}.")


def take_table(book: Workbook, template: Template, table: InputTable, file: Path) -> int:
    """Gives the number of rows."""
    rows = replace_table(book, template, table, read_table_file(table, file))
    if table.name == "curve":  # The old label would vouch for the new curve's date.
        set_values(book, template, {"curve_source": f"From {file.name}"[:_LONGEST_LABEL]})
    return rows
