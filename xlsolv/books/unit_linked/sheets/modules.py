"""The market and life modules: from each scenario's PVFP to the module's charge, in formulas."""

from collections.abc import Sequence

from xlsolv.books.unit_linked.outputs import BASES, SCENARIO_LABELS, SCENARIOS
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.charts import Chart, Series, chart_row
from xlsolv.sheets.layout.page import Formula, Page, live
from xlsolv.sheets.layout.results import placed
from xlsolv.sheets.workbook import Area
from xlsolv.unit_linked.calibration import LIFE_PAIRS, LIFE_RISKS, MARKET_RISKS, SOLVENCY_II_RISKS
from xlsolv.unit_linked.stresses import SCENARIOS_BY_RISK

_WIDTHS = [32, 17, 17, 17, 17]
_LOSS_COLUMN = {"gross": 2, "net": 4}


def _losses(page: Page, risks: Sequence[str]) -> dict[str, int]:
    """Gives each scenario's row."""
    page.section("Loss in each scenario")
    page.headings(["Scenario", "Gross PVFP", "Gross loss", "Net PVFP", "Net loss"])
    rows: dict[str, int] = {}
    for scenario in ("base", *(each for risk in risks for each in SCENARIOS_BY_RISK[risk])):
        rows[scenario] = page.row
        cells: list[Formula | None] = []
        for basis, column in _LOSS_COLUMN.items():
            source = placed(page, SCENARIOS[basis]).cell(SCENARIO_LABELS[scenario], "PVFP").reference
            base, here = (page.area(row, column - 1).address for row in (rows["base"], page.row))
            loss = f"MAX({base}-{here},0)"
            if scenario in SOLVENCY_II_RISKS:
                cells += [Formula(source, f"ISNUMBER({source})"), Formula(f"IF(ISNUMBER({here}),{loss},0)")]
            else:
                cells += [Formula(source), Formula(loss) if scenario != "base" else None]
        page.line(SCENARIO_LABELS[scenario], *cells)
    page.note("Gross: without profit sharing. Net: bonuses respond to the stress. A gain counts as no loss.")
    return rows


def _worst_scenario(page: Page, risk: str, rows: dict[str, int]) -> dict[str, str]:
    """Names the scenario behind the charge, and gives the charge's formula on each basis."""
    first, count = rows[SCENARIOS_BY_RISK[risk][0]], len(SCENARIOS_BY_RISK[risk])
    labels = page.area(first, 0, count).address
    losses = {basis: page.area(first, column, count).address for basis, column in _LOSS_COLUMN.items()}
    worst = {basis: f"MATCH(MAX({each}),{each},0)" for basis, each in losses.items()}
    choices = {
        "gross": f"IF(AND(solvency_ii_rules,MAX({losses['net']})>0),{worst['net']},{worst['gross']})",
        "net": f"IF(AND(solvency_ii_rules,MAX({losses['net']})=0),{worst['gross']},{worst['net']})",
    }
    names = [Formula(f"INDEX({labels},{choices[basis]})", name=f"{basis}_{risk}_scenario") for basis in BASES]
    page.line(
        f"Worst {risk} scenario", *names, style="general", aside="Under Solvency II the net loss decides for both"
    )
    return {basis: f"INDEX({losses[basis]},MATCH({basis}_{risk}_scenario,{labels},0))" for basis in BASES}


def _charges(page: Page, risks: Sequence[str], rows: dict[str, int]) -> dict[str, Area]:
    """Gives the column of charges on each basis."""
    page.skip()
    page.section("Charges")
    page.headings(["Risk", "Gross", "Net"])
    formulas = {
        risk: _worst_scenario(page, risk, rows)
        if len(SCENARIOS_BY_RISK[risk]) > 1
        else {basis: page.area(rows[risk], column).address for basis, column in _LOSS_COLUMN.items()}
        for risk in risks
    }
    first = page.row
    for risk in risks:
        page.line(risk.capitalize(), *(Formula(formulas[risk][basis], name=f"{basis}_{risk}") for basis in BASES))
    return {basis: page.area(first, column, len(risks)) for column, basis in enumerate(BASES, 1)}


def _total(page: Page, module: str, charges: dict[str, Area], aggregates: dict[str, str]) -> None:
    page.line("Diversification", *(Formula(f"{basis}_{module}-SUM({charges[basis].address})") for basis in BASES))
    totals = [Formula(aggregates[basis], name=f"{basis}_{module}") for basis in BASES]
    page.line(f"{module.capitalize()} risk", *totals, role="total")
    page.skip()


def _chart(page: Page, rows: dict[str, int]) -> None:
    first, count = rows["base"] + 1, len(rows) - 1
    labels = page.area(first, 0, count)
    series = [
        Series(basis.capitalize(), labels, page.area(first, column, count)) for basis, column in _LOSS_COLUMN.items()
    ]
    page.skip()
    chart_row(page, [Chart("columns", "Loss of PVFP in each scenario", series)])


def square_root_of_two(first: str, second: str, correlation: str) -> str:
    return f"SQRT(MAX({first}^2+2*{correlation}*{first}*{second}+{second}^2,0))"


def _market_sheet(book: BookWriter) -> None:
    page = book.page("Market risk", "Market risk", _WIDTHS)
    rows = _losses(page, MARKET_RISKS)
    charges = _charges(page, MARKET_RISKS, rows)
    parts = {basis: (f"{basis}_interest", f"{basis}_equity", f"{basis}_market_correlation") for basis in BASES}
    _total(page, "market", charges, {basis: square_root_of_two(*parts[basis]) for basis in BASES})
    page.section("Correlation")
    rise = page.area(rows["interest_up"], 0).address
    by_direction = "used_corr_interest_up_equity,used_corr_interest_down_equity"
    correlations = [
        Formula(f"IF({basis}_interest_scenario={rise},{by_direction})", name=parts[basis][2]) for basis in BASES
    ]
    page.line("Interest and equity", *correlations, style="factor", aside="It follows the worst interest scenario")
    _chart(page, rows)


def _life_sheet(book: BookWriter) -> None:
    page = book.page("Life risk", "Life underwriting risk", [32, *[14] * len(LIFE_RISKS)])
    rows = _losses(page, LIFE_RISKS)
    page.note(
        "Under Solvency II each scenario but expenses strikes only the model points that it hurts, and the mass lapse "
        "is surrender or going paid-up, whichever costs a model point more: see By model point."
    )
    charges = _charges(page, LIFE_RISKS, rows)
    columns = {basis: area.address for basis, area in charges.items()}
    aggregates = {
        basis: f"SQRT(MAX(SUMPRODUCT(MMULT(life_correlations,{each}),{each}),0))" for basis, each in columns.items()
    }
    _total(page, "life", charges, aggregates)
    page.section("Correlations")
    page.headings(["", *(risk.capitalize() for risk in LIFE_RISKS)])
    book.name("life_correlations", page.area(page.row, 1, len(LIFE_RISKS), len(LIFE_RISKS)))
    names = {frozenset(pair): f"used_{name}" for name, pair in LIFE_PAIRS.items()}
    for a in LIFE_RISKS:
        page.line(
            a.capitalize(), *(1 if a == b else live(names[frozenset((a, b))]) for b in LIFE_RISKS), style="factor"
        )
    _chart(page, rows)


def lay_out(book: BookWriter) -> None:
    _market_sheet(book)
    _life_sheet(book)
