"""Tells the user, cell by cell, what became of their changes to xlsolv's sheets."""

from collections.abc import Iterator

from xlsolv.commands.upgrading.dates import counts_from_1904
from xlsolv.commands.upgrading.landmarks import corner
from xlsolv.commands.upgrading.notes import Note, place
from xlsolv.commands.upgrading.survey import Survey
from xlsolv.inputs.cells import quoted
from xlsolv.sharing.integrity import frozen_values
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.workbook import Area
from xlsolv.xlsx.formula_text import tokens
from xlsolv.xlsx.references import Address
from xlsolv.xlsx.sheet import Sheet

_MOST_LISTED = 200
"""Of the cells added to one sheet, all of which are kept."""


def _content(survey: Survey, cell: Address) -> str:
    formula, value = survey.typed.get(cell), survey.value(cell)
    return f"={formula}" if formula else f'"{value}"' if isinstance(value, str) else quoted(value)


def _beside(survey: Survey, cell: Address) -> str:
    label = survey.label(cell)
    return f", beside {quoted(survey.value(label))}," if label else ""


def changes(survey: Survey, audit: str | None) -> Iterator[Note]:
    for name, cell in survey.limits.items():
        yield Note(place(cell), f"you had changed the limit {name} to {_content(survey, cell)}, and that is kept.")
    for cell in survey.overwritten:
        first, position = survey.original.book.sheets[survey.origins[cell][0]], survey.origins[cell][1:]
        what = "formula" if position in first.formulas else "text" if position in first.values else "result"
        text = (
            f"{_content(survey, cell)}{_beside(survey, cell)} was typed over xlsolv's {what}, and is not carried over."
        )
        yield Note(place(cell), text)
    for name, area in survey.lost_tables().items():
        yield Note(str(area), f"the Excel Table {name} lay over xlsolv's own cells, and is not carried over.")
    for name, area in survey.marks.areas.items():
        if area.sheet not in survey.sheets and name not in survey.singles and name not in survey.tables:
            text = f"you had moved xlsolv's {name} here. It is back on xlsolv's sheet, and no run updates these cells."
            yield Note(str(area), text)
    if audit:
        yield Note(audit, "this was a hand-over copy. Its audit sheet is left out, and xlsolv's formulas are back.")
        for area in frozen_values(Contents(survey.book)):
            if survey.is_users(corner(area)):
                yield Note(str(area), "the hand-over made this formula a value, and it stays one.")
    if counts_from_1904(survey.book):
        yield Note("", "The workbook counts its dates from 1904, and still does. Check the date that a run reports.")


def _rules(sheet: Sheet) -> Iterator[tuple[str, str, str]]:
    """Each conditional format and validation: what it is, its cells, and what tells it from others."""
    for element in sheet.root.iter("{*}cfRule", "{*}dataValidation"):
        cells = (each.get("sqref") or each.findtext("{*}sqref") for each in (element, *element.iterancestors()))
        covered = next(filter(None, cells), "A1")
        if element.tag.endswith("}dataValidation"):
            yield "validation", covered, element.get("errorTitle", "")
        else:
            parts = (part for each in element.iter("{*}formula") for part in tokens(each.text or ""))
            words = (part.value.upper() for part in parts if part.kind in ("text", "number", "name"))
            yield "conditional format", covered, f"{element.get('type')} {element.get('text') or ' '.join(words)}"


def rules(survey: Survey) -> Iterator[Note]:
    """The user's on xlsolv's cells."""
    for name, first in survey.sheets.items():
        ours = {(what, mark) for what, _, mark in _rules(survey.original.book.sheets[first])}
        for what, covered, mark in _rules(survey.book.sheets[name]):
            area = Area.parse(name, covered.split()[0])
            if (what, mark) not in ours and not survey.is_added(corner(area)):
                yield Note(str(area), f"your {what} is not carried over; set it again.")


def additions(survey: Survey, sheet: str, kept: str, comments: list[tuple[Area, str]], drawn: int) -> Iterator[Note]:
    cells = [(sheet, *position) for position in sorted(survey.added.get(sheet, ()))]
    for cell in cells[:_MOST_LISTED]:
        yield Note(place(cell), f"your {_content(survey, cell)}{_beside(survey, cell)} is now on the sheet {kept}.")
    if len(cells) > _MOST_LISTED:
        yield Note(sheet, f"{len(cells) - _MOST_LISTED:,} more cells of yours are now on the sheet {kept}.")
    for area, text in comments:
        yield Note(str(area), f'your comment "{text}"{_beside(survey, corner(area))} is now on the sheet {kept}.')
    if drawn:
        yield Note(
            sheet, f"your charts, pictures, shapes or pivot tables, {drawn} in all, are now on the sheet {kept}."
        )
