"""The risk margin, from each later year's SCR without market risk (Regulation 2015/35, Articles 37 and 38)."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from xlsolv.inputs.progress import Progress, silent
from xlsolv.markets.curves import discount_factors
from xlsolv.numerics import Floats
from xlsolv.numerics.lanes import WIDTH
from xlsolv.numerics.parallel import in_order
from xlsolv.numerics.statistics import Batches, Estimate
from xlsolv.standard_formula.risk_margin import risk_margin
from xlsolv.unit_linked.capital import Key, capital
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.later_years import BLOCK_GROUPS, LaterValues, LaterYears
from xlsolv.unit_linked.simulation import TASK_POINTS, Projector
from xlsolv.unit_linked.stresses import MARKET_SCENARIOS, standard_projections

_STAGE = "Risk margin"
_SHARE_OF_WORK = 0.2
"""The later years together get this share of the path-months of one of today's projections."""
_MOST_REPLICATES = 8


def year_end_discount(case: Case) -> Floats:
    """The last year ends with the last policy."""
    ends = np.arange(1.0, -(-case.months // 12) + 1)
    return discount_factors(case.basic_curve, np.minimum(ends, case.months / 12))


def _effort(case: Case) -> tuple[int, int]:
    """The number of replicates, and the groups of paths that each gives to each year."""
    given = case.assumptions
    if not given.fund_volatility and not given.rate_volatility:
        return 1, 1
    today = sum(point.months_left for point in case.model_points)
    later = sum(sum(range(point.months_left - 12, 0, -12)) for point in case.model_points)
    groups = int(given.paths * min(_SHARE_OF_WORK * today / later, 0.25) / WIDTH)
    if groups < BLOCK_GROUPS:
        return 1, max(groups - groups % 2, 2)  # In antithetic pairs.
    replicates = min(groups // BLOCK_GROUPS, _MOST_REPLICATES)
    return replicates, groups // (replicates * BLOCK_GROUPS) * BLOCK_GROUPS


def _later_values(case: Case, progress: Progress, threads: int | None) -> tuple[list[Key], Floats, Floats]:
    """The book's PVFP by [later year, key, batch], and its expenses by [later year, batch]."""
    asked = {
        key: each for key, each in standard_projections(case.calibration).items() if key[1] not in MARKET_SCENARIOS
    }
    projector, given = Projector(case, list(asked.values()), None, undated=True), case.assumptions
    replicates, groups = _effort(case)
    stresses = [frozenset(each) for each in projector.stresses]
    later = LaterYears(projector.runner, stresses, given.expense_inflation, given.control_variate, groups)
    tasks = (
        functools.partial(later.value, prepared, replicate)
        for prepared in projector.prepared()
        for replicate in range(replicates)
    )
    count, years = replicates * -(-len(case.model_points) // TASK_POINTS), -(-case.months // 12) - 1
    pvfp, expenses = np.zeros((years, len(asked), replicates * WIDTH)), np.zeros((years, replicates * WIDTH))
    found: list[LaterValues] = []
    progress(_STAGE, 0.0)
    for done, result in enumerate(in_order(tasks, threads), 1):
        found.append(result)
        if len(found) == replicates:
            by_point = np.concatenate([each.pvfp for each in found], axis=-1)
            _, length, passes, batches = by_point.shape
            projector.passes.keep_adverse(result.projected.reshape(-1, passes), by_point.reshape(-1, passes, batches))
            pvfp[:length] += by_point[:, :, : len(asked)].sum(axis=0)
            expenses[:length] += np.concatenate([each.expenses for each in found], axis=-1)
            found.clear()
        progress(_STAGE, done / count)
    return list(asked), pvfp, expenses


@dataclass(frozen=True)
class RiskMargin:
    """Nothing is simulated until a figure is asked for. `today` is the SCR without market risk."""

    case: Case
    today: Estimate
    progress: Progress = silent
    threads: int | None = None

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"progress": silent}  # A caller's function can seldom be pickled.

    @functools.cached_property
    def _later(self) -> tuple[list[float], Floats]:
        """Each later year's SCR, and by [year, batch] what that batch alone makes of it, to first order."""
        if self.case.months <= 12:
            return [], np.zeros((0, WIDTH))
        keys, pvfp, expenses = _later_values(self.case, self.progress, self.threads)
        figures, scrs, batches = self.case.calibration, [], []
        for values, spent in zip(pvfp, expenses, strict=True):
            found = capital(dict(zip(keys, values.mean(axis=1).tolist(), strict=True)), float(spent.mean()), figures)
            scrs.append(found.unhedgeable)
            batches.append((found.weights_of(keys)[:, None] * values).sum(axis=0) + figures["op_ul_expense"] * spent)
        return scrs, np.array(batches)

    @property
    def by_year(self) -> Floats:
        return np.array([self.today.value, *self._later[0]])

    def _cost(self, held: list[float], discount: list[float]) -> float:
        terms = (self.case.calibration[name] for name in ("cost_of_capital", "risk_margin_decay", "risk_margin_floor"))
        return risk_margin(held, discount, *terms)

    @functools.cached_property
    def estimate(self) -> Estimate:
        if not self.case.calibration.solvency_ii_rules:  # The paper has none.
            return Estimate(0.0, 0.0)
        discount = year_end_discount(self.case).tolist()
        costs = np.array([self._cost([0.0, *batch], discount) for batch in self._later[1].T.tolist()])
        errors = (
            self._cost([self.today.standard_error], discount[:1]),
            Batches(costs, np.ones(len(costs))).estimate().standard_error,
        )
        return Estimate(self._cost(self.by_year.tolist(), discount), math.hypot(*errors))

    def solvency_ratio(self, pvfp: float, scr: float) -> float | None:
        """None where there is no SCR to divide by."""
        return (pvfp - self.estimate.value) / scr if scr > 0 else None
