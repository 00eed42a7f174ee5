"""Tells the user, cell by cell, what became of their changes to xlsolv's sheets."""

from collections.abc import Iterator

from xlsolv.books.contents import Contents
from xlsolv.books.workbook import Area
from xlsolv.cells import quoted
from xlsolv.hosts.file.references import Address
from xlsolv.hosts.sharing.integrity import frozen_values
from xlsolv.hosts.upgrading.dates import counts_from_1904
from xlsolv.hosts.upgrading.landmarks import corner
from xlsolv.hosts.upgrading.notes import Note, place
from xlsolv.hosts.upgrading.survey import Survey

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
    if audit:
        yield Note(audit, "this was a hand-over copy. Its audit sheet is left out, and xlsolv's formulas are back.")
        for area in frozen_values(Contents(survey.book)):
            if survey.is_users(corner(area)):
                yield Note(str(area), "the hand-over made this formula a value, and it stays one.")
    if counts_from_1904(survey.book):
        yield Note("", "The workbook counts its dates from 1904, and still does. Check the date that a run reports.")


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
