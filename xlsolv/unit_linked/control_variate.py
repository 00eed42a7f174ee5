"""The control variate: what a hedge of the profits would have earned on each path.

In each policy year the funds earn something above cash, their luck, whose expectation is exactly zero. Taking
any fixed multiples of it from a path's profit leaves the mean as it is. With the multiples by which profit
really responds, its deltas, little is left to chance. A maturity guarantee is hedged instead by a put on a
lognormal likeness of the fund, whose price Black and Scholes give exactly.

Both are measured in a riskless world, not on the simulated paths, so there is no bias, and a model point's result
does not depend on the others.
"""

import math
from typing import Any

import numpy as np

from xlsolv.markets.scenarios import MONTH, Market, Series, certainty_equivalent
from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import inlined, kernel
from xlsolv.numerics.lanes import WIDTH, store
from xlsolv.unit_linked.kernel import Controls, Plan
from xlsolv.unit_linked.projection import SOURCES, Source, Work, at_maturity, project, working_space

_GOOD_MONTH = 1.001


@inlined
def _knot(number: int, knots: int, years: int) -> int:
    """The policy year of a measurement: each one if there are enough, or else spread evenly."""
    return number if knots == years else (2 * number * (years - 1) + knots - 1) // (2 * (knots - 1))


@inlined
def _interpolate(values: Floats, knots: int, years: int) -> None:
    for number in range(knots - 1 if knots < years else 0):
        first, last = _knot(number, knots, years), _knot(number + 1, knots, years)
        for year in range(first + 1, last):
            values[year] = values[first] + (values[last] - values[first]) * (year - first) / (last - first)


@inlined
def _measure_deltas(work: Work, knots: int, years: int, deltas: Floats) -> None:
    for number in range(knots):
        (group, lane), year = divmod(1 + number, WIDTH), _knot(number, knots, years)
        luck = work.luck[group, year, lane]
        for source in range(SOURCES if luck != 0 else 0):
            gain = work.profits[group, source, lane] - work.profits[0, source, 0]
            deltas[source, year] = min(max(gain / luck, -1.0), 1.0)  # Against rounding's noise.
    for source in range(SOURCES):
        _interpolate(deltas[source], knots, years)


@inlined
def _normal(x: float) -> float:
    return 0.5 * math.erfc(-x / math.sqrt(2))


@inlined
def _measure_exposures(policy: Any, work: Work, knots: int, exposures: Floats) -> None:
    (fund, policies), years = at_maturity(work, 0, 0), (policy.months + 11) // 12
    if min(fund, policy.maturity_guarantee * policies) > 0:
        for number in range(knots):
            (group, lane), year = divmod(1 + number, WIDTH), _knot(number, knots, years)
            months = 12 - (policy.elapsed_months % 12 if year == 0 else 0)
            gain = math.log(max(at_maturity(work, group, lane)[0] / fund, 1.0))
            exposures[year] = min(gain / (months * math.log(_GOOD_MONTH)), 1.0)
        _interpolate(exposures, knots, years)


@inlined
def _measure_put(policy: Any, work: Work, volatility: float, deltas: Floats, exposures: Floats, put: Floats) -> None:
    fund, policies = at_maturity(work, 0, 0)
    strike, drift, variance = policy.maturity_guarantee * policies, 0.0, 0.0
    for year in range((policy.months + 11) // 12):
        months = 12 - (policy.elapsed_months % 12 if year == 0 else 0)
        drift -= 0.5 * exposures[year] * volatility**2 * months * MONTH
        variance += (exposures[year] * volatility) ** 2 * months * MONTH
    if variance > 0:
        deviation = math.sqrt(variance)
        above = math.log(strike / fund) / deviation
        put[0], put[1] = strike, fund * math.exp(-drift - variance / 2)
        put[2] = strike * _normal(above + deviation / 2) - fund * _normal(above - deviation / 2)
        for year in range(deltas.shape[1]):
            deltas[Source.GUARANTEE.value, year] = 0.0


@kernel
def _measure(plan: Plan, volatility: float, pilot: Floats, work: Work, found: Controls) -> None:
    """Path 0 earns the forward rates. So does each further path, but for one policy year in which it earns more."""
    for point in range(plan.policies.shape[0]):
        into_year, months = plan.policies[point, 0].elapsed_months % 12, plan.policies[point, 0].months
        years = (months + 11) // 12
        knots = min(years, pilot.shape[1] * WIDTH - 1)
        store(work.opening_fund, (0,), plan.policies[point, 0].fund_value)
        for t in range(months):
            for group in range(pilot.shape[1]):
                store(pilot, (t, group, Series.EXCESS_GROWTH.value), 1.0)
        for number in range(knots):
            (group, lane), start = divmod(1 + number, WIDTH), 12 * _knot(number, knots, years) - into_year
            for t in range(max(start, 0), start + 12):
                pilot[t, group, Series.EXCESS_GROWTH.value, lane] = _GOOD_MONTH
        for index in range(plan.projections.shape[0]):
            stress, sharing = plan.projections[index, 0], plan.projections[index, 1] != 0
            policy, deltas = plan.policies[point, stress], found.deltas[point, index]
            if policy.policies == 0:
                continue
            project(policy, plan.months[point, stress], plan.floor, sharing, pilot, None, None, work)
            _measure_deltas(work, knots, years, deltas)
            _measure_exposures(policy, work, knots, found.exposures[point, index])
            _measure_put(policy, work, volatility, deltas, found.exposures[point, index], found.puts[point, index])


def no_controls(plan: Plan) -> Controls:
    points, _, months = plan.months.shape
    each, years = (points, len(plan.projections)), (months + 11) // 12
    return Controls(np.zeros((*each, SOURCES, years)), np.zeros((*each, years)), np.zeros((*each, 3)))


def _in_rising_markets(plan: Plan, volatility: float) -> Plan:
    """With death guarantees as small beside the fund as they are on its best paths, which make most of its variance.

    Near exhaustion by risk premiums, profit responds steeply to the fund. Deltas that were measured there would hedge
    far too much on the good paths, and add to the error.
    """
    months = plan.months.copy()
    months["least_death_benefit"] *= np.exp(-3 * volatility**2 * MONTH * np.arange(months.shape[2]))
    return plan._replace(months=months)


def controls(plan: Plan, market: Market, coarse: bool = False, rising: bool = False) -> Controls:
    """If `coarse`, seven years are measured, and the rest interpolated: on few paths, more would not pay."""
    plan = _in_rising_markets(plan, market.asset_volatility) if rising else plan
    found, months = no_controls(plan), plan.months.shape[2]
    groups = 1 if coarse else found.deltas.shape[-1] // WIDTH + 1
    pilot = certainty_equivalent(market.rates, months, groups)
    _measure(plan, float(market.asset_volatility), pilot, working_space(groups, months), found)
    return found


def guaranteed_exposure(plan: Plan, found: Controls) -> Floats:
    """Of the maturing funds to each month's return, averaged by the value of their guarantees. It fades with that."""
    terms, months = plan.policies[:, 0], np.arange(plan.months.shape[2])
    years = np.minimum((terms["elapsed_months"][:, None] % 12 + months) // 12, found.exposures.shape[-1] - 1)
    exposures = np.take_along_axis(found.exposures[:, 0], years, axis=1) * (months < terms["months"][:, None])
    strikes, _, prices = found.puts[:, 0].T
    return np.asarray((prices[:, None] * exposures).sum(axis=0) / (prices.sum() + 1e-4 * strikes.sum() + 1e-300))
