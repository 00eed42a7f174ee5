"""Fits the rows of the Checks sheet to their text. A spreadsheet does that on typing, but not always on opening."""

import textwrap

from xlsolv.sheets.status import TABLE
from xlsolv.sheets.workbook import Area
from xlsolv.xlsx.workbook import FileWorkbook

_LETTERS_PER_WIDTH, _LINE_POINTS, _MARGIN_POINTS, _MOST_POINTS = 1.12, 12.5, 3.5, 409


def fit_checks(book: FileWorkbook) -> None:
    """The rows stay automatic, and one whose height the user has set is left alone."""
    area = Area.referred_to(book.names().get(TABLE, ""))
    if area is None or area.sheet not in book.sheets:
        return
    sheet = book.sheets[area.sheet]
    letters = {
        column: max(int(float(each.get("width", 0)) * _LETTERS_PER_WIDTH), 1)
        for each in sheet.root.iterfind("{*}cols/{*}col")
        for column in area.columns
        if int(each.get("min", 0)) <= column <= int(each.get("max", 0)) and each.get("hidden") not in ("1", "true")
    }
    for row in sheet.root.iterfind("{*}sheetData/{*}row"):
        number = int(row.get("r", 0))
        if number in area.rows and row.get("customHeight") not in ("1", "true"):
            texts = ((sheet.values.get((number, column)), room) for column, room in letters.items())
            lines = max((len(textwrap.wrap(text, room)) for text, room in texts if isinstance(text, str)), default=1)
            height = f"{min(lines * _LINE_POINTS + _MARGIN_POINTS, _MOST_POINTS):g}"
            if row.get("ht") != height:
                row.set("ht", height)
                sheet.changed = True
