"""Reads a table from a CSV or Excel file, as people save them."""

import codecs
import csv
import io
import re
from pathlib import Path

from xlsolv.functions.in_files import open_workbook
from xlsolv.inputs.cells import Grid, is_blank, simplified
from xlsolv.inputs.errors import InputError, Problem
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.tables import TableCells, check_size, sheet_cells, table_area
from xlsolv.sheets.template import InputTable
from xlsolv.sheets.workbook import Area
from xlsolv.xlsx.package import looks_like_workbook, read_file

_DELIMITERS = ",;\t|"
_LINES_ABOVE_HEADER = 30


def _header(table: InputTable, rows: Grid) -> tuple[int, int]:
    """How many of the table's columns the likeliest header names, and which row that is."""
    known = set(map(simplified, table.columns))
    scores = [len(known & set(map(simplified, row))) for row in rows[:_LINES_ABOVE_HEADER]] or [0]
    return max(scores), max(index for index, score in enumerate(scores) if score == max(scores)) if max(scores) else 0


def _decoded(data: bytes, path: Path) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:200]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252; save it as CSV UTF-8.")


def _split(text: str, delimiter: str, path: Path) -> tuple[Grid, list[int]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: Grid = []
    lines = []
    try:
        for row in reader:
            rows.append(list(row))
            lines.append(reader.line_num)
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}; save the table as CSV again.") from None
    return rows, lines


def _from_text(table: InputTable, data: bytes, path: Path) -> TableCells:
    text = _decoded(data, path).rstrip("\x1a")
    check_size(table, max(text.rstrip().count("\n"), text.rstrip().count("\r")), 0, str(path))
    stated = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    start = "".join(text.splitlines(keepends=True)[:_LINES_ABOVE_HEADER])
    delimiter = (
        stated[1] if stated else max(_DELIMITERS, key=lambda each: _header(table, _split(start, each, path)[0])[0])
    )
    rows, lines = _split(text, delimiter, path)
    if not rows:
        raise InputError(f"{path} is empty; it needs a row of column names: {', '.join(table.columns)}.")
    found, first = _header(table, rows)
    rows, lines, width = rows[first:], lines[first:], len(rows[first])
    check_size(table, len(rows) - 1, width, str(path))
    for row, line in zip(rows, lines, strict=True):
        if found and not all(map(is_blank, row[width:])):
            message = (
                f"there are {len(row)} values under {width} column names; quote any value that holds {delimiter!r}."
            )
            raise InputError(Problem(message, place=f"{path}, line {line}"))
        row[:] = [*row, *[None] * width][:width]
    return TableCells(rows, lambda row, column: f"{path}, line {lines[row]}", "." if delimiter == "," else None)


def _from_workbook(table: InputTable, data: bytes, path: Path) -> TableCells:
    book = open_workbook(data, str(path))
    book.recalculate()
    contents = Contents(book)
    if table.name in contents.names:
        area = table_area(contents, table, [])
    else:
        headers = {
            sheet: _header(
                table, contents.values(contents.used(sheet).sized(_LINES_ABOVE_HEADER, book.last_cell(sheet)[1]))
            )
            for sheet in book.sheets
        }
        best = [sheet for sheet, (found, _) in headers.items() if found == max(headers.values())[0]]
        best = [sheet for sheet in best if simplified(sheet) == simplified(table.name)] or best
        if len(best) > 1 and headers[best[0]][0]:
            raise InputError(
                f"{path} has such a table on each of {', '.join(best)}; name the right sheet {table.name}."
            )
        area = Area(best[0], headers[best[0]][1] + 1, 1, *book.last_cell(best[0]))
        check_size(table, len(area.rows) - 1, len(area.columns), f"{path}, {area}")
    cells = sheet_cells(contents, area)
    return TableCells(cells.rows, lambda row, column: f"{path}, {cells.place(row, column)}")


def read_table_file(table: InputTable, path: Path) -> TableCells:
    data = read_file(path)
    return (_from_workbook if looks_like_workbook(data) else _from_text)(table, data, path)
