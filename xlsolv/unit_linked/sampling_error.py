"""The standard errors of the SCR and of its allocation, from those of the PVFPs behind them.

The SCR has kinks: the worst of several stresses counts, and the adjustment is capped at the future discretionary
benefits. The delta method sees only the side of a kink on which a run fell. So the SCR is also worked out for other
PVFPs that the paths might as well have given.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsolv.numerics import Floats
from xlsolv.numerics.statistics import Batches, deviations
from xlsolv.unit_linked.capital import Capital, Key

_PAIRS = 64
_SCOUTS, _REACH = 12, 3
"""So many pairs of draws, stretched so far, show whether any kink is near. Most runs have none."""
_WORTH_TELLING = 1.25
"""A standard error is itself uncertain by so much. Within that, the delta method's stands."""


@dataclass(frozen=True)
class SamplingError:
    pvfp: Batches  # [key]
    keys: Sequence[Key]
    capital_of: Callable[[Mapping[Key, float]], Capital]

    def _at(self, pvfp: Floats) -> Capital:
        return self.capital_of(dict(zip(self.keys, pvfp.tolist(), strict=True)))

    @cached_property
    def _found(self) -> Capital:
        return self._at(self.pvfp.mean)

    @cached_property
    def _moves(self) -> Floats:
        """[draw, key]: normal, with the covariance of the PVFPs' errors."""
        normals = np.random.RandomState(0).standard_normal((_PAIRS, len(self.pvfp.paths)))  # NumPy keeps this stream.
        moves = np.einsum("db,kb->dk", normals, deviations(self.pvfp.sums, self.pvfp.paths))
        return np.stack([moves, -moves], axis=1).reshape(-1, len(self.keys))

    @cached_property
    def _others(self) -> list[Capital]:
        return [self._at(each) for each in self.pvfp.mean + self._moves]

    @cached_property
    def of_scr(self) -> float:
        weights = self._found.weights_of(self.keys)
        linear = self.pvfp.of((weights[:, None] * self.pvfp.sums).sum(axis=0)).estimate().standard_error
        scouts = _REACH * self._moves[: 2 * _SCOUTS]
        bends = (self._at(self.pvfp.mean + each).scr - self._found.scr - (each * weights).sum() for each in scouts)
        if max(map(abs, bends)) <= (_WORTH_TELLING - 1) * linear:
            return linear
        moved = np.array([each.scr for each in self._others]) - self._found.scr
        missed = float((moved**2 - (self._moves * weights).sum(axis=1) ** 2).mean())
        whole = math.sqrt(linear**2 + max(missed, 0.0))
        return whole if whole > _WORTH_TELLING * linear else linear

    def from_weights(self, by_point: Floats) -> Floats:
        """In each model point's share, of by_point[model point, key]: the whole book sets the weights."""
        moved = np.array([each.weights_of(self.keys) for each in self._others]) - self._found.weights_of(self.keys)
        losses = by_point - by_point[:, :1]  # The weights add up to zero. Without this, rounding would tell.
        variance = np.einsum("pk,kl,pl->p", losses, np.einsum("dk,dl->kl", moved, moved) / len(moved), losses)
        return np.asarray(np.sqrt(np.maximum(variance, 0.0)))
