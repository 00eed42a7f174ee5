"""Reads a table of inputs from rows of cells, be they a sheet's or an imported file's."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from xlsolv.inputs.cells import Cell, Grid, is_blank, quoted, simplified
from xlsolv.inputs.declared import Declared
from xlsolv.inputs.errors import InputError, Problem, Problems
from xlsolv.inputs.kinds import Number
from xlsolv.inputs.number_text import readings
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.template import InputTable
from xlsolv.sheets.workbook import Area

NEAR_MISS = 0.85
_TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal")
MOST_ROWS, MOST_COLUMNS = 250_000, 200


@dataclass(frozen=True)
class TableCells:
    """`rows[0]` holds the column names. `place(row, column)` says where a cell of `rows` is."""

    rows: Grid
    place: Callable[[int, int], str]
    usual_mark: str | None = None
    """The decimal mark to assume where no number shows one."""


@dataclass
class ParsedTable:
    cells: TableCells
    columns: dict[str, int]
    """Where each known column stands."""
    rows: list[Declared] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """The row of `cells` that each of `rows` came from."""
    ignored: list[int] = field(default_factory=list)
    """Where the columns stand that the model does not know."""

    def place(self, row: int | None, column: str | None) -> str:
        line = self.lines[row] if row is not None and row < len(self.lines) else 0
        return self.cells.place(line, self.columns.get(column or "", 0))


def check_size(table: InputTable, rows: int, columns: int, place: str) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        message = (
            f"{table.name} has {rows:,} rows and {columns:,} columns; the limits are {MOST_ROWS:,} and "
            f"{MOST_COLUMNS}. Group its rows, or remove what is not part of it."
        )
        raise InputError(Problem(message, place=place))


def find_columns(table: InputTable, cells: TableCells) -> ParsedTable:
    known = {simplified(name): name for name in table.columns}
    present = {simplified(heading) for heading in cells.rows[0] if not is_blank(heading)}
    parsed, problems = ParsedTable(cells, {}), Problems()
    for index, heading in enumerate(cells.rows[0]):
        key, place = "" if is_blank(heading) else simplified(heading), cells.place(0, index)
        if known.get(key) in parsed.columns:
            problems.append(Problem(f"{table.name} has the column {known[key]} twice; keep one.", place=place))
        elif key in known:
            parsed.columns[known[key]] = index
        elif near := difflib.get_close_matches(key, known.keys() - present, 1, NEAR_MISS):
            # Passing over a misspelt optional column would value the policies without it.
            message = f"{table.name} has no column {quoted(heading)}; call it {known[near[0]]}, or something unlike it."
            problems.append(Problem(message, place=place))
        elif key or any(not is_blank(row[index]) for row in cells.rows[1:]):
            parsed.ignored.append(index)
    missing = [name for name, column in table.columns.items() if not column.optional and name not in parsed.columns]
    if missing and not problems:
        found = ", ".join(quoted(heading) for heading in cells.rows[0] if not is_blank(heading)) or "nothing"
        message = f"{table.name} needs the column {', '.join(missing)}; its first row has {found}. Add what is missing."
        problems.append(Problem(message, place=cells.place(0, 0)))
    problems.raise_any()
    return parsed


def _numbers_in_text(table: InputTable, parsed: ParsedTable) -> dict[Cell, float]:
    """Settles a number such as 1.000 by the decimal mark that the table's other numbers use."""
    numeric = [index for name, index in parsed.columns.items() if isinstance(table.columns[name].kind, Number)]
    texts = {cell for row in parsed.cells.rows[1:] for index in numeric if isinstance(cell := row[index], str)}
    found = {text: readings(text) for text in texts}
    marks = {mark for each in found.values() if len(each) == 1 for mark in each}
    if not marks:  # A quoted 1,000 says nothing of its comma.
        found = {text: each for text, each in found.items() if "," not in text}
    mark = parsed.cells.usual_mark if not marks else marks.pop() if len(marks) == 1 else None
    return {text: each[mark] for text, each in found.items() if mark in each}


def _is_total(row: list[Cell]) -> bool:
    return simplified(next(cell for cell in row if not is_blank(cell))) in _TOTALS


def parse_table(table: InputTable, cells: TableCells) -> ParsedTable:
    parsed, problems = find_columns(table, cells), Problems()
    numbers = _numbers_in_text(table, parsed)
    columns = [
        (name, index, numbers if isinstance(table.columns[name].kind, Number) else {})
        for name, index in parsed.columns.items()
    ]
    for line, row in enumerate(cells.rows[1:], 1):
        if all(map(is_blank, row)):
            continue
        try:
            parsed.rows.append(
                table.row_type(**{name: known.get(row[index], row[index]) for name, index, known in columns})
            )
            parsed.lines.append(line)
        except InputError as error:
            if _is_total(row):
                message = f"this looks like a total, and not a row of {table.name}; remove it."
                problems.append(Problem(message, place=cells.place(line, 0)))
                continue
            for problem in error.problems:
                problems.append(replace(problem, place=cells.place(line, parsed.columns[problem.name or ""])))
    problems.raise_any()
    return parsed


def _is_note(row: list[Cell]) -> bool:
    filled = [cell for cell in row if not is_blank(cell)]
    return len(filled) == 1 and isinstance(filled[0], str)


def table_area(contents: Contents, table: InputTable, others: list[Area]) -> Area:
    """The table's defined name, grown over the columns typed beside it and the rows typed under it.

    Below a gap, a lone piece of text is somebody's note and not a row.
    """
    area = contents.area(table.name)
    last_row = contents.used(area.sheet).bottom

    def free(candidate: Area) -> bool:
        return not any(candidate.overlaps(other) for other in others if other.sheet == area.sheet)

    while not is_blank(contents.values(beside := Area.cell(area.sheet, area.top, area.right + 1))[0][0]):
        if not free(beside):
            break
        area = replace(area, right=area.right + 1)
    check_size(table, len(area.rows) - 1, len(area.columns), str(area))
    below = [other.top for other in others if other.overlaps(replace(area, top=area.bottom + 1, bottom=last_row))]
    under = replace(area, top=area.bottom + 1, bottom=min(below, default=last_row + 1) - 1)
    if under.bottom - area.top > MOST_ROWS:
        message = (
            f"the sheet of {table.name} is in use down to row {under.bottom:,}, and a table may have "
            f"{MOST_ROWS:,} rows; "
            "delete the rows that are not part of it, formats included."
        )
        raise InputError(Problem(message, place=str(area)))
    for number, row in zip(under.rows, contents.values(under), strict=True):
        if not all(map(is_blank, row)) and not (number > area.bottom + 1 and _is_note(row)):
            area = replace(area, bottom=number)
    return area


def sheet_cells(contents: Contents, area: Area) -> TableCells:
    return TableCells(contents.values(area), lambda i, j: str(Area.cell(area.sheet, area.top + i, area.left + j)))
