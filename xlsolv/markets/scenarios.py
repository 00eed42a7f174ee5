"""Monthly risk-neutral scenarios: a CIR short rate and a lognormal risky asset, in antithetic pairs.

The short rate follows Andersen's (2008) quadratic-exponential scheme, which matches the mean and variance of
each step and needs no truncation where the Feller condition fails.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Protocol

import numpy as np

from xlsolv.markets.cir import CoxIngersollRoss
from xlsolv.markets.steering import Steering
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.compiled import inlined, kernel
from xlsolv.numerics.elementary import exp
from xlsolv.numerics.lanes import WIDTH, Lanes, add, any_lane, lane_array, load, maximum, sqrt, store
from xlsolv.numerics.normals import fill_normals

MONTH = 1 / 12
SAMPLING_METHOD = "antithetic pairs, Philox4x32-10"
PAIR_GROUPS = 4
BLOCK_PAIRS = PAIR_GROUPS * WIDTH
"""Few enough that a block's scenarios stay in the processor's cache while every stress uses them."""
_RATE, _INTEGRAL = 0, 1
_QUADRATIC_LIMIT = 1.5
"""Andersen's switch: the largest variance over squared mean for the quadratic step."""


class Series(IntEnum):
    DISCOUNT = 0
    """The path's discount factor at the end of the month."""
    EXCESS_GROWTH = 1
    """The risky asset's growth over the month, divided by that of cash. Its mean is 1."""


@dataclass(frozen=True)
class Market:
    rates: CoxIngersollRoss
    asset_volatility: float
    correlation: float


class _Step(NamedTuple):
    """What one month does, given the short rate r at its start."""

    long_run: float
    persistence: float  # mean of the next rate: long_run + persistence·(r − long_run)
    variance_slope: float  # its variance: variance_slope·r + variance_level
    variance_level: float
    integral_slope: float  # mean of ∫r: long_run·MONTH + integral_slope·(r − long_run)
    asset_deviation: float
    correlation: float


def _step(market: Market) -> _Step:
    rates = market.rates
    faded = -math.expm1(-rates.speed * MONTH)
    spread = rates.volatility**2 * faded / rates.speed
    return _Step(
        long_run=rates.long_run_rate,
        persistence=1 - faded,
        variance_slope=spread * (1 - faded),
        variance_level=spread * faded * rates.long_run_rate / 2,
        integral_slope=faded / rates.speed,
        asset_deviation=market.asset_volatility * math.sqrt(MONTH),
        correlation=market.correlation,
    )


@inlined
def _exponential_step(mean: float, variance: float, shock: float) -> float:
    """Near zero: a mass at zero and an exponential tail."""
    chance_above_zero = 2 * mean**2 / (variance + mean**2)
    tail = 0.5 * math.erfc(shock / math.sqrt(2))
    return math.log(chance_above_zero / tail) * mean / chance_above_zero if tail < chance_above_zero else 0.0


@inlined
def _next_rate(mean: Lanes, variance: Lanes, shock: Lanes, scratch: Floats) -> Lanes:
    centre = sqrt(maximum(mean * mean - 0.5 * variance, 0.0))
    spread = maximum(mean - centre, 0.0)
    rate = centre + shock * (2.0 * sqrt(centre * spread) + spread * shock)
    if any_lane(variance > _QUADRATIC_LIMIT * mean * mean):
        for row, values in enumerate((rate, mean, variance, shock)):
            store(scratch, (row,), values)
        for lane in range(WIDTH):
            if scratch[2, lane] > _QUADRATIC_LIMIT * scratch[1, lane] ** 2:
                scratch[0, lane] = _exponential_step(scratch[1, lane], scratch[2, lane], scratch[3, lane])
        rate = load(scratch, (0,))
    return rate


@kernel
def _fill_scenarios(
    step: _Step, short_rate: float, normals: Floats, scratch: Floats, state: Floats, block: Floats
) -> None:
    """Each loop over the groups is short, so that the processor can overlap its turns."""
    independent, drift = math.sqrt(1 - step.correlation**2), -0.5 * step.asset_deviation**2
    mirrored = math.exp(2 * drift)
    for group in range(block.shape[1]):
        store(state, (group, _RATE), short_rate)
        store(state, (group, _INTEGRAL), 0.0)
    # With no volatility, the first group's rates serve for all.
    moving = block.shape[1] if step.variance_slope > 0 else 1
    for month in range(block.shape[0]):
        for group in range(moving):
            rate, shock = load(state, (group, _RATE)), (1.0 - 2.0 * (group % 2)) * load(normals, (month, 0, group // 2))
            variance, gap = step.variance_slope * rate + step.variance_level, rate - step.long_run
            mean = step.long_run + step.persistence * gap
            rate = _next_rate(mean, variance, shock, scratch)
            store(state, (group, _RATE), rate)
            # The expected integral is exact, so zero volatility reprices bonds exactly.
            add(
                state,
                (group, _INTEGRAL),
                step.long_run * MONTH + step.integral_slope * gap + 0.5 * MONTH * (rate - mean),
            )
        for group in range(moving):
            store(
                block,
                (month, group, Series.DISCOUNT.value),
                exp(maximum(0.0 - load(state, (group, _INTEGRAL)), -700.0)),
            )
        for group in range(moving, block.shape[1]):
            store(block, (month, group, Series.DISCOUNT.value), load(block, (month, 0, Series.DISCOUNT.value)))
        for pairs in range(normals.shape[2]):
            shock = step.correlation * load(normals, (month, 0, pairs)) + independent * load(normals, (month, 1, pairs))
            growth = exp(step.asset_deviation * shock + drift)
            store(block, (month, 2 * pairs, Series.EXCESS_GROWTH.value), growth)
            store(block, (month, 2 * pairs + 1, Series.EXCESS_GROWTH.value), mirrored / growth)
    for group in range(moving, block.shape[1]):
        store(state, (group, _RATE), load(state, (0, _RATE)))


class Scenarios(Protocol):
    def block(self, first_pair: int, pair_groups: int = PAIR_GROUPS) -> Floats:
        """block[month, group, series, lane], valid until the next call."""


class ScenarioGenerator:
    """Makes blocks of scenarios. Each thread needs its own.

    Odd groups mirror the even ones before them. Paths 2k and 2k + 1 are the two sides of pair k.
    """

    def __init__(
        self, market: Market, seed: int, months: int, family: int = 0, steering: Steering | None = None
    ) -> None:
        self._step, self._short_rate, self._seed = _step(market), market.rates.short_rate, seed
        self._months, self._family, self._steering = months, family, steering
        self._scratch = lane_array(4)
        self._make_room(0)

    def _make_room(self, pair_groups: int) -> None:
        self._normals = lane_array(self._months + self._months % 2, 2, pair_groups)
        self._state, self._block = (
            lane_array(2 * pair_groups, 2),
            lane_array(self._months, 2 * pair_groups, len(Series)),
        )

    def normals(self, first_pair: int, pair_groups: int = PAIR_GROUPS) -> Floats:
        if self._normals.shape[2] != pair_groups:
            self._make_room(pair_groups)
        fill_normals(self._seed, first_pair, self._normals, self._family)
        if self._steering:
            self._steering.apply(self._seed, self._family, first_pair, self._normals)
        return self._normals

    def follow(self, normals: Floats, short_rate: float, block: Floats) -> Floats:
        """Fills a block from these shocks, and gives its last short rates by [group, lane]."""
        _fill_scenarios(self._step, short_rate, normals, self._scratch, self._state, block)
        return self._state[:, _RATE]

    def block(self, first_pair: int, pair_groups: int = PAIR_GROUPS) -> Floats:
        normals = self.normals(first_pair, pair_groups)
        self.follow(normals, self._short_rate, self._block)
        return self._block


_GROUP, _LANE = np.indices((2 * PAIR_GROUPS, WIDTH))
_FIRST_PATHS: Integers = 2 * (_GROUP // 2 * WIDTH + _LANE) + _GROUP % 2


def path_numbers(first_pair: int) -> Integers:
    """The number of the path, from 0, in each [group, lane] of a block."""
    return _FIRST_PATHS + 2 * first_pair


def certainty_equivalent(rates: CoxIngersollRoss, months: int, groups: int = 1) -> Floats:
    """A block in which every asset earns the forward rates."""
    block = np.ones((months, groups, len(Series), WIDTH))
    block[:, :, Series.DISCOUNT] = np.exp(rates.log_bond_prices(np.arange(1, months + 1) * MONTH))[:, None, None]
    return block
