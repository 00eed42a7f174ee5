"""The control variate: what a delta hedge of the profits would have earned on each path.

In each policy year the funds earn something above cash, their luck, whose expectation is exactly zero. Taking
any fixed multiples of it from a path's profit leaves the mean as it is. With the multiples by which profit
really responds, its deltas, little is left to chance. They are measured in a riskless world, not on the
simulated paths, so there is no bias, and a model point's result does not depend on the others.
"""

import numpy as np

from xlsolv.markets.scenarios import Market, Series, certainty_equivalent
from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import kernel
from xlsolv.numerics.lanes import WIDTH, store
from xlsolv.unit_linked.kernel import Plan
from xlsolv.unit_linked.projection import SOURCES, Work, project, working_space

_GOOD_MONTH = 1.001


@kernel
def _measure(plan: Plan, pilot: Floats, work: Work, found: Floats) -> None:
    """Path 0 earns the forward rates. So does path 1 + y, but for policy year y, in which it earns more."""
    for point in range(plan.policies.shape[0]):
        into_year, months = plan.policies[point, 0].elapsed_months % 12, plan.policies[point, 0].months
        for t in range(months):
            for group in range(pilot.shape[1]):
                store(pilot, (t, group, Series.EXCESS_GROWTH.value), 1.0)
            group, lane = divmod(1 + (into_year + t) // 12, WIDTH)
            pilot[t, group, Series.EXCESS_GROWTH.value, lane] = _GOOD_MONTH
        for index in range(plan.projections.shape[0]):
            stress, sharing = plan.projections[index, 0], plan.projections[index, 1] != 0
            project(
                plan.policies[point, stress], plan.months[point, stress], plan.floor, sharing, pilot, None, None, work
            )
            for year in range((months + 11) // 12):
                group, lane = divmod(1 + year, WIDTH)
                luck = work.luck[group, year, lane]
                for source in range(SOURCES if luck != 0 else 0):
                    gain = work.profits[group, source, lane] - work.profits[0, source, 0]
                    found[point, index, source, year] = min(max(gain / luck, -1.0), 1.0)  # Against rounding's noise.


def no_deltas(plan: Plan) -> Floats:
    points, _, months = plan.months.shape
    return np.zeros((points, len(plan.projections), SOURCES, (months + 11) // 12))


def deltas(plan: Plan, market: Market) -> Floats:
    """By [model point, projection, Source, policy year]."""
    found, months = no_deltas(plan), plan.months.shape[2]
    groups = found.shape[-1] // WIDTH + 1
    _measure(plan, certainty_equivalent(market.rates, months, groups), working_space(groups, months), found)
    return found
