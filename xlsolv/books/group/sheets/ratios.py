"""A sheet of fan charts and quantiles for each subsidiary, and for the group."""

from xlsolv.books.group import outputs
from xlsolv.books.group.sheets.years import across, in_year, year_numbers
from xlsolv.group.accounts import RATIOS
from xlsolv.group.paper import YEARS
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.charts import FAN_ROWS, Series, fan_chart
from xlsolv.sheets.layout.page import Page, live
from xlsolv.sheets.layout.results import result_table
from xlsolv.sheets.template import ResultTable
from xlsolv.sheets.workbook import Area

_NOTES = {
    "life": "",
    "nonlife": " This sheet is empty where there is no non-life business.",
    "group": " The group's SCR is the sum of the subsidiaries', with no diversification between them.",
}


def _steps(data: Page, table: ResultTable, first_year: int) -> list[Area]:
    """What a stacked chart needs: the lowest quantile, and the rise to each of the others."""
    steps, labels = [], list(outputs.QUANTILES)
    for index, label in enumerate(labels):
        data.put(data.row, 0, f"{table.name}: {label}")
        for year in range(first_year, YEARS + 1):
            cells = [in_year(data.book, table, each, year).reference for each in labels[max(index - 1, 0) : index + 1]]
            data.put(data.row, year + 1, live("-".join(f"N({cell})" for cell in reversed(cells))), "formula", "rate")
        steps.append(data.area(data.row, first_year + 1, 1, YEARS + 1 - first_year))
        data.skip()
    return steps


def _sheet(book: BookWriter, business: str, data: Page) -> None:
    title = outputs.TITLES[business]
    page = book.page(title, f"{title}: returns and solvency", [27, *[9.5] * (YEARS + 1)])
    page.note(
        "The bands hold 95% and 50% of the paths. The line is the median, and for the return on equity the mean. "
        "Return on assets is income over opening book assets; return on equity is the dividend over opening own funds."
        + _NOTES[business]
    )
    top = page.row
    page.skip(FAN_ROWS + 1)
    for table in (*(outputs.FANS[business, ratio] for ratio in RATIOS), outputs.BREACHES[business]):
        result_table(page, table)
        page.skip()
    page.row = top
    for index, ratio in enumerate(RATIOS):
        table, first, centre = outputs.FANS[business, ratio], int(ratio != "solvency_ratio"), outputs.AVERAGED[ratio]
        years, shown = year_numbers(book, first), "0.0%" if first else "0%"
        line = Series(centre, years, across(book, table, centre, first))
        fan_chart(page, outputs.RATIO_TITLES[ratio], years, _steps(data, table, first), line, shown, index / 3, 1 / 3)


def lay_out(book: BookWriter) -> None:
    data = book.page("Chart data", "Chart data", [44, *[9] * (YEARS + 1)], status=None, button=None)
    data.sheet.hide()
    book.name("chart_years", data.area(data.row, 1, 1, YEARS + 1))
    data.line("Year", *range(YEARS + 1), style="plain")
    for business in outputs.TITLES:
        _sheet(book, business, data)
