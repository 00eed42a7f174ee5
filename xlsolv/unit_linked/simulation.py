"""Runs projections over all the paths and model points, on all the cores.

Under Sobol sampling each `TASK_POINTS` model points are a stream with paths of its own, so that the errors of a large
book average out. The work is cut into tasks by the size of the case alone, and their results are added in a fixed
order, so one seed gives one result whatever the number of threads.
"""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from xlsolv.inputs.progress import Progress, silent
from xlsolv.markets.scenarios import BLOCK_PAIRS, Scenarios
from xlsolv.numerics import Floats
from xlsolv.numerics.parallel import in_order
from xlsolv.numerics.statistics import Batches
from xlsolv.unit_linked.adverse import Passes
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.projection import DynamicLapses
from xlsolv.unit_linked.running import Parcel, Periods, Prepared, Recipe, Runner, TaskResult, by_year
from xlsolv.unit_linked.sampled import Sample, sample_of
from xlsolv.unit_linked.schedule import Scheduler
from xlsolv.unit_linked.stresses import Projection, Stress
from xlsolv.unit_linked.totals import (
    TASK_PAIRS,
    KeptSums,
    Outcome,
    PathTotals,
    PointSums,
    PointTotals,
    Report,
    batch_sizes,
    pair_ranges,
    report,
)

__all__ = ["TASK_PAIRS", "Outcome", "Prepared", "Runner", "TaskResult", "batch_sizes", "by_year", "pair_ranges"]
__all__ += ["TASK_POINTS", "Periods", "Projector", "simulate"]

TASK_POINTS = 16
TASK_WORK = 50_000_000
"""Path-months: a third of a second on a slow core, so that Cancel answers soon."""
LARGE_BOOK = 256
"""Model points. Beyond it each has few paths, so its control variate is coarse and its directions the usual ones."""
LEDGER_PATHS = 32_768
"""Under Sobol sampling the cash flows are means over no more paths than this."""
SHARED_PATHS = SHARED_POINTS = 1024
"""The least that the distribution of profits takes, where the streams' own paths cannot give it."""

Piece = TypeVar("Piece")


class Projector:
    """The projections of one case, ready to run on any scenarios."""

    def __init__(
        self,
        case: Case,
        projections: Sequence[Projection],
        periods: Periods | None = by_year,
        undated: bool = False,
        sample: Sample | None = None,
        shared: bool = False,
    ) -> None:
        """The first projection is recorded in the ledger, unless `periods` is None. `undated` is `Scheduler`'s.

        If `shared`, all the model points have the same paths, and no control variate.
        """
        if periods and projections[0].stress:
            raise ValueError("The first projection is recorded in the ledger, and must be unstressed.")
        self.case, self.passes, self.sample = case, Passes(case, projections), sample
        self.points = len(sample.rows if sample else case.model_points)
        self.streams = -(-self.points // TASK_POINTS)
        self.apart = case.is_steered and self.streams > 1 and not shared
        projections = self.passes.all
        stresses: dict[int, Stress] = {id(each.stress): each.stress for each in projections}
        self.stresses = list(stresses.values())
        self._scheduler = Scheduler(case, self.stresses, undated)
        plain = [index for index, each in enumerate(projections) if each.has_plain_funds]
        order = sorted(range(len(projections)), key=lambda index: index not in plain)
        given, is_large = case.assumptions, case.is_steered and len(case.model_points) > LARGE_BOOK
        self.recipe = Recipe(
            self._scheduler.basis,
            case.market,
            projections=np.array([(list(stresses).index(id(each.stress)), each.sharing) for each in projections]),
            turns=np.array([(index, index in plain[1:]) for index in order]),
            periods=periods,
            floor=0.0 if given.fund_floor else -np.inf,
            controlled=case.is_controlled and not shared,
            coarse=is_large,
            rising=case.is_steered,
            own_directions=case.is_steered and not (is_large or shared or undated),
        )
        rules = (given.dynamic_months, given.dynamic_fall, given.dynamic_high, given.dynamic_rise, given.dynamic_low)
        dynamics = DynamicLapses(*rules) if given.dynamic_lapses else None
        self.runner = Runner(
            case.market, given.seed, given.paths, case.months, dynamics, case.is_steered, case.scenarios
        )

    def parcel(self, number: int) -> Parcel:
        rows = slice(number * TASK_POINTS, (number + 1) * TASK_POINTS)
        listed = self._scheduler.listed(self.sample.rows[rows] if self.sample else rows)
        if self.sample:
            listed.columns["policies"] *= self.sample.weights[rows]
        return Parcel(number, self.recipe, listed)

    def parcels(self) -> Iterator[Parcel]:
        return map(self.parcel, range(self.streams))

    def prepare(self, first: int = 0) -> Prepared:
        """`TASK_POINTS` model points, from this one on."""
        return self.recipe.prepare(self._scheduler.listed(slice(first, first + TASK_POINTS)))

    def prepared(self) -> Iterator[Prepared]:
        return (each.prepared() for each in self.parcels())


def bundled(pieces: Iterable[Piece], work: Callable[[Piece], int]) -> Iterator[list[Piece]]:
    """Small pieces of work go into one task."""
    bundle, total = list[Piece](), 0
    for piece in pieces:
        if bundle and total + work(piece) > TASK_WORK:
            yield bundle
            bundle, total = [], 0
        bundle.append(piece)
        total += work(piece)
    if bundle:
        yield bundle


class _Piece(NamedTuple):
    runner: Runner
    parcel: Parcel
    pairs: range
    is_alone: bool
    """It has all the paths that its parcel still needs."""


def _run(pieces: Sequence[_Piece], apart: bool, slots: int, ledger_pairs: int) -> list[Report]:
    reports = []
    for runner, parcel, pairs, is_alone in pieces:
        prepared = parcel.prepared(keep=not is_alone)
        if pairs.start >= ledger_pairs:
            prepared = prepared._replace(plan=prepared.plan._replace(recorded=False))
        result = runner.simulate(prepared, pairs, not (apart or parcel.number), (parcel.number + 1) * apart)
        reports.append(report(parcel.number, result, slots))
    return reports


class Simulation:
    """If `keeping`, it can go on to more paths, at 2 KB a model point. Each count but the last is a multiple of 16."""

    def __init__(self, projector: Projector, threads: int | None = None, keeping: bool = False) -> None:
        self._projector, self._threads, self._keeping = projector, threads, keeping
        case = projector.case
        self._slots = 1 if case.is_steered else TASK_PAIRS // BLOCK_PAIRS
        is_limited = case.is_steered and projector.passes.asked[0].sharing
        self._ledger_paths = LEDGER_PATHS if is_limited else case.assumptions.paths + 1
        self._paths = PathTotals(max(case.assumptions.paths, SHARED_PATHS), projector.apart)
        self._kept = KeptSums(projector.streams)

    def _pieces(self, streams: range, paths: int) -> Iterator[_Piece]:
        runner = replace(self._projector.runner, paths=paths)
        for parcel in map(self._projector.parcel, streams):
            size = TASK_PAIRS
            while size > BLOCK_PAIRS and 2 * size * parcel.work > TASK_WORK:
                size //= 2
            ranges = pair_ranges(paths, done=self._kept.paths[parcel.number], size=size)
            yield from (_Piece(runner.on(pairs), parcel, pairs, len(ranges) == 1) for pairs in ranges)

    def _sums(self, streams: range, paths: int, stage: str, progress: Progress) -> Iterator[tuple[int, PointSums]]:
        """Of each stream that needed more paths."""
        how = (self._projector.apart, self._slots, self._ledger_paths // 2)
        # Preparing a parcel takes about as long as 32 of its paths.
        bundles = bundled(self._pieces(streams, paths), lambda each: each.parcel.work * (2 * len(each.pairs) + 32))
        needed, done = sum(paths - self._kept.paths[each] for each in streams), 0
        sums: PointSums | None = None
        progress(stage, 0.0)
        for reports in in_order((functools.partial(_run, each, *how) for each in bundles), self._threads):
            for found in reports:
                self._paths.add(found)
                sums = found.points.plus(sums or self._kept.get(found.stream))
                done += min(2 * found.pairs.stop, paths) - 2 * found.pairs.start
                if 2 * found.pairs.stop >= paths:
                    yield found.stream, sums
                    sums = None
            progress(stage, done / needed)

    def run(self, paths: int, stage: str = "", progress: Progress = silent, every: int = 1) -> Outcome:
        """Of `every` so many streams. Where they have paths of their own, nothing is by path until `completed`."""
        projector = self._projector
        streams = range(0, projector.streams, every)
        totals = PointTotals(projector.passes, paths, self._slots, len(streams) if projector.apart else 1)
        for stream, sums in self._sums(streams, paths, stage, progress):
            if self._keeping:
                self._kept.put(stream, paths, sums)
            else:
                totals.add(sums)
        for sums in filter(None, map(self._kept.get, streams)):
            totals.add(sums)
        return totals.outcome(self._paths.by_path(paths), self._paths.recorded(min(paths, self._ledger_paths)))

    def completed(self, outcome: Outcome, paths: int, progress: Progress = silent) -> Outcome:
        if not self._projector.apart:
            return outcome
        self._kept = KeptSums(self._projector.streams)
        path_pvfp, martingales = _on_shared_paths(self._projector.case, paths, progress, self._threads)
        return replace(outcome, path_pvfp=path_pvfp, martingales=martingales)


def _on_shared_paths(case: Case, paths: int, progress: Progress, threads: int | None) -> tuple[Floats, Batches]:
    """A book that has too few paths for a distribution gets more of them, on a sample of its model points."""
    sample = sample_of(case, max(len(case.model_points) * paths // SHARED_PATHS, SHARED_POINTS))
    projector = Projector(case, [Projection({})], None, sample=sample, shared=True)
    outcome = Simulation(projector, threads).run(max(paths, SHARED_PATHS), "Distribution", progress)
    return outcome.path_pvfp, outcome.martingales


def simulate(projector: Projector, stage: str = "", progress: Progress = silent, threads: int | None = None) -> Outcome:
    simulation, paths = Simulation(projector, threads), projector.case.assumptions.paths
    outcome = simulation.run(paths, stage, progress)
    return simulation.completed(outcome, paths, progress) if projector.recipe.periods else outcome


def book_scenarios(case: Case) -> Scenarios:
    """Those of `Outcome.path_pvfp`."""
    projector = Projector(case, [Projection({})], None, shared=len(case.model_points) > TASK_POINTS)
    return projector.runner.scenarios(case.months, 0, projector.prepare().directions)
