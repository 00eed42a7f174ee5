"""The Checks sheet: the run's findings, and figures against limits in formulas."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsolv.sheets import status
from xlsolv.sheets.common_reviews import reviews_of
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.page import Formula, Page
from xlsolv.sheets.layout.style import AMBER_TEXT, GREEN, TEAL
from xlsolv.sheets.status import ACCEPTED, LOOK, OK
from xlsolv.sheets.workbook import Area

_WIDTHS = (46, 12, 12, 64, 11, 26, 16, 19, 2)
_COLUMN = {heading: index for index, heading in enumerate(status.HEADINGS)}
_RESTORE = "A formula has been changed, or xlsolv is at fault. Verify the workbook, and do not use its figures."
CHECKED = (
    'IF(checks_failed>0,"Look at the Checks sheet: "&checks_failed&IF(checks_failed=1," check fails."," checks fail."),'
    'IF(checks_accepted>0,"Up to date, with "&checks_accepted&" accepted on the Checks sheet.","Up to date."))'
)
"""The status under a title, once the results belong to the inputs."""


class Check(NamedTuple):
    """Only one with a `key` can be accepted. `advice` is shown when it fails, and has at most 255 letters."""

    label: str
    figure: str
    limit: str
    style: str = "cents"
    key: str | None = None
    advice: str = _RESTORE
    finding: str = ""
    """A formula for the words that come before the advice."""


UNCHANGED = Check("No input has changed since the run", "inputs_changed", "0", "plain", advice="Run it again.")


def _when(page: Page) -> str | None:
    return "has_run" if page.book.template.recorded else None


def verdict(page: Page, row: int, figure: str, limit: str, reason: str | None = None) -> Area:
    failed = f'IF(IFERROR(LEN(TRIM({reason})),0)>0,"{ACCEPTED}","{LOOK}")' if reason else f'"{LOOK}"'
    formula = Formula(f'IF(IFERROR(AND(ISNUMBER({figure}),ABS({figure})<={limit}),FALSE),"{OK}",{failed})', _when(page))
    area = page.put(row, _COLUMN[status.RESULT], formula, "formula", "general")
    for start, colour in ((OK, GREEN), (LOOK, AMBER_TEXT), (ACCEPTED, TEAL)):
        page.colour_if(area, start, colour)
    return area


def checks_page(book: BookWriter, checks: int) -> Page:
    """Leaves room at the top for `checks_table` with so many checks, and the template's reviews."""
    page = book.page("Checks", "Checks", _WIDTHS, landscape=True, one_page=False, shown=6, fitted=True)
    page.sheet.set_column(len(_WIDTHS), len(_WIDTHS), None, None, {"hidden": True})
    page.skip(checks + len(reviews_of(book.template)) + 7)
    return page


def _line(page: Page, label: str, key: str | None, found: Area, limit: Area) -> str:
    """The cells that every check has. Gives the address of its result."""
    row = page.row
    page.put(row, _COLUMN[status.CHECK], label, text_wrap=True)
    reason = page.put(row, _COLUMN[status.REASON], None, "input" if key else "label", "words", text_wrap=True)
    page.put(row, _COLUMN[status.LAPSED], None, "aside", "words", text_wrap=True)
    page.put(row, _COLUMN[status.NAME], key, "aside")
    page.skip()
    return verdict(page, row, found.address, limit.address, reason.address if key else None).address


def _review_lines(page: Page) -> None:
    for review in reviews_of(page.book.template):
        found = page.put(page.row, _COLUMN[status.FOUND], None, "engine", "plain")
        limit = page.put(page.row, _COLUMN[status.LIMIT], Formula("0"), "formula", "plain")
        page.put(page.row, _COLUMN[status.FINDING], None, "engine", text_wrap=True, indent=1)
        _line(page, review.title, review.key, found, limit)


def _formula_lines(page: Page, checks: Sequence[Check]) -> None:
    for check in checks:
        row, when = page.row, _when(page)
        found = page.put(row, _COLUMN[status.FOUND], Formula(check.figure, when), "formula", check.style)
        limit = page.put(row, _COLUMN[status.LIMIT], Formula(check.limit, when), "formula", check.style)
        result = _line(page, check.label, check.key, found, limit)
        advice = check.advice.replace('"', '""')
        words = "&".join(filter(None, (check.finding, f'"{advice}"')))
        shown = Formula(f'IF({result}="{OK}","",{words})', when)
        page.put(row, _COLUMN[status.FINDING], shown, "formula", text_wrap=True, indent=1)


def checks_table(page: Page, checks: Sequence[Check]) -> None:
    """In the room that `checks_page` left. It defines `checks`, `checks_failed` and `checks_accepted`."""
    page.row, count = 5, len(checks) + len(reviews_of(page.book.template))
    results = page.area(page.row + 5, _COLUMN[status.RESULT], count).address
    for label, word, name in (("Checks to look at", LOOK, "checks_failed"), ("Accepted", ACCEPTED, "checks_accepted")):
        page.line(label, Formula(f'COUNTIF({results},"{word}")', _when(page), name), style="plain", role="total")
    lapsing = (
        " It lapses when the figures behind it change."
        if page.book.template.recorded
        else " Only xlsolv run can make it lapse, so clear it yourself when you change the figure."
    )
    page.note(
        "If a check fails and your figures are right, type your reason beside it. The reason shows in the hand-over "
        f"copy.{lapsing}",
        span=6,
    )
    page.skip()
    page.headings(status.HEADINGS)
    for heading in (status.FINDING, status.REASON, status.LAPSED, status.NAME):
        page.put(page.row - 1, _COLUMN[heading], heading, "heading", indent=1)
    page.book.name(status.TABLE, page.area(page.row - 1, 0, count + 1, len(status.HEADINGS)))
    page.book.name("checks", page.area(page.row, 0, count, _COLUMN[status.RESULT] + 1))
    _review_lines(page)
    _formula_lines(page, checks)
