"""The accounts by year: as means of the paths, and on one path."""

from xlsolv.books.group import outputs
from xlsolv.books.group.sheets.years import in_year
from xlsolv.group.accounts import PROVISIONS, Item
from xlsolv.group.paper import YEARS
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.page import Formula, Page
from xlsolv.sheets.layout.results import result_table
from xlsolv.sheets.template import ResultTable

_WIDTHS = [32, *[13] * (YEARS + 1)]
_TOTALS = (Item.ASSETS, Item.OWN_FUNDS, Item.SCR)


def _accounts(page: Page, business: str, table: ResultTable) -> None:
    placed = result_table(page, table)
    for item in _TOTALS:
        label = outputs.ITEMS[business][item]
        row = placed.cell(label, outputs.YEAR_HEADINGS[0]).top
        page.put(row, 0, label, "total")
        for year in range(YEARS + 1):
            page.put(row, year + 1, None, "engine", "money", bold=True)


def _workings(page: Page, business: str) -> None:
    """The path's ratios, and the roll-forward of its own funds, in formulas."""
    labels, table = outputs.ITEMS[business], outputs.TRACES[business]

    def at(item: Item, year: int) -> str:
        return in_year(page.book, table, labels[item], year).address

    def unexplained(year: int) -> str:
        received = "+".join(at(item, year) for item in (Item.INCOME, Item.GAINS, Item.PREMIUMS, Item.TRANSFER))
        paid = "+".join(at(item, year) for item in (Item.BENEFITS, Item.DIVIDEND))
        reserved = "+".join(f"{at(item, year)}-{at(item, year - 1)}" for item in PROVISIONS if item in labels)
        return f"{at(Item.OWN_FUNDS, year)}-{at(Item.OWN_FUNDS, year - 1)}-({received})+({paid})+({reserved})"

    when, years = f"ISNUMBER({at(Item.SCR, 0)})", range(1, YEARS + 1)
    for ratio, part, whole in (("roa", Item.INCOME, Item.BOOK_ASSETS), ("roe", Item.DIVIDEND, Item.OWN_FUNDS)):
        returns = (Formula(f"{at(part, year)}/{at(whole, year - 1)}", when) for year in years)
        page.line(outputs.RATIO_TITLES[ratio], None, *returns, style="rate")
    solvency = (Formula(f"{at(Item.OWN_FUNDS, year)}/{at(Item.SCR, year)}", when) for year in (0, *years))
    page.line("Solvency ratio", *solvency, style="percent", role="total")
    page.book.name(f"{business}_unexplained", page.area(page.row, 2, 1, YEARS))
    page.line("Unexplained change in own funds", None, *(Formula(f"ABS({unexplained(year)})", when) for year in years))


def lay_out(book: BookWriter) -> None:
    means = book.page("Accounts", "Balance sheet and SCR by year", _WIDTHS, shown=7)
    means.note("After transfers, dividends and rebalancing. The group's modules are the sums of the subsidiaries'.")
    path = book.page("One path", "The accounts of one path", _WIDTHS, shown=7)
    path.note("Choose the path with trace_path on Inputs. The ratios and the roll-forward are formulas.")
    result_table(path, outputs.TRACED_DRIVERS)
    for business, title in outputs.TITLES.items():
        means.section(title)
        _accounts(means, business, outputs.MEANS[business])
        means.skip()
        path.skip()
        _accounts(path, business, outputs.TRACES[business])
        _workings(path, business)
    for page in (means, path):
        page.sheet.freeze_panes(0, 2)
