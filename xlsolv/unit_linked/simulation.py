"""Runs projections over all the paths and model points, on all the cores.

The work is cut into tasks by the size of the case alone, and their results are added in a fixed order, so
one seed gives one result whatever the number of threads.
"""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlsolv.inputs.progress import Progress, silent
from xlsolv.markets import martingale
from xlsolv.markets.scenarios import BLOCK_PAIRS, PAIR_GROUPS, Market, ScenarioGenerator, path_numbers
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.lanes import WIDTH, lane_array
from xlsolv.numerics.parallel import in_order
from xlsolv.numerics.statistics import Batches
from xlsolv.unit_linked.adverse import Passes, Verdicts
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.control_variate import controls, no_controls
from xlsolv.unit_linked.kernel import Controls, Outputs, Plan, project_block
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.projection import DynamicLapses, Source, working_space
from xlsolv.unit_linked.schedule import Scheduler
from xlsolv.unit_linked.stresses import Projection, Stress

TASK_PAIRS = 2048
"""For standard errors, pair k falls in batch k modulo this. Of the PVFP, those in one lane of a block are merged."""
TASK_POINTS = 16

Periods: TypeAlias = Callable[[Integers, Integers], Integers]
"""Gives the ledger's page from the month of the projection and the month of the policy."""


def by_year(month: Integers, policy_month: Integers) -> Integers:
    return np.broadcast_to(month // 12, policy_month.shape)


@dataclass(frozen=True)
class Outcome:
    """Means over the paths. `path_pvfp`, `leakage` and `ledger` are of the first projection."""

    pvfp: Batches  # [projection]
    by_point: Floats  # [model point, projection]
    spared: NDArray[np.bool_]  # [model point, projection]: it would have gained, so it was not stressed
    sources: Floats  # [projection, Source]
    path_pvfp: Floats  # [path]
    leakage: Batches
    ledger: Floats  # [period, Item]
    martingales: Batches  # [the model's discount factor or the discounted asset, horizon]
    paid_up: NDArray[np.bool_]  # [model point, projection]: going paid-up cost more than surrender


class Prepared(NamedTuple):
    plan: Plan
    controls: Controls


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

    def project(self, prepared: Prepared, blocks: Iterable[tuple[Floats, Floats]], groups: int) -> Outputs:
        """Over blocks of (scenarios, counted lanes) that have `groups` groups of paths in all."""
        points, _, months = prepared.plan.months.shape
        out = Outputs(
            pvfp=lane_array(points, len(prepared.plan.projections), -(-groups // (2 * PAIR_GROUPS))),
            sources=lane_array(points, len(prepared.plan.projections), len(Source)),
            path_pvfp=lane_array(groups),
            leakage=lane_array(groups),
            ledger=lane_array(prepared.plan.periods.max() + 1, len(Item)),
        )
        work = working_space(2 * PAIR_GROUPS, months)
        for number, (block, counted) in enumerate(blocks):
            project_block(*prepared, self.dynamics, block, counted, number, work, out)
        return out

    def simulate(self, prepared: Prepared, pairs: range, testing: bool = False) -> TaskResult:
        """With `testing`, the martingale tests see these paths too."""
        months = self.months if testing else prepared.plan.months.shape[2]
        generator = ScenarioGenerator(self.market, self.seed, months)
        firsts = pairs[::BLOCK_PAIRS]
        martingales = lane_array(2, martingale.HORIZONS, len(firsts) * PAIR_GROUPS)
        horizons = martingale.horizons(months)

        def blocks() -> Iterator[tuple[Floats, Floats]]:
            for index, first in enumerate(firsts):
                block, counted = generator.block(first), 1.0 * (path_numbers(first) < self.paths)
                if testing:
                    martingale.observe(block, counted, horizons, index * len(counted), martingales)
                yield block, counted

        outputs = self.project(prepared, blocks(), 2 * len(firsts) * PAIR_GROUPS)
        return TaskResult(pairs, outputs, martingales, prepared.plan.projected)


class Projector:
    """The projections of one case, ready to run on any scenarios."""

    def __init__(
        self, case: Case, projections: Sequence[Projection], periods: Periods | None = by_year, undated: bool = False
    ) -> None:
        """The first projection is recorded in the ledger, unless `periods` is None. `undated` is `Scheduler`'s."""
        if periods and projections[0].stress:
            raise ValueError("The first projection is recorded in the ledger, and must be unstressed.")
        self.case, self.passes, self._periods = case, Passes(case, projections), periods
        projections = self.passes.all
        stresses: dict[int, Stress] = {id(each.stress): each.stress for each in projections}
        self.stresses = list(stresses.values())
        self._scheduler = Scheduler(case, self.stresses, undated)
        self._index = np.array([(list(stresses).index(id(each.stress)), each.sharing) for each in projections])
        plain = [index for index, each in enumerate(projections) if each.has_plain_funds]
        order = sorted(range(len(projections)), key=lambda index: index not in plain)
        self._turns = np.array([(index, index in plain[1:]) for index in order])
        given = case.assumptions
        rules = (given.dynamic_months, given.dynamic_fall, given.dynamic_high, given.dynamic_rise, given.dynamic_low)
        dynamics = DynamicLapses(*rules) if given.dynamic_lapses else None
        self.runner = Runner(case.market, given.seed, given.paths, case.months, dynamics)

    def prepare(self, first: int = 0) -> Prepared:
        """`TASK_POINTS` model points, from this one on."""
        schedule, given = self._scheduler.schedule(slice(first, first + TASK_POINTS)), self.case.assumptions
        month = np.arange(schedule.months.shape[2])
        periods = (self._periods or by_year)(month, schedule.policies["elapsed_months"][:, :1] + month)
        floor, recorded = 0.0 if given.fund_floor else -np.inf, self._periods is not None
        funds = np.repeat(schedule.policies["fund_value"][:, :1], WIDTH, axis=1)
        pages = np.array(periods, dtype=np.int64, order="C")
        plan = Plan(*schedule, self._index, self._turns, pages, floor, recorded, funds)
        return Prepared(plan, controls(plan, self.case.market) if given.control_variate else no_controls(plan))

    def prepared(self) -> Iterator[Prepared]:
        return map(self.prepare, range(0, len(self.case.model_points), TASK_POINTS))


def pair_ranges(paths: int) -> list[range]:
    pairs = (paths + 1) // 2
    return [range(first, min(first + TASK_PAIRS, pairs)) for first in range(0, pairs, TASK_PAIRS)]


def batch_sizes(paths: int) -> Floats:
    sizes = np.zeros(min((paths + 1) // 2, TASK_PAIRS))
    for pairs in pair_ranges(paths):
        sizes[: len(pairs)] += np.minimum(paths - 2 * np.arange(pairs.start, pairs.stop), 2)
    return sizes


def _by_lane(sizes: Floats) -> Floats:
    merged = np.pad(sizes, (0, -len(sizes) % BLOCK_PAIRS)).reshape(-1, PAIR_GROUPS, WIDTH).sum(axis=1).ravel()
    return np.asarray(merged[merged > 0])


class _Totals:
    """Adds up the tasks' outputs: first over the paths of some model points, then over the model points."""

    def __init__(self, passes: Passes, paths: int) -> None:
        self._passes, self._paths, self._sizes, projections = passes, paths, batch_sizes(paths), passes.asked
        self._pvfp_sizes = _by_lane(self._sizes)
        self._pvfp = np.zeros((len(projections), len(self._pvfp_sizes)))
        self._sources = np.zeros((len(projections), len(Source)))
        self._path_pvfp = np.zeros(paths + 2 * BLOCK_PAIRS)
        self._leakage = np.zeros(len(self._sizes))
        self._ledger = np.zeros((0, len(Item)))
        self._martingales = np.zeros((2, martingale.HORIZONS, len(self._sizes)))
        self._by_point: list[Floats] = []
        self._verdicts: list[Verdicts] = []

    def add(self, result: TaskResult) -> None:
        pairs, out, martingales, projected = result
        if pairs.start == 0:
            self._points_pvfp = np.zeros((*out.pvfp.shape[:2], len(self._pvfp_sizes)))
            self._points_sources = np.zeros(out.sources.shape[:3])
        pvfp = out.pvfp.reshape(*out.pvfp.shape[:2], -1)[..., : len(self._pvfp_sizes)]
        self._points_pvfp[..., : pvfp.shape[-1]] += pvfp
        self._points_sources += out.sources.sum(axis=-1)
        self._leakage[: len(pairs)] += out.leakage.reshape(-1, 2, WIDTH).sum(axis=1).ravel()[: len(pairs)]
        self._martingales[..., : len(pairs)] += martingales.reshape(*martingales.shape[:2], -1)[..., : len(pairs)]
        by_path = out.path_pvfp.reshape(-1, 2, WIDTH).transpose(0, 2, 1).ravel()
        self._path_pvfp[2 * pairs.start :][: len(by_path)] += by_path
        if len(out.ledger) > len(self._ledger):
            self._ledger = np.pad(self._ledger, ((0, len(out.ledger) - len(self._ledger)), (0, 0)))
        self._ledger[: len(out.ledger)] += out.ledger.sum(axis=-1)
        if 2 * pairs.stop >= self._paths:
            self._close_points(projected, self._points_pvfp, self._points_sources)

    def _close_points(self, projected: NDArray[np.bool_], pvfp: Floats, sources: Floats) -> None:
        self._verdicts.append(self._passes.keep_adverse(projected, pvfp, sources))
        asked = len(self._passes.asked)
        self._pvfp += pvfp[:, :asked].sum(axis=0)
        self._sources += sources[:, :asked].sum(axis=0)
        self._by_point.append(pvfp[:, :asked].sum(axis=-1))

    def outcome(self) -> Outcome:
        return Outcome(
            pvfp=Batches(self._pvfp, self._pvfp_sizes),
            by_point=np.concatenate(self._by_point) / self._paths,
            spared=np.concatenate([each.spared for each in self._verdicts]),
            paid_up=np.concatenate([each.paid_up for each in self._verdicts]),
            sources=self._sources / self._paths,
            path_pvfp=self._path_pvfp[: self._paths],
            leakage=Batches(self._leakage, self._sizes),
            ledger=self._ledger / self._paths,
            martingales=Batches(self._martingales, self._sizes),
        )


def simulate(projector: Projector, stage: str = "", progress: Progress = silent, threads: int | None = None) -> Outcome:
    paths = projector.case.assumptions.paths
    ranges = pair_ranges(paths)
    count = len(ranges) * -(-len(projector.case.model_points) // TASK_POINTS)
    totals = _Totals(projector.passes, paths)
    progress(stage, 0.0)
    tasks = (
        functools.partial(projector.runner.simulate, prepared, pairs, testing=index == 0)
        for index, prepared in enumerate(projector.prepared())
        for pairs in ranges
    )
    for done, result in enumerate(in_order(tasks, threads), 1):
        totals.add(result)
        progress(stage, done / count)
    return totals.outcome()
