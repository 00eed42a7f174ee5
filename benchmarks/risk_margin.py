"""The unit-linked risk margin: its time, and its gap to two full calculations.

python -m benchmarks.risk_margin [time] [accuracy]
"""

import sys
from dataclasses import replace

import numpy as np

from benchmarks.measuring import machine, timed
from tests.unit_linked.cases import EURO, SAVER
from tests.unit_linked.reference import later_case, risk_margin
from workbooks.examples import synthetic_points
from xlsolv.markets.scenarios import BLOCK_PAIRS, ScenarioGenerator
from xlsolv.numerics.lanes import WIDTH
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import ModelPoint
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.simulation import Projector
from xlsolv.unit_linked.stresses import Projection
from xlsolv.unit_linked.valuation import Valuation, value

VOLATILE = EURO.changed(fund_volatility=0.2, rate_volatility=0.025)
REGULAR = {"premium_type": "regular", "premium": 305, "variable_charge": 0.0015}
CASES = {
    "Single premium": {},
    "Regular premium in force": SAVER,
    "Regular, dynamic lapses": REGULAR | {"term": 20, "dynamic_lapses": True},
    "15 years, 100,000 guaranteed": {"term": 15, "maturity_guarantee": 100_000},
    "15 years, 140,000 guaranteed": {"term": 15, "maturity_guarantee": 140_000},
}
OUTER_PATHS, INNER_PATHS = 8192, 1024
QUANTILES = (0, 0.01, 0.05, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.95, 0.99, 1)


def outer_paths(case: Case) -> tuple[np.ndarray, np.ndarray]:
    """By [later year, path]: the policies in force, and the fund of one."""
    projector = Projector(case.changed(control_variate=False), [Projection({})])
    prepared, generator = projector.prepare(), ScenarioGenerator(case.market, 1, case.months)
    ledgers = []
    for first in range(0, OUTER_PATHS // 2, BLOCK_PAIRS):
        block = generator.block(first)
        for group in range(block.shape[1]):
            alone = (np.ascontiguousarray(block[:, group : group + 1]), np.ones((1, WIDTH)))
            ledgers.append(projector.runner.project(prepared, [alone], 1).ledger)
    ledger = np.concatenate(ledgers, axis=-1)
    return ledger[1:, Item.OPENING_POLICIES], ledger[:-1, Item.CLOSING_FUND] / ledger[1:, Item.OPENING_POLICIES]


def scr_of_one(case: Case, year: int, fund: float, paths: int, seed: int) -> float:
    later = later_case(case, year, [(case.model_points[0], 1, fund)])
    return value(later.changed(paths=paths, seed=seed)).capital.unhedgeable


def in_full(valuation: Valuation) -> float:
    """A whole run for each year, of the policies then expected."""
    case, policies = valuation.case, valuation.yearly(Item.OPENING_POLICIES)[1:]
    funds = valuation.yearly(Item.CLOSING_FUND_TODAY)[:-1] / valuation.year_end_discount[:-1] / policies
    later = [count * scr_of_one(case, year, funds[year - 1], 8192, year) for year, count in enumerate(policies, 1)]
    return risk_margin(case, [valuation.capital.unhedgeable, *later])


def nested(valuation: Valuation) -> float:
    """The mean of each path's own SCRs. With fixed rates they depend on its fund, and are interpolated in that."""
    case, held = valuation.case, [valuation.capital.unhedgeable]
    for year, (policies, funds) in enumerate(zip(*outer_paths(case), strict=True), 1):
        grid = np.quantile(funds, QUANTILES)
        scrs = [scr_of_one(case, year, fund, INNER_PATHS, 100 * year + at) for at, fund in enumerate(grid)]
        held.append(float(np.mean(policies * np.interp(funds, grid, scrs))))
    return risk_margin(case, held)


def accuracy() -> None:
    print("| Case | Risk margin | Standard error | Against each year in full | Against nested, with fixed rates |")
    for name, changes in CASES.items():
        ours = value(VOLATILE.changed(paths=200_000, **changes))
        fixed = value(ours.case.changed(paths=50_000, rate_volatility=0))
        margin, error = ours.risk_margin, ours.risk_margin_standard_error
        gaps = f"{margin / in_full(ours) - 1:+.1%} | {fixed.risk_margin / nested(fixed) - 1:+.1%}"
        print(f"| {name} | {margin:,.0f} | {error / margin:.3%} | {gaps} |", flush=True)


def time() -> None:
    def book(points: int) -> Case:
        return replace(VOLATILE, model_points=[ModelPoint(**row) for row in synthetic_points(points)])

    print("| Case | Paths | CPU seconds for today's stresses | For the risk margin | Ratio of the whole | Error |")
    for name, case, paths in (
        ("Single premium", VOLATILE, 200_000),
        ("Single premium", VOLATILE, 4096),
        ("Regular, premiums guaranteed", VOLATILE.changed(maturity_guarantee=360 * 305, **REGULAR), 200_000),
        ("100 synthetic model points", book(100), 10_000),
        ("100 synthetic model points", book(100), 1000),
        ("100 synthetic model points", book(100), 200),
    ):
        value(case.changed(paths=4))  # Loads the compiled code.
        today = timed(lambda case=case, paths=paths: value(case.changed(paths=paths)), repeats=2)
        later = timed(lambda margin=today.result.margin: replace(margin).estimate, repeats=2)
        seconds = f"{today.cpu_seconds:.2f} | {later.cpu_seconds:.2f} | {1 + later.cpu_seconds / today.cpu_seconds:.2f}"
        print(
            f"| {name} | {paths:,} | {seconds} | {later.result.standard_error / later.result.value:.3%} |", flush=True
        )


if __name__ == "__main__":
    print(machine())
    for measure in (time, accuracy):
        if measure.__name__ in sys.argv[1:] or not sys.argv[1:]:
            measure()
