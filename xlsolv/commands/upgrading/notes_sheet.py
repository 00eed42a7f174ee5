"""The sheet that keeps an upgrade's notes, and the figures from before it."""

import datetime
import math
from dataclasses import replace

from xlsolv.commands.upgrading.notes import Upgrade
from xlsolv.functions.in_files import open_workbook
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.style import SLATE
from xlsolv.sheets.template import Template
from xlsolv.version import __version__
from xlsolv.xlsx.workbook import FileWorkbook

_WIDTHS = (44, 20, 80)
_LONGEST_TEXT, _MOST_LINES = 32_767, 20


def notes_book(upgrade: Upgrade, template: Template, source: str) -> FileWorkbook:
    book = BookWriter(replace(template, inputs=()))
    book.add_page(upgrade.notes_sheet, SLATE, "")
    page = book.page(upgrade.notes_sheet, "Upgrade notes", _WIDTHS, status=None, button=None, one_page=False)
    made = f"From {source}, by xlsolv {__version__} on {datetime.date.today()}. You may delete this sheet."
    page.put(2, 0, made, "subtitle")
    if upgrade.old_results:
        page.section("The figures before the upgrade")
        page.note("For comparison only: they do not follow the inputs, and some methods may have been corrected since.")
        for name, value in upgrade.old_results.items():
            page.line(upgrade.headings[name].heading, value, style=upgrade.headings[name].style, aside=name)
        if upgrade.old_status:
            page.note(upgrade.old_status)
        page.skip()
    if upgrade.new_inputs:
        page.section("New inputs, which are blank or hold their defaults")
        page.note(", ".join(upgrade.new_inputs), "prose")
        page.skip()
    page.section("What to look at")
    if upgrade.notes:
        page.headings(["Where it was", "Note", ""], texts=3)
    else:
        page.note("Nothing: your inputs, sheets and names are all carried over.", "prose")
    for note in upgrade.notes:
        lines = min(math.ceil(len(note.text) / sum(_WIDTHS[1:])), _MOST_LINES)
        page.sheet.set_row_pixels(page.row - 1, 17 * lines + 6)
        page.put(page.row, 0, note.place, valign="top", text_wrap=True)
        text = note.text[:1].upper() + note.text[1:_LONGEST_TEXT]
        page.put(page.row, 1, text, span=2, valign="top", text_wrap=True)
        page.skip()
    page.skip()
    page.note(
        "xlsolv's own sheets are laid out anew: their widths, filters, hidden rows and print settings are today's."
    )
    return open_workbook(book.finish(), source)
