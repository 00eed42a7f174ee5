"""Checks, each a figure against a limit, in formulas."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsolv.books.layout.page import Formula, Page


class Check(NamedTuple):
    label: str
    figure: str
    limit: str
    style: str = "cents"


def verdict(page: Page, row: int, figure: str, limit: str) -> None:
    area = page.put(row, 4, Formula(f'IF(IFERROR(ABS({figure})<={limit},FALSE),"OK","LOOK")'), "formula", "general")
    page.colour_verdicts(area, "OK", "LOOK")


def checks_table(page: Page, checks: Sequence[Check]) -> None:
    """It takes four rows more than there are checks, and defines `checks` and `checks_failed`."""
    page.section("Summary")
    page.headings(["Check", "Found", "Limit", "", "Result"])
    top = page.row
    for label, figure, limit, style in checks:
        found, allowed, _ = page.line(label, Formula(figure), Formula(limit), None, style=style)
        verdict(page, page.row - 1, found, allowed)
    page.book.name("checks", page.area(top, 0, len(checks), 5))
    failed = Formula(f'COUNTIF({page.area(top, 4, len(checks)).address},"LOOK")', name="checks_failed")
    page.line("Checks to look at", None, None, None, failed, style="plain", role="total")
    page.skip()
