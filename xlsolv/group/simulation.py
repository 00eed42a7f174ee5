"""Runs cases on all the cores, block by block, and sums up their paths.

The blocks are cut by the number of paths alone and joined in order, so one seed gives one result on any number of
threads. Of a finished block only each path's three ratios are kept, for the quantiles.
"""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from xlsolv.group.accounts import RATIOS, Item, ratios
from xlsolv.group.case import Case
from xlsolv.group.checks import TOLERANCE, Checks
from xlsolv.group.projection import project_block
from xlsolv.group.scenarios import draw
from xlsolv.inputs.errors import InputError
from xlsolv.inputs.progress import Progress, silent
from xlsolv.numerics import Floats
from xlsolv.numerics.parallel import in_order
from xlsolv.numerics.statistics import Estimate

BLOCK_PATHS = 500
BUSINESSES = ("life", "nonlife", "group")
_BATCHES = 20


def _average(ratio: str, values: Floats) -> float:
    yearly = values[1:].mean(axis=1) if ratio == "roe" else np.median(values[1:], axis=1)
    return float(yearly.mean())


@dataclass(frozen=True)
class Outcome:
    """Of a subsidiary, or of the group: the sum of their accounts (65), and of their SCRs."""

    ratios: Floats
    """[ratio, year, path]."""
    totals: Floats
    """[item, year], over the paths."""
    transfers_received: Floats
    """[year]: the paths on which it received one."""
    traced: Floats
    """[item, year] of the traced path."""

    def of(self, ratio: str) -> Floats:
        return np.asarray(self.ratios[RATIOS.index(ratio)])

    @property
    def means(self) -> Floats:
        return np.asarray(self.totals / self.ratios.shape[2])

    def average(self, ratio: str) -> float:
        """As in Table 10: the mean over the ten years of the median, or for the return on equity of the mean."""
        return _average(ratio, self.of(ratio))

    def estimate(self, ratio: str) -> Estimate:
        """The average, with a standard error from its spread over batches of paths."""
        batches = np.array_split(self.of(ratio), min(_BATCHES, self.ratios.shape[2]), axis=1)
        spread = np.std([_average(ratio, batch) for batch in batches], ddof=1)
        return Estimate(self.average(ratio), float(spread) / math.sqrt(len(batches)))

    def breach_probabilities(self) -> tuple[Floats, Floats]:
        """Of a solvency ratio below 100%, after transfers: at each year's end, and at any up to then."""
        below = self.of("solvency_ratio") < 1 - TOLERANCE
        return below.mean(axis=1), np.logical_or.accumulate(below, axis=0).mean(axis=1)


@dataclass(frozen=True)
class Projection:
    outcomes: dict[str, Outcome]
    """By business. A group without non-life business has no such outcome."""
    traced_drivers: Floats
    checks: Checks
    liability_duration: float
    opening_cohorts: Floats


def _run_block(case: Case, number: int) -> Projection:
    paths = min(BLOCK_PATHS, case.choices.paths - number * BLOCK_PATHS)
    block = project_block(case, draw(case, number, paths))
    traced_block, traced_path = divmod(case.choices.trace_path - 1, BLOCK_PATHS)

    def traced(values: Floats) -> Floats:
        return values[..., traced_path].copy() if traced_block == number else np.empty(0)

    outcomes = {
        business: Outcome(ratios(each), each.sum(axis=2), (each[Item.TRANSFER] > 0).sum(axis=1), traced(each))
        for business, each in (block.accounts | {"group": np.sum(list(block.accounts.values()), axis=0)}).items()
    }
    if not all(np.isfinite(each.ratios).all() for each in outcomes.values()):
        raise InputError("On some path an amount overflows or the SCR is zero; check the rates and volatilities.")
    return Projection(outcomes, traced(block.drivers), block.checks, block.liability_duration, block.opening_cohorts)


def _joined(blocks: Sequence[Projection], traced: Projection) -> Projection:
    outcomes, checks = {}, Checks()
    for business in traced.outcomes:
        parts = [block.outcomes[business] for block in blocks]
        outcomes[business] = Outcome(
            np.concatenate([part.ratios for part in parts], axis=2),
            np.sum([part.totals for part in parts], axis=0),
            np.sum([part.transfers_received for part in parts], axis=0),
            traced.outcomes[business].traced,
        )
    for block in blocks:
        checks.add(block.checks)
    return Projection(outcomes, traced.traced_drivers, checks, traced.liability_duration, traced.opening_cohorts)


def project_each(
    cases: Sequence[Case], progress: Progress = silent, threads: int | None = None, stage: str = "Projecting"
) -> Iterator[Projection]:
    counts = [math.ceil(case.choices.paths / BLOCK_PATHS) for case in cases]
    tasks = (
        functools.partial(_run_block, case, number)
        for case, count in zip(cases, counts, strict=True)
        for number in range(count)
    )
    progress(stage, 0.0)
    finished = enumerate(in_order(tasks, threads), 1)
    for case, count in zip(cases, counts, strict=True):
        blocks = []
        for done, block in itertools.islice(finished, count):
            blocks.append(block)
            progress(stage, done / sum(counts))
        yield _joined(blocks, blocks[(case.choices.trace_path - 1) // BLOCK_PATHS])


def project(case: Case, progress: Progress = silent, threads: int | None = None) -> Projection:
    (projection,) = project_each([case], progress, threads)
    return projection
