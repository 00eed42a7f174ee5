"""The sheets that the user fills in."""

from xlsolv.books.standard_formula import inputs
from xlsolv.books.standard_formula.inputs import import_record
from xlsolv.inputs.declared import inputs_of
from xlsolv.insurer.inputs import ASSETS, LIABILITIES, BalanceSheet, Settings
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.inputs import curve_sheet, input_headings, input_lines, inputs_sheet, list_sheet, tables_sheet
from xlsolv.sheets.layout.page import Formula

_SECTIONS = {
    "undertaking": "The undertaking",
    "regime": "The rules",
    "asset_flows_value": "Interest risk",
    "nonlife_catastrophe": "Charges that you work out",
    "life_premiums": "Premiums, for operational risk",
    "tax_rate": "Deferred taxes",
    "mcr_guaranteed": "The MCR",
    "qis4_spread": "Charges under qis4",
    "imported_file": "The imported unit-linked workbook: nothing to type",
}


def _balance_sheet(book: BookWriter) -> None:
    page, declared = book.page("Balance sheet", "Balance sheet", [42, 18, 2, 23, 38]), inputs_of(BalanceSheet)
    input_headings(page, units=False)
    page.section("Assets")
    page.engine_line("Investments", "investments", aside="  From the Assets sheet")
    input_lines(page, (declared[name] for name in ASSETS))
    page.line("Total assets", Formula("+".join(("investments", *ASSETS)), name="total_assets"), role="total")
    page.section("Liabilities")
    input_lines(page, (declared[name] for name in LIABILITIES))
    page.engine_line(
        "Change from the 2027 extrapolation",
        "liabilities_revalued",
        aside="  Of the liabilities' cash flows, before tax",
    )
    page.line(
        "Risk margin",
        Formula("used_cost_of_capital*reference_scr*capital_years", name="risk_margin"),
        aside="  Art. 37, from the two figures below",
    )
    page.line(
        "Total liabilities",
        Formula("+".join((*LIABILITIES, "liabilities_revalued", "risk_margin")), name="total_liabilities"),
        role="total",
    )
    page.line(
        "Excess of assets over liabilities",
        Formula("total_assets-total_liabilities", name="excess_of_assets"),
        role="total",
    )
    page.section("Beside the balance sheet")
    input_lines(page, (each for name, each in declared.items() if name not in (*ASSETS, *LIABILITIES)))
    page.section("For the risk margin")
    page.engine_line(
        "SCR of the reference undertaking", "reference_scr", aside="  Art. 38; for a composite, life plus non-life"
    )
    page.engine_line(
        "Discounted years of capital",
        "capital_years",
        "factor",
        aside="  From the table run_off; tapered under sii2027",
    )


def lay_out(book: BookWriter) -> None:
    inputs_sheet(
        book,
        (*inputs.IDENTIFICATION, *inputs_of(Settings).values(), *import_record.INPUTS),
        _SECTIONS,
        [38, 29, 17, 24, 32],
    )
    _balance_sheet(book)
    list_sheet(book, "Assets", inputs.ASSETS, [22, 30, 26, 16, 16, 14, 14, 18])
    list_sheet(book, "Counterparties", inputs.COUNTERPARTIES, [26, 14, *[17] * 5])
    list_sheet(book, "Lines", inputs.LINES, [27, *[19] * 7, 16, 18, 21])
    list_sheet(book, "Stresses", inputs.STRESSES, [22, 30, 18, 20, 23, 22])
    tables_sheet(book, "Schedules", "Schedules", inputs.SCHEDULES, 15)
    curve_sheet(book, inputs.CURVE_INPUTS, inputs.CURVES)
    tables_sheet(book, "Imported", "The imported unit-linked workbook", import_record.TABLES, 18)
    # A check's title and a reason are whole sentences.
    page, left = book.pages["Imported"], book.areas[import_record.ACCEPTED.name].left - 1
    page.sheet.set_column(left, left + 1, 60, book.format("input_below", "words", align="left"))
