"""What one task does: it builds a few model points' schedules, and projects them on a range of paths."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlsolv.markets import martingale
from xlsolv.markets.scenarios import BLOCK_PAIRS, PAIR_GROUPS, Market, ScenarioGenerator, Scenarios, path_numbers
from xlsolv.markets.steering import Directions, Steering, directions, usual_directions
from xlsolv.markets.supplied import ScenarioSet
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.lanes import WIDTH, lane_array
from xlsolv.unit_linked.control_variate import controls, guaranteed_exposure, no_controls
from xlsolv.unit_linked.kernel import Controls, Outputs, Plan, project_block
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.projection import DynamicLapses, Source, working_space
from xlsolv.unit_linked.schedule import Basis, Listed

Periods: TypeAlias = Callable[[Integers, Integers], Integers]
"""Gives the ledger's page from the month of the projection and the month of the policy."""
_ALL_COUNTED = np.ones((2 * PAIR_GROUPS, WIDTH))


def by_year(month: Integers, policy_month: Integers) -> Integers:
    return np.broadcast_to(month // 12, policy_month.shape)


class Prepared(NamedTuple):
    plan: Plan
    controls: Controls
    directions: Directions | None = None
    """For Sobol points, if these model points have their own."""


class TaskResult(NamedTuple):
    pairs: range
    outputs: Outputs
    martingales: Floats
    projected: NDArray[np.bool_]  # [model point, projection]: it had policies


@dataclass(frozen=True)
class Runner:
    """The little that a task needs beside its model points, so that it is cheap to send to another machine."""

    market: Market
    seed: int
    paths: int
    months: int
    dynamics: DynamicLapses | None
    steered: bool = False
    supplied: ScenarioSet | None = None

    def scenarios(self, months: int, stream: int = 0, own: Directions | None = None) -> Scenarios:
        if self.supplied is not None:
            return self.supplied
        if not self.steered:
            return ScenarioGenerator(self.market, self.seed, months, stream)
        market = self.market
        chosen = own or usual_directions(market.rates, market.asset_volatility, market.correlation, months)
        return ScenarioGenerator(market, self.seed, months, stream, Steering(chosen))

    def on(self, pairs: range) -> "Runner":
        """With no more of a supplied set than these pairs need."""
        if self.supplied is None:
            return self
        return replace(self, supplied=self.supplied.part(range(2 * pairs.start, 2 * pairs.stop), self.months))

    def project(self, prepared: Prepared, blocks: Iterable[tuple[Floats, Floats]], groups: int) -> Outputs:
        """Over blocks of (scenarios, counted lanes) that have `groups` groups of paths in all.

        Only the last block may have fewer than the usual number.
        """
        plan = prepared.plan
        points, _, months = plan.months.shape
        out = Outputs(
            pvfp=lane_array(points, len(plan.projections), -(-groups // (2 * PAIR_GROUPS))),
            sources=lane_array(points, len(plan.projections), len(Source)),
            path_pvfp=lane_array(groups),
            leakage=lane_array(groups),
            ledger=lane_array(plan.periods.max() + 1 if plan.recorded else 0, len(Item)),
        )
        work = working_space(min(groups, 2 * PAIR_GROUPS), months)
        for number, (block, counted) in enumerate(blocks):
            project_block(plan, prepared.controls, self.dynamics, block, counted, number, work, out)
        return out

    def simulate(self, prepared: Prepared, pairs: range, testing: bool = False, stream: int = 0) -> TaskResult:
        """With `testing`, the martingale tests see these paths too. Stream 0 has the whole book's months."""
        months = prepared.plan.months.shape[2] if stream or not (testing or self.steered) else self.months
        scenarios, pair_groups = self.scenarios(months, stream, prepared.directions), -(-len(pairs) // WIDTH)
        martingales, horizons = lane_array(2, martingale.HORIZONS, pair_groups * testing), martingale.horizons(months)

        def blocks() -> Iterator[tuple[Floats, Floats]]:
            for index, first in enumerate(pairs[::BLOCK_PAIRS]):
                block = scenarios.block(first, min(PAIR_GROUPS, pair_groups - index * PAIR_GROUPS))
                is_full = 2 * (first + BLOCK_PAIRS) <= self.paths
                counted = (_ALL_COUNTED if is_full else 1.0 * (path_numbers(first) < self.paths))[: block.shape[1]]
                if testing:
                    martingale.observe(block, counted, horizons, index * 2 * PAIR_GROUPS, martingales)
                yield block, counted

        outputs = self.project(prepared, blocks(), 2 * pair_groups)
        return TaskResult(pairs, outputs, martingales, prepared.plan.projected)


@dataclass(frozen=True)
class Recipe:
    """How any of a case's model points become a `Plan`."""

    basis: Basis
    market: Market
    projections: Integers
    turns: Integers
    periods: Periods | None
    floor: float
    controlled: bool
    coarse: bool
    rising: bool
    """Whether the controls are measured in rising markets. Plain sampling must keep the figures of format 1."""
    own_directions: bool

    def prepare(self, listed: Listed) -> Prepared:
        schedule, market = self.basis.schedule(listed), self.market
        month = np.arange(schedule.months.shape[2])
        periods = (self.periods or by_year)(month, schedule.policies["elapsed_months"][:, :1] + month)
        funds = np.repeat(schedule.policies["fund_value"][:, :1], WIDTH, axis=1)
        pages = np.array(periods, dtype=np.int64, order="C")
        plan = Plan(*schedule, self.projections, self.turns, pages, self.floor, self.periods is not None, funds)
        found = controls(plan, market, self.coarse, self.rising) if self.controlled else no_controls(plan)
        if not self.own_directions or not listed.columns["maturity_guarantee"].any():
            return Prepared(plan, found)
        base = plan._replace(projections=np.array([[0, 1]]))
        exposure = guaranteed_exposure(plan, controls(base, market))
        return Prepared(plan, found, directions(market.rates, market.asset_volatility, market.correlation, exposure))


@dataclass
class Parcel:
    """The model points of one stream. The threads that run its paths prepare it once between them."""

    number: int
    recipe: Recipe
    listed: Listed
    kept: Prepared | None = None

    def prepared(self, keep: bool = False) -> Prepared:
        found = self.kept or self.recipe.prepare(self.listed)
        self.kept = found if keep else None
        return found

    @property
    def work(self) -> int:
        """The months that one path takes, over all the projections."""
        return int(self.listed.columns["months"].sum()) * len(self.recipe.projections)
