"""Adds up the tasks' outputs: first over the paths of each stream, then over the model points."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlsolv.markets import martingale
from xlsolv.markets.scenarios import BLOCK_PAIRS
from xlsolv.numerics import Floats
from xlsolv.numerics.lanes import WIDTH
from xlsolv.numerics.statistics import Batches, Pool, deviations
from xlsolv.unit_linked.adverse import Passes, Verdicts
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.projection import Source
from xlsolv.unit_linked.running import TaskResult

TASK_PAIRS = 2048
"""For standard errors, pair k falls in batch k modulo this. Of the PVFP, those in one lane of a block are merged."""


@dataclass(frozen=True)
class Outcome:
    """Means over the paths. `path_pvfp`, `leakage` and `ledger` are of the first projection."""

    pvfp: Batches  # [projection]
    by_point: Floats  # [model point, projection]
    spared: NDArray[np.bool_]  # [model point, projection]: it would have gained, so it was not stressed
    sources: Floats  # [projection, Source]
    path_pvfp: Floats  # [path], on scenarios that all the model points share
    leakage: Batches
    ledger: Floats  # [period, Item]
    martingales: Batches  # [the model's discount factor or the discounted asset, horizon]
    paid_up: NDArray[np.bool_]  # [model point, projection]: going paid-up cost more than surrender
    deviations: list[NDArray[np.float32]] = field(default_factory=list)
    """Of `by_point`, by [model point, projection, batch], in pieces. The squares add up to the variance."""

    def point_errors(self, weights: Floats) -> Floats:
        """The standard error of each model point's weighted sum of the projections."""
        combined = ((each * weights[:, None]).sum(axis=1) for each in self.deviations)
        return np.concatenate([np.sqrt((each**2).sum(axis=-1)) for each in combined])


def pair_ranges(paths: int, *, done: int = 0, size: int = TASK_PAIRS) -> list[range]:
    """Of the paths after the first `done`, cut at the multiples of `size`."""
    first, pairs = done // 2, (paths + 1) // 2
    starts = range(first - first % size, pairs if done < paths else 0, size)
    return [range(max(start, first), min(start + size, pairs)) for start in starts]


def batch_sizes(paths: int) -> Floats:
    sizes = np.zeros(min((paths + 1) // 2, TASK_PAIRS))
    for pairs in pair_ranges(paths):
        sizes[: len(pairs)] += np.minimum(paths - 2 * np.arange(pairs.start, pairs.stop), 2)
    return sizes


def _folded(sums: Floats, first_block: int, slots: int) -> Floats:
    """[..., block, lane] as [..., batch]: block k falls in slot k modulo `slots`."""
    if slots == 1:
        return np.asarray(sums.sum(axis=-2))
    folded = np.zeros((*sums.shape[:-2], slots, WIDTH))
    folded[..., first_block % slots :, :][..., : sums.shape[-2], :] = sums
    return folded.reshape(*sums.shape[:-2], -1)


class PointSums(NamedTuple):
    """Over some of the paths."""

    pvfp: Floats  # [model point, pass, batch]
    sources: Floats  # [model point, pass, Source]
    projected: NDArray[np.bool_]  # [model point, pass]

    def plus(self, other: "PointSums | None") -> "PointSums":
        return (
            self if other is None else PointSums(other.pvfp + self.pvfp, other.sources + self.sources, self.projected)
        )


class KeptSums:
    """Each stream's sums so far. They lie in a few large arrays, since only those go back to the system afterwards."""

    def __init__(self, streams: int) -> None:
        self.paths, self._points = [0] * streams, [0] * streams
        self._arrays: list[NDArray[Any]] = []

    def put(self, stream: int, paths: int, sums: PointSums) -> None:
        """No stream has more model points than the first."""
        self._arrays = self._arrays or [np.empty((len(self.paths), *each.shape), each.dtype) for each in sums]
        self.paths[stream], self._points[stream] = paths, len(sums.pvfp)
        for array, part in zip(self._arrays, sums, strict=True):
            array[stream, : len(part)] = part

    def get(self, stream: int) -> PointSums | None:
        return (
            PointSums(*(each[stream, : self._points[stream]] for each in self._arrays)) if self.paths[stream] else None
        )


class Report(NamedTuple):
    """What a task sends back for one stream."""

    stream: int
    pairs: range
    points: PointSums
    ledger: Floats  # [period, Item]
    leakage: Floats  # [pair]
    path_pvfp: Floats  # [path]
    martingales: Floats  # [asset, horizon, pair]


def report(stream: int, result: TaskResult, slots: int) -> Report:
    pairs, out, martingales, projected = result
    return Report(
        stream,
        pairs,
        PointSums(_folded(out.pvfp, pairs.start // BLOCK_PAIRS, slots), out.sources.sum(axis=-1), projected),
        out.ledger.sum(axis=-1),
        out.leakage.reshape(-1, 2, WIDTH).sum(axis=1).ravel()[: len(pairs)],
        out.path_pvfp.reshape(-1, 2, WIDTH).transpose(0, 2, 1).ravel()[: 2 * len(pairs)],
        martingales.reshape(*martingales.shape[:2], -1)[..., : len(pairs)],
    )


class PathTotals:
    """What is added up by path or by period. If `apart`, each stream has paths of its own."""

    def __init__(self, most_paths: int, apart: bool) -> None:
        self._apart, self._last_batch = apart, 0
        self._path_pvfp, self._leakage = np.zeros(0 if apart else most_paths + 1), np.zeros(TASK_PAIRS)
        self._ledger = np.zeros((0, len(Item)))
        self._martingales = np.zeros((2, martingale.HORIZONS, TASK_PAIRS))

    def add(self, found: Report) -> None:
        if len(found.ledger):
            # Each stream's leakage has a mean of zero, so they can share batches in any way.
            batches = np.arange(found.pairs.start, found.pairs.stop) + WIDTH * found.stream * self._apart
            self._leakage[batches % TASK_PAIRS] += found.leakage
            self._last_batch = max(self._last_batch, batches[-1])
        if len(found.ledger) > len(self._ledger):
            self._ledger = np.pad(self._ledger, ((0, len(found.ledger) - len(self._ledger)), (0, 0)))
        self._ledger[: len(found.ledger)] += found.ledger
        if not self._apart:
            self._path_pvfp[2 * found.pairs.start : 2 * found.pairs.stop] += found.path_pvfp
        first = found.pairs.start % TASK_PAIRS
        self._martingales[..., first : first + found.martingales.shape[-1]] += found.martingales

    def by_path(self, paths: int) -> tuple[Floats, Batches]:
        sizes = batch_sizes(paths)
        return self._path_pvfp[:paths].copy(), Batches(self._martingales[..., : len(sizes)].copy(), sizes)

    def recorded(self, paths: int) -> tuple[Batches, Floats]:
        """The leakage and the ledger, which were kept on so many paths."""
        count = min(max(self._last_batch + 1, 2), TASK_PAIRS)
        sizes = np.full(count, paths / count) if self._apart else batch_sizes(paths)
        return Batches(self._leakage[: len(sizes)].copy(), sizes), self._ledger / paths


class PointTotals:
    """Judges each model point's stresses once all its paths are in. `streams` counts those with paths of their own."""

    def __init__(self, passes: Passes, paths: int, slots: int, streams: int) -> None:
        self._passes, self._paths, asked = passes, paths, len(passes.asked)
        sizes = batch_sizes(paths)
        by_block = np.pad(sizes, (0, -len(sizes) % BLOCK_PAIRS)).reshape(-1, BLOCK_PAIRS // WIDTH, WIDTH).sum(axis=1)
        self._sizes = np.trim_zeros(_folded(by_block, 0, slots), "b")
        self._pool = Pool((asked,), self._sizes, streams) if streams > 1 else None
        self._pvfp, self._sources = np.zeros((asked, len(self._sizes))), np.zeros((asked, len(Source)))
        self._at_once = max(64 // slots, 1)
        """Streams. Judging takes as long for one as for many."""
        self._waiting: list[PointSums] = []
        self._streams = 0
        self._by_point: list[Floats] = []
        self._deviations: list[NDArray[np.float32]] = []
        self._verdicts: list[Verdicts] = []

    def add(self, sums: PointSums) -> None:
        self._waiting.append(sums)
        if len(self._waiting) == self._at_once:
            self._close()

    def _close(self) -> None:
        pvfp, sources, projected = map(np.concatenate, zip(*self._waiting, strict=True))
        self._verdicts.append(self._passes.keep_adverse(projected, pvfp, sources))
        pvfp = pvfp[:, : len(self._pvfp), : len(self._sizes)]
        for stream in np.add.reduceat(pvfp, np.cumsum([0, *(len(each.pvfp) for each in self._waiting[:-1])])):
            self._pvfp += stream
            if self._pool:
                self._pool.add(self._streams, stream)
            self._streams += 1
        self._sources += sources[:, : len(self._pvfp)].sum(axis=0)
        self._by_point.append(pvfp.sum(axis=-1) / self._paths)
        by_lane = (
            np.pad(each, [(0, 0)] * (each.ndim - 1) + [(0, -len(self._sizes) % WIDTH)]) for each in (pvfp, self._sizes)
        )
        sums, sizes = (
            each.reshape(*each.shape[:-1], -1, WIDTH).sum(axis=-2)[..., : len(self._sizes)] for each in by_lane
        )
        self._deviations.append(deviations(sums, sizes).astype(np.float32))
        self._waiting.clear()

    def outcome(self, by_path: tuple[Floats, Batches], recorded: tuple[Batches, Floats]) -> Outcome:
        if self._waiting:
            self._close()
        return Outcome(
            pvfp=self._pool.batches() if self._pool else Batches(self._pvfp, self._sizes),
            by_point=np.concatenate(self._by_point),
            spared=np.concatenate([each.spared for each in self._verdicts]),
            paid_up=np.concatenate([each.paid_up for each in self._verdicts]),
            sources=self._sources / self._paths,
            path_pvfp=by_path[0],
            leakage=recorded[0],
            ledger=recorded[1],
            martingales=by_path[1],
            deviations=self._deviations,
        )
