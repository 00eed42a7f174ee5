"""(75): weights in geometric progression along a ladder of bonds, such that it has a target duration."""

import math

import numpy as np

from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import inlined, kernel

_STEEPEST = 30.0
"""The logarithm of the ratio between neighbouring weights at which one end of the ladder holds everything."""
_PRECISION = 1e-12
_MOST_STEPS = 100


@inlined
def _duration_and_slope(durations: Floats, tilt: float) -> tuple[float, float]:
    ratio, weight = math.exp(tilt), 1.0
    total = duration = position = product = 0.0
    for rung in range(len(durations)):
        total += weight
        duration += weight * durations[rung]
        position += weight * rung
        product += weight * rung * durations[rung]
        weight *= ratio
    return duration / total, product / total - (duration / total) * (position / total)


@inlined
def _tilt(durations: Floats, target: float) -> float:
    """Newton's method, kept within a bracket."""
    if target >= durations[len(durations) - 1]:
        return _STEEPEST
    low, high, tilt = -_STEEPEST, _STEEPEST, 0.0
    for _ in range(_MOST_STEPS):
        duration, slope = _duration_and_slope(durations, tilt)
        if abs(duration - target) < _PRECISION:
            break
        low, high = (tilt, high) if duration < target else (low, tilt)
        tilt += (target - duration) / slope
        if not low < tilt < high:
            tilt = (low + high) / 2
    return tilt


@kernel
def _fill(durations: Floats, target: float, weights: Floats) -> None:
    for issuer in range(durations.shape[0]):
        for path in range(durations.shape[2]):
            ratio, weight = math.exp(_tilt(durations[issuer, :, path], target)), 1.0
            for rung in range(durations.shape[1]):
                weights[issuer, rung, path] = weight
                weight *= ratio


def matching_weights(durations: Floats, target: float) -> Floats:
    """Both are [issuer, rung, path]. Where even the longest bond is too short, it is held alone."""
    weights = np.empty_like(durations)
    _fill(durations, float(target), weights)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))
