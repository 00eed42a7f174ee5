"""Puts a published risk-free curve into a workbook."""

import datetime
from dataclasses import dataclass

from xlsolv.books.catalogue import template_of
from xlsolv.books.contents import Contents
from xlsolv.books.edits import find_table, replace_table, set_values
from xlsolv.books.tables import TableCells
from xlsolv.books.workbook import Workbook
from xlsolv.cells import Grid, is_blank
from xlsolv.declared import Input
from xlsolv.kinds import Date, Flag, Text

CURVE_STYLES = {"rate": "fine_rate", "basic_rate": "fine_rate"}


def curve_inputs(source: str | None) -> tuple[Input, ...]:
    return (
        Input("curve_country", "Country to import", Text(), "Euro", "", "Its name or code, as in EIOPA's workbook"),
        Input("curve_with_va", "With the volatility adjustment", Flag(), False, "", "For the next import"),
        Input("curve_source", "Source of the curve", Text(), source, "", "A label", optional=True),
    )


@dataclass(frozen=True)
class PublishedCurve:
    country: str
    date: datetime.date
    ufr: float
    with_va: bool
    rows: Grid
    """Maturity, rate, and with the volatility adjustment the rate without it."""

    def __str__(self) -> str:
        return f"EIOPA, {self.country}, {self.date}, with{'' if self.with_va else 'out'} the volatility adjustment"


def import_curve(book: Workbook, curve: PublishedCurve) -> list[str]:
    """Says what it did."""
    contents = Contents(book)
    template = template_of(contents)
    table = find_table(template, "curve")
    said = [f"The curve is now that of {curve}, and ufr is {curve.ufr:.2%}."]
    dated = contents.value("valuation_date")
    if not is_blank(dated) and Date().read("valuation_date", dated) != curve.date:
        said.append("Look: valuation_date is not the curve's date.")
    header: Grid = [list(table.columns)[: len(curve.rows[0])]]  # type: ignore[list-item]
    replace_table(
        book, template, table, TableCells(header + curve.rows, lambda row, column: f"{curve}, maturity {row}")
    )
    set_values(
        book,
        template,
        {"ufr": curve.ufr, "curve_country": curve.country, "curve_with_va": curve.with_va, "curve_source": str(curve)},
    )
    return said
