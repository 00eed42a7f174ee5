"""The difference between two workbooks, as a workbook."""

import datetime
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from xlsolv.functions.in_files import open_workbook
from xlsolv.inputs.cells import Cell, CellError
from xlsolv.inputs.errors import InputError
from xlsolv.sharing.difference import Difference
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.charts import chart_row
from xlsolv.sheets.layout.style import NAVY
from xlsolv.sheets.layout.waterfall import waterfall
from xlsolv.xlsx.formula_text import literal
from xlsolv.xlsx.package import replace_file

_CHART_ROWS = 16


def _shown(value: Any) -> Cell:
    shown: Cell = str(value) if isinstance(value, datetime.date | CellError) else value
    return shown


def write_difference(found: Difference, out: Path) -> None:
    if out.suffix.casefold() != ".xlsx" or out.exists():
        raise InputError(f"{out} must end in .xlsx, and must not exist yet; choose another name.")
    book = BookWriter(replace(found.template, title="Difference", inputs=(), recorded=False))
    book.add_page("Difference", NAVY, "")
    page = book.page("Difference", "From workbook A to workbook B", [40, *[15] * 6], status=None, one_page=False)
    for note in found.notes:
        page.note(note, "prose")
    if found.steps:
        top = page.row
        page.skip(_CHART_ROWS + 1)
        moves = [(label, literal(level - before), False) for (_, before), (label, level) in pairwise(found.steps)]
        ends = [(label, literal(found.steps[index][1]), True) for label, index in (("SCR of A", 0), ("SCR of B", -1))]
        chart = waterfall(page, "The move in the SCR, one change after another", [ends[0], *moves, ends[1]], when=None)
        bottom, page.row = page.row, top
        chart_row(page, [chart], _CHART_ROWS)
        page.row = bottom + 1
    for title, changes in (("Changed inputs", found.inputs), ("Changed results", found.results)):
        page.section(title)
        page.headings(["Name", "A", "B"])
        for name, old, new in changes:
            style = found.template.results[name].style if changes is found.results else "general"
            page.line(name, _shown(old), _shown(new), style=style)
        page.skip()
    replace_file(out, open_workbook(book.finish(), str(out)).to_bytes(all_charts=True))
