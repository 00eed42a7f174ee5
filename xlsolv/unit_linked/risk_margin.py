"""The risk margin, from each later year's SCR without market risk (Regulation 2015/35, Articles 37 and 38)."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from xlsolv.inputs.progress import Progress, silent
from xlsolv.markets.curves import discount_factors
from xlsolv.markets.scenarios import MONTH
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.lanes import WIDTH
from xlsolv.numerics.parallel import in_order
from xlsolv.numerics.statistics import Batches, Estimate, Pool
from xlsolv.standard_formula.risk_margin import risk_margin
from xlsolv.unit_linked.capital import Key, capital
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.later_years import BLOCK_GROUPS, LaterValues, LaterYears
from xlsolv.unit_linked.running import Parcel
from xlsolv.unit_linked.sampled import CERTAIN, REPLICATES, sample_of
from xlsolv.unit_linked.simulation import TASK_POINTS, Projector
from xlsolv.unit_linked.stresses import MARKET_SCENARIOS, standard_projections

_STAGE = "Risk margin"
_SHARE_OF_WORK = 0.2
"""The later years together get this share of the path-months of one of today's projections."""
_MOST_REPLICATES = 8
SAMPLED_POINTS, _PATHS_FOR_EVERY_POINT = 4000, 256
"""A larger book with fewer paths has its later years valued on a sample, which keeps them to about today's time."""
_SUPPLIED_PATHS = 1024
"""Of a supplied set, for each later year. With no control variate it needs more than our own scenarios do."""


def year_end_discount(case: Case) -> Floats:
    """The last year ends with the last policy."""
    ends = np.arange(1.0, -(-case.months // 12) + 1)
    return discount_factors(case.basic_curve, np.minimum(ends, case.months / 12))


def _effort(case: Case) -> tuple[int, int]:
    """The number of replicates, and the groups of paths that each gives to each year."""
    given, months = case.assumptions, case.columns["months"].astype(np.int64)
    if case.scenarios:
        groups = max(min(given.paths, _SUPPLIED_PATHS) // WIDTH // 2 * 2, 2)
        return 1, groups - groups % BLOCK_GROUPS or groups
    if not given.fund_volatility and not given.rate_volatility:
        return 1, 1
    years = (months - 1) // 12
    today, later = int(months.sum()), int((years * (months - 6 * (years + 1))).sum())
    groups = int(given.paths * min(_SHARE_OF_WORK * today / later, 0.25) / WIDTH)
    if groups < BLOCK_GROUPS:
        return 1, max(groups - groups % 2, 2)  # In antithetic pairs.
    replicates = min(groups // BLOCK_GROUPS, _MOST_REPLICATES)
    return replicates, groups // (replicates * BLOCK_GROUPS) * BLOCK_GROUPS


def _value_parcel(later: LaterYears, parcel: Parcel, replicate: int, stream: int, keep: bool) -> LaterValues:
    return later.value(parcel.prepared(keep), replicate, stream)


def _with_sampling_error(values: Floats, replicates: Integers) -> Floats:
    """Sums values[model point, ..., lane]. Each lane's scatter then also shows that of one replicate of the sample."""
    shares = REPLICATES * (replicates[:, None] == np.arange(REPLICATES)) - 1.0 * (replicates != CERTAIN)[:, None]
    by_replicate = np.einsum("p...,pr->...r", values.mean(axis=-1), shares)
    return np.asarray(values.sum(axis=0) + by_replicate)


def _later_values(case: Case, progress: Progress, threads: int | None) -> tuple[list[Key], Floats, Floats]:
    """The book's PVFP by [later year, key, batch], and its expenses by [later year, batch]."""
    asked = {
        key: each for key, each in standard_projections(case.calibration).items() if key[1] not in MARKET_SCENARIOS
    }
    given, (replicates, groups) = case.assumptions, _effort(case)
    count = max(len(case.model_points) * given.paths // _PATHS_FOR_EVERY_POINT, SAMPLED_POINTS)
    sample = sample_of(case, count) if case.is_steered and replicates == 1 else None
    projector = Projector(case, list(asked.values()), None, undated=True, sample=sample)
    later = LaterYears(
        replace(projector.runner, steered=False).on(range(groups * WIDTH // 2)),
        [frozenset(each) for each in projector.stresses],
        given.expense_inflation,
        case.is_controlled,
        groups,
        np.exp(case.scenario_log_prices(np.arange(1, case.months + 1) * MONTH)),
        projector.recipe.coarse,
        projector.recipe.rising,
    )
    tasks = (
        functools.partial(_value_parcel, later, each, replicate, (each.number + 1) * projector.apart, replicates > 1)
        for each in projector.parcels()
        for replicate in range(replicates)
    )
    shape = (-(-case.months // 12) - 1, len(asked) + 1)
    pool, found = Pool(shape, np.ones(replicates * WIDTH), projector.streams if projector.apart else 1), []
    progress(_STAGE, 0.0)
    for done, result in enumerate(in_order(tasks, threads)):
        found.append(result)
        if len(found) == replicates:
            by_point, stream = np.concatenate([each.pvfp for each in found], axis=-1), done // replicates
            _, _, passes, batches = by_point.shape
            projector.passes.keep_adverse(result.projected.reshape(-1, passes), by_point.reshape(-1, passes, batches))
            expenses = np.concatenate([each.expenses for each in found], axis=-1)
            values = np.concatenate([by_point[:, :, : len(asked)], expenses[:, :, None]], axis=2)
            drawn = sample.replicates[stream * TASK_POINTS :][:TASK_POINTS] if sample else None
            pool.add(stream, values.sum(axis=0) if drawn is None else _with_sampling_error(values, drawn))
            found.clear()
        progress(_STAGE, (done + 1) / (replicates * projector.streams))
    sums = pool.batches().sums
    return list(asked), sums[:, :-1], sums[:, -1]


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
