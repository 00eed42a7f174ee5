"""The main job: the PVFP under every stress, and all that follows from it."""

import math
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from xlsolv.inputs.progress import Progress, silent
from xlsolv.markets import martingale
from xlsolv.markets.curves import discount_factors
from xlsolv.markets.scenarios import Series, certainty_equivalent
from xlsolv.numerics import Floats
from xlsolv.numerics.lanes import WIDTH
from xlsolv.numerics.statistics import Estimate
from xlsolv.unit_linked.capital import Capital, Key, capital
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.projection import Source
from xlsolv.unit_linked.risk_margin import RiskMargin, year_end_discount
from xlsolv.unit_linked.sampled import whole
from xlsolv.unit_linked.sampling_error import SamplingError
from xlsolv.unit_linked.simulation import Outcome, Projector, Simulation, simulate
from xlsolv.unit_linked.stresses import MARKET_SCENARIOS, Projection, standard_projections

FIRST_PATHS = 4096
_FEWEST_PATHS = {False: 16, True: 32}
"""That a tolerance gives a large book. Solvency II judges each model point's stresses on its own paths."""
_PROBED = 16
"""At least so many streams, and one in so many, show a large book's error beforehand."""
_MARGIN, _CHEAP_PATHS = 1.4, 64
"""They may show it too small by that factor. Up to so many paths, a doubling costs less than a second pass."""
_STREAMS_A_REPORT = 256


class MartingaleTest(NamedTuple):
    years: float
    market: float
    simulated: Estimate


@dataclass(frozen=True)
class Valuation:
    case: Case
    keys: tuple[Key, ...]
    """What each of the outcome's projections is."""
    outcome: Outcome
    progress: Progress = field(default=silent, compare=False)
    threads: int | None = field(default=None, compare=False)
    """With `progress`, for the later years' SCRs, which are simulated when they are first asked for."""

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"progress": silent}  # A caller's function can seldom be pickled.

    @cached_property
    def scenario_pvfp(self) -> dict[Key, float]:
        return dict(zip(self.keys, self.outcome.pvfp.mean.tolist(), strict=True))

    def sources(self, key: Key) -> Floats:
        """PVFP by `Source`."""
        return np.asarray(self.outcome.sources[self.keys.index(key)])

    def yearly(self, item: Item) -> Floats:
        """An item's expected value in each year of the net base projection."""
        return self.outcome.ledger[:, item]

    @property
    def pvfp(self) -> float:
        return self.scenario_pvfp["net", "base"]

    @property
    def first_year_expenses(self) -> float:
        return float(self.yearly(Item.EXPENSES)[0])

    @cached_property
    def capital(self) -> Capital:
        return capital(self.scenario_pvfp, self.first_year_expenses, self.case.calibration)

    @property
    def scr(self) -> float:
        return self.capital.scr

    @property
    def pvfp_standard_error(self) -> float:
        return self.outcome.pvfp.of(self.outcome.pvfp.sums[0]).estimate().standard_error

    def _sampling_error(self, keys: list[Key]) -> SamplingError:
        """Of an SCR that has only these scenarios."""
        pvfp = self.outcome.pvfp.of(self.outcome.pvfp.sums[list(map(self.keys.index, keys))])
        of = partial(capital, first_year_expenses=self.first_year_expenses, figures=self.case.calibration)
        return SamplingError(pvfp, keys, of)

    @cached_property
    def _error(self) -> SamplingError:
        return self._sampling_error(list(self.keys))

    @property
    def scr_standard_error(self) -> float:
        return self._error.of_scr

    @property
    def relative_error(self) -> float:
        """The larger standard error: of the SCR over the SCR, or of the PVFP over the larger of the two."""
        pairs = ((self.scr_standard_error, self.scr), (self.pvfp_standard_error, max(self.scr, abs(self.pvfp))))
        return max(error / size if size > 0 else 0.0 for error, size in pairs)

    @property
    def allocated_scr(self) -> Floats:
        """The SCR before operational risk, shared among the model points by Euler's principle."""
        return np.asarray((self.outcome.by_point * self.capital.weights_of(self.keys)).sum(axis=1))

    @property
    def errors_by_point(self) -> tuple[Floats, Floats]:
        """The standard errors of each model point's PVFP, and of its share of the SCR."""
        own = self.outcome.point_errors(self.capital.weights_of(self.keys))
        shares = np.hypot(own, self._error.from_weights(self.outcome.by_point))
        return self.outcome.point_errors(np.eye(len(self.keys))[0]), shares

    @property
    def unit_fund(self) -> float:
        """Just after any premium due today, which is when the stresses strike."""
        return float(self.yearly(Item.INVESTED)[0])

    @property
    def best_estimate(self) -> float:
        return self.unit_fund - self.pvfp

    @cached_property
    def year_end_discount(self) -> Floats:
        return year_end_discount(self.case)

    @cached_property
    def margin(self) -> RiskMargin:
        error = self._sampling_error([key for key in self.keys if key[1] not in MARKET_SCENARIOS]).of_scr
        return RiskMargin(self.case, Estimate(self.capital.unhedgeable, error), self.progress, self.threads)

    @property
    def unhedgeable_by_year(self) -> Floats:
        """The SCR without market risk at the start of each year, from today on, in that day's money."""
        if self.case.calibration.solvency_ii_rules:
            return self.margin.by_year
        return self.capital.unhedgeable * self.run_off

    @cached_property
    def run_off(self) -> Floats:
        """Each year's SCR without market risk, over today's; zero if today's is.

        `qis4` has no risk margin and projects no SCRs: there it is the share of income and outgo still to come.
        """
        if self.case.calibration.solvency_ii_rules:
            held = self.margin.by_year
            return held / held[0] if held[0] > 0 else np.zeros(len(held))
        remaining = np.cumsum(self.yearly(Item.AT_STAKE_TODAY)[::-1])[::-1]
        if remaining[0] <= 0:
            return np.zeros(len(remaining))
        return np.asarray(np.maximum(remaining, 0) / remaining[0] / np.append(1.0, self.year_end_discount[:-1]))

    @property
    def risk_margin(self) -> float:
        return self.margin.estimate.value

    @property
    def risk_margin_standard_error(self) -> float:
        return self.margin.estimate.standard_error

    @property
    def solvency_ratio(self) -> float | None:
        return self.margin.solvency_ratio(self.pvfp, self.scr)

    @property
    def guarantee_cost(self) -> float:
        return 0.0 - float(self.sources(("net", "base"))[Source.GUARANTEE])

    @cached_property
    def guarantee_intrinsic_value(self) -> float:
        """What the maturity guarantees would cost if every asset earned the forward rates."""
        points = self.case.columns
        if not len(rows := np.flatnonzero(points["maturity_guarantee"] * points["policies"])):
            return 0.0
        projector = Projector(self.case, [Projection({})], None, sample=whole(rows), shared=True)
        riskless = certainty_equivalent(self.case.market.rates, self.case.months)
        times = np.arange(1, self.case.months + 1) / 12
        riskless[:, :, Series.DISCOUNT] = np.exp(self.case.scenario_log_prices(times))[:, None, None]
        one_path, cost = [(riskless, np.eye(1, WIDTH))], 0.0
        for number, each in enumerate(projector.prepared(), 1):
            cost -= float(projector.runner.project(each, one_path, groups=1).sources[:, 0, Source.GUARANTEE].sum())
            if number % _STREAMS_A_REPORT == 0:
                self.progress("Guarantees", number / projector.streams)
        return cost

    @property
    def martingale_tests(self) -> dict[str, list[MartingaleTest]]:
        """For "bond", a zero-coupon bond's price; for "equity", the value of 1 held in equities."""
        years = martingale.horizons(self.case.months) / 12
        prices = discount_factors(self.case.risk_free, years)
        shifts = prices / np.exp(self.case.scenario_log_prices(years))
        shifts = np.ones(len(years)) if self.case.scenarios else shifts  # A supplied set is tested as it came.
        batches = self.outcome.martingales
        return {
            "bond": [
                MartingaleTest(float(year), float(price), batches.of(sums * shift).estimate())
                for year, price, shift, sums in zip(years, prices, shifts, batches.sums[0], strict=True)
            ],
            "equity": [
                MartingaleTest(float(year), 1.0, batches.of(sums).estimate())
                for year, sums in zip(years, batches.sums[1], strict=True)
            ],
        }


def _enough(paths: int, excess: float, most: int) -> int:
    """For an error that is `excess` times too large. By doubling, so that a small change to an input seldom tells."""
    return paths if excess <= 1 else min(2 ** math.ceil(math.log2(min(paths * excess**2, most))), most)


def _to_tolerance(case: Case, tolerance: float, progress: Progress, threads: int | None) -> Valuation:
    projections, most = standard_projections(case.calibration), case.assumptions.paths
    projector, keys = Projector(case, list(projections.values())), tuple(projections)
    simulation, paths = Simulation(projector, threads, keeping=case.is_steered), FIRST_PATHS
    while (
        projector.apart
        and paths > _FEWEST_PATHS[case.calibration.solvency_ii_rules]
        and paths * projector.streams > 2 * FIRST_PATHS
    ):
        paths //= 2
    paths = min(paths, most)

    def excess(outcome: Outcome) -> float:
        return Valuation(case, keys, outcome).relative_error / tolerance

    every = min(projector.streams // _PROBED, _PROBED)
    if projector.apart and every > 2:  # So that most streams are prepared only once.
        expected = excess(simulation.run(paths, "Choosing the paths", progress, every)) / math.sqrt(every)
        paths = max(_enough(paths, expected, most), min(_enough(paths, _MARGIN * expected, most), _CHEAP_PATHS))
    while (found := excess(outcome := simulation.run(paths, "Stresses", progress))) > 1 and paths < most:
        # Sobol points gain more than the square root promises, and lose nothing by stopping to look.
        paths = _enough(paths, min(found, 1.4) if case.is_steered and not projector.apart else found, most)
        simulation = simulation if case.is_steered else Simulation(projector, threads)
    outcome = simulation.completed(outcome, paths, progress)
    return Valuation(case.changed(paths=paths, tolerance=None), keys, outcome, progress, threads)


def value(case: Case, progress: Progress = silent, threads: int | None = None) -> Valuation:
    """Values the case under each of its regime's stresses, with and without profit sharing.

    With a tolerance, the valuation's own case has the number of paths that it took.
    """
    if case.assumptions.tolerance is not None:
        return _to_tolerance(case, case.assumptions.tolerance, progress, threads)
    projections = standard_projections(case.calibration)
    outcome = simulate(Projector(case, list(projections.values())), "Stresses", progress, threads)
    return Valuation(case, tuple(projections), outcome, progress, threads)
