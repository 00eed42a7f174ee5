"""Tables with a column for each year."""

from dataclasses import replace

from xlsolv.books.group.outputs import YEAR_HEADINGS
from xlsolv.sheets.layout.canvas import Canvas
from xlsolv.sheets.layout.results import Placed
from xlsolv.sheets.template import ResultTable
from xlsolv.sheets.workbook import Area


def across(book: Canvas, table: ResultTable, label: str, first_year: int = 0) -> Area:
    """One row of a table that has been laid out, from a year to the last."""
    placed = Placed(table, book.areas[table.name])
    return replace(placed.cell(label, YEAR_HEADINGS[first_year]), right=placed.area.right)


def in_year(book: Canvas, table: ResultTable, label: str, year: int) -> Area:
    return Placed(table, book.areas[table.name]).cell(label, YEAR_HEADINGS[year])


def year_numbers(book: Canvas, first_year: int = 0) -> Area:
    """For the charts' axes."""
    years = book.areas["chart_years"]
    return replace(years, left=years.left + first_year)
