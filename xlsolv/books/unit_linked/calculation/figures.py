"""A valuation as the workbook's named results and tables."""

from collections.abc import Iterator

import numpy as np

from xlsolv.books.unit_linked import outputs
from xlsolv.inputs.cells import Cell, Grid
from xlsolv.markets.scenarios import SAMPLING_METHOD
from xlsolv.numerics import Floats
from xlsolv.sheets.template import Results
from xlsolv.unit_linked.calibration import legal_calibration
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.figures import capital_figures
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.projection import Source
from xlsolv.unit_linked.reviews.mortality import unselected
from xlsolv.unit_linked.valuation import Valuation


def rows_of(*columns: Floats) -> Grid:
    rows: Grid = np.column_stack(columns).tolist()
    return rows


def flow_columns(ledger: Floats, case: Case) -> list[Floats]:
    """The opening fund and each of `outputs.FLOWS`, from a ledger of the case's model points."""
    today = sum(point.policies * (point.fund_value or 0.0) for point in case.model_points)
    return [np.append(today, ledger[:-1, Item.CLOSING_FUND]), *(ledger[:, item] for item in outputs.FLOWS)]


def _by_point(valuation: Valuation) -> Iterator[list[Cell]]:
    value = dict(zip(valuation.keys, valuation.outcome.by_point.T.tolist(), strict=True))
    base, allocated = value["net", "base"], valuation.allocated_scr.tolist()
    stressed = [value.get(("net", name)) for name in outputs.SCENARIO_LABELS if name != "base"]
    mass = valuation.keys.index(("net", "lapse_mass"))
    spared, paid_up = valuation.outcome.spared[:, mass], valuation.outcome.paid_up[:, mass]
    errors = np.column_stack(valuation.errors_by_point).tolist()
    for row, point in enumerate(valuation.case.model_points):
        losses = [each and base[row] - each[row] for each in stressed]
        way = "no loss" if spared[row] else "paid-up" if paid_up[row] else "surrender"
        yield [
            point.id,
            point.policies,
            base[row],
            value["gross", "base"][row],
            allocated[row],
            *losses,
            way,
            *errors[row],
        ]


def _guarantee_notes(valuation: Valuation) -> Iterator[str]:
    stopping = zip(valuation.case.model_points, valuation.outcome.paid_up, strict=True)
    if names := [point.id for point, paid_up in stopping if point.maturity_guarantee and paid_up.any()]:
        others = f" and {len(names) - 1:,} more" * (len(names) > 1)
        yield (
            f'In the mass lapse, model point "{names[0]}"{others} goes paid-up with its whole maturity_guarantee. '
            "If the guarantee falls or ends with the premiums, that overstates lapse risk; see can_be_paid_up."
        )


def histogram(values: Floats, low: float, high: float) -> Grid:
    """Between two percentiles. The outer bins take in the tails, which would squeeze all the rest into a few."""
    edges = np.linspace(np.percentile(values, low), np.percentile(values, high), outputs.HISTOGRAM.room + 1)
    counts = np.bincount(np.searchsorted(edges[1:-1], values, side="right"), minlength=len(edges) - 1)
    edges[0], edges[-1] = values.min(), values.max()
    return rows_of(edges[:-1], edges[1:], counts / len(values))


def _distribution(profits: Floats) -> dict[str, Grid]:
    statistics = [profits.mean(), profits.std(ddof=1), profits.min(), *np.percentile(profits, outputs.PERCENTILES)]
    statistics += [profits.max(), (profits < 0).mean()]
    return {
        outputs.QUANTILES.name: [
            [label, float(each)] for label, each in zip(outputs.QUANTILES.rows, statistics, strict=True)
        ],
        outputs.HISTOGRAM.name: histogram(profits, 0.1, 99),
    }


def _departures(case: Case) -> int:
    legal, used = legal_calibration(case.assumptions.regime), case.calibration
    pairs = [(legal[name], used[name]) for name in legal.figures]
    theirs, ours = (np.array(list(each.interest_table.values())) for each in (legal, used))
    same_table = theirs.shape == ours.shape and np.allclose(theirs, ours, rtol=0, atol=1e-12)
    return sum(abs(a - b) > 1e-12 for a, b in pairs) + (not same_table)


def _sampling(case: Case) -> str:
    if case.scenarios:
        return case.scenarios.described
    method = SAMPLING_METHOD + ", folded Sobol streams" * case.is_steered
    return method + ", delta and put control variates" * case.is_controlled


def main_results(valuation: Valuation) -> Results:
    case, outcome, results = valuation.case, valuation.outcome, Results(capital_figures(valuation))
    sources, leakage = valuation.sources(("net", "base")).tolist(), outcome.leakage.estimate()
    results.named |= {f"pvfp_{source.name.lower()}": sources[source] for source in Source if source != Source.GUARANTEE}
    results.named["guarantee_cost"] = valuation.guarantee_cost
    results.named["guarantee_time_value"] = valuation.guarantee_cost - valuation.guarantee_intrinsic_value
    results.cells = {
        "pvfp_se": valuation.pvfp_standard_error,
        "scr_se": valuation.scr_standard_error,
        "risk_margin_se": valuation.risk_margin_standard_error,
        "engine_scr": valuation.scr,
        "first_year_expenses": valuation.first_year_expenses,
        "unit_fund": valuation.unit_fund,
        "guarantee_intrinsic_value": valuation.guarantee_intrinsic_value,
        "leakage": leakage.value,
        "leakage_se": leakage.standard_error,
        "excess_return": float(valuation.yearly(Item.EXCESS_RETURN_TODAY).sum()),
        "departures_from_regime": _departures(case),
        "run_seed": case.assumptions.seed,
        "run_paths": case.assumptions.paths,
        "run_sampling": _sampling(case),
    }
    for basis, table in outputs.SCENARIOS.items():
        results.tables[table.name] = [
            [outputs.SCENARIO_LABELS[key[1]], pvfp, *valuation.sources(key).tolist()]
            for key, pvfp in valuation.scenario_pvfp.items()
            if key[0] == basis
        ]
    for asset, tests in valuation.martingale_tests.items():
        results.tables[outputs.MARTINGALES[asset].name] = [
            [round(test.years, 2), test.market, test.simulated.value, test.simulated.standard_error] for test in tests
        ]
    years = np.arange(len(outcome.ledger), dtype=float)
    results.tables |= {
        outputs.RUN_OFF.name: rows_of(
            years, valuation.run_off, valuation.year_end_discount, valuation.unhedgeable_by_year
        ),
        outputs.CASH_FLOWS.name: rows_of(
            years + 1, valuation.yearly(Item.OPENING_POLICIES), *flow_columns(outcome.ledger, case)
        ),
        outputs.BY_POINT.name: list(_by_point(valuation)),
        **_distribution(outcome.path_pvfp),
    }
    results.warnings += [*_guarantee_notes(valuation), *unselected(case)]
    if not case.calibration.solvency_ii_rules and case.assumptions.symmetric_adjustment:
        results.warnings.append("symmetric_adjustment is not applied: qis4 has none.")
    return results
