"""The policies that end within the first year. They need no fit: each first year gives their loss exactly."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from xlsolv.inputs.progress import Progress, step_of
from xlsolv.markets.scenarios import PAIR_GROUPS
from xlsolv.numerics import Floats
from xlsolv.numerics.lanes import WIDTH
from xlsolv.numerics.parallel import in_order
from xlsolv.unit_linked.analyses.one_year.first_year import FirstYears
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.running import Parcel, Runner
from xlsolv.unit_linked.sampled import Sample
from xlsolv.unit_linked.simulation import Projector, Simulation
from xlsolv.unit_linked.stresses import Projection

_AT_ONCE, _TODAYS_PATHS, _GROUPS = 4096, 16_384, 2 * PAIR_GROUPS


def _profits(runner: Runner, parcels: Sequence[Parcel], years: FirstYears) -> Floats:
    """Discounted along each year."""
    series = np.stack([each.reshape(12, -1, WIDTH) for each in (years.discount, years.excess_growth)], axis=2)

    def blocks() -> Iterator[tuple[Floats, Floats]]:
        for first in range(0, series.shape[1], _GROUPS):
            yield np.ascontiguousarray(series[:, first : first + _GROUPS]), np.ones((_GROUPS, WIDTH))

    by_parcel = [runner.project(each.prepared(), blocks(), series.shape[1]).path_pvfp.ravel() for each in parcels]
    return np.asarray(np.sum(by_parcel, axis=0))


def ending_losses(case: Case, points: Sample, years: FirstYears, progress: Progress, threads: int | None) -> Floats:
    if not len(points.rows):
        return np.zeros(len(years.short_rate))
    projector = Projector(case.changed(paths=_TODAYS_PATHS), [Projection({})], None, sample=points, shared=True)
    today = Simulation(projector, threads).run(_TODAYS_PATHS, "", step_of(progress, "", 0, 2)).pvfp.mean[0]
    parcels, profits = list(projector.parcels()), []
    parts = (years.only(slice(first, first + _AT_ONCE)) for first in range(0, len(years.short_rate), _AT_ONCE))
    for found in in_order((functools.partial(_profits, projector.runner, parcels, each) for each in parts), threads):
        profits.append(found)
        progress("", (1 + len(profits) * _AT_ONCE / len(years.short_rate)) / 2)
    back = np.exp(case.market.rates.log_bond_prices(np.ones(1))) / years.discount[-1]
    return np.asarray(today - np.concatenate(profits) * back)
