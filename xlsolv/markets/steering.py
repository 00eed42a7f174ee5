"""Puts Sobol points in the place of the random numbers, along the few directions on which a valuation turns.

The directions are orthonormal, so each path's monthly shocks are still independent standard normals. Whatever they
are, there is no bias; well chosen, they leave little to chance. The first is the one in which a guaranteed fund moves
most, and the others are ever finer waves about it. With no guarantee at maturity they are the principal components of
a Brownian motion, which suit charges and death benefits that fall due all through the term.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from xlsolv.markets.cir import CoxIngersollRoss
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.compiled import kernel
from xlsolv.numerics.lanes import WIDTH, add, everywhere, lane_array, load, store
from xlsolv.numerics.sobol import fill_sobol

_MOST_SPANS = 60
"""A direction is level within each span of months, which makes it cheap to follow."""
_OF_EQUITIES, _OF_RATES = 30, 6
_USUAL_WEIGHT = 0.02
"""Of the usual exposure beside a given one. It keeps the directions well apart where that is nil."""


class Directions(NamedTuple):
    edges: Integers  # the first month of each span, and the end
    vectors: Floats  # [direction, span, factor]: of the sum of the span's shocks


class Steering:
    """Each thread needs its own. With `WIDTH` scrambles, each lane is one."""

    def __init__(self, directions: Directions, scrambles: int = WIDTH, first_dimension: int = 0) -> None:
        self._directions, self._scrambles, self._first_dimension = directions, scrambles, first_dimension
        self._wanted, self._sums = lane_array(0, 0), lane_array(len(directions.edges) - 1, 2)

    def apply(self, seed: int, family: int, first_pair: int, normals: Floats) -> None:
        """To normals[month, factor, group, lane]."""
        count, groups = len(self._directions.vectors), normals.shape[2]
        if self._wanted.shape[1] != groups:
            self._wanted = lane_array(count, groups)
        fill_sobol(seed, family, first_pair, self._scrambles, self._wanted.reshape(count, -1), self._first_dimension)
        _steer(*self._directions, self._wanted, self._sums, normals)


@kernel
def _steer(edges: Integers, vectors: Floats, wanted: Floats, sums: Floats, normals: Floats) -> None:
    count, spans = vectors.shape[0], vectors.shape[1]
    for group in range(normals.shape[2]):
        for span in range(spans):
            for factor in range(2):
                total = everywhere(0.0)
                for month in range(edges[span], edges[span + 1]):
                    total = total + load(normals, (month, factor, group))
                store(sums, (span, factor), total)
        for direction in range(count):
            rates = equities = everywhere(0.0)
            for span in range(spans):
                rates = rates + vectors[direction, span, 0] * load(sums, (span, 0))
                equities = equities + vectors[direction, span, 1] * load(sums, (span, 1))
            store(wanted, (direction, group), load(wanted, (direction, group)) - rates - equities)
        for span in range(spans):
            rates = equities = everywhere(0.0)
            for direction in range(count):
                rates = rates + vectors[direction, span, 0] * load(wanted, (direction, group))
                equities = equities + vectors[direction, span, 1] * load(wanted, (direction, group))
            for month in range(edges[span], edges[span + 1]):
                add(normals, (month, 0, group), rates)
                add(normals, (month, 1, group), equities)


def _orthonormal(rows: Floats) -> Floats:
    """As by Gram and Schmidt, so that they move smoothly with the inputs."""
    vectors, triangle = np.linalg.qr(rows.T)
    return np.asarray((vectors * np.where(np.diag(triangle) < 0, -1.0, 1.0)).T)


def _waves(spans: int, count: int, offset: float = 0.0) -> Floats:
    """[wave, span]: cosines of 0, 1, 2 and more half turns, plus the offset."""
    return np.cos(np.pi * np.outer(np.arange(min(count, spans)) + offset, np.arange(spans) + 0.5) / spans)


def directions(
    rates: CoxIngersollRoss, volatility: float, correlation: float, exposure: Floats, most: int | None = None
) -> Directions:
    """`exposure` is that of the guaranteed funds to each month's return, from 0 to 1; all 0 if there are none."""
    months = len(exposure)
    edges = np.unique(np.r_[0, np.arange(months, 0, -math.ceil(months / _MOST_SPANS))])
    roots, spans = np.sqrt(np.diff(edges)), len(edges) - 1
    waves = np.add.reduceat(exposure, edges[:-1]) / roots * _waves(spans, _OF_EQUITIES)
    waves += _USUAL_WEIGHT * roots * _waves(spans, _OF_EQUITIES, 0.5)
    on_equities, exposure = waves[0], np.repeat(waves[0] / roots, np.diff(edges))
    # A shock to the short rate fades, and the fund earns it for as long as it lasts.
    of_rates = np.convolve(exposure[::-1], np.exp(-rates.speed * np.arange(months) / 12))[months - 1 :: -1] / 12
    on_rates = np.add.reduceat(of_rates, edges[:-1]) / roots
    equities, levels = _orthonormal(waves), _orthonormal(np.vstack([on_rates, roots * _waves(spans, _OF_RATES)[1:]]))

    # In terms of the equities' shock, and of that part of the rates' which is independent of it.
    apart = math.sqrt(1 - correlation**2)
    along, across = equities[..., None] * [correlation, apart], levels[..., None] * [apart, -correlation]
    rate_deviation = rates.volatility * math.sqrt(rates.long_run_rate) * float(np.linalg.norm(on_rates))
    turn = math.atan2(apart * rate_deviation, volatility * np.linalg.norm(on_equities) + correlation * rate_deviation)
    cos, sin = math.cos(turn), math.sin(turn)
    leading, beside = cos * along[0] + sin * across[0], cos * across[0] - sin * along[0]
    vectors = np.array([leading, *along[1:4], beside, *along[4:7], *across[1:2], *along[7:], *across[2:]][:most])
    return Directions(edges, np.ascontiguousarray(vectors / roots[:, None]))


@functools.lru_cache(maxsize=256)
def usual_directions(
    rates: CoxIngersollRoss, volatility: float, correlation: float, months: int, most: int | None = None
) -> Directions:
    return directions(rates, volatility, correlation, np.zeros(months), most)
