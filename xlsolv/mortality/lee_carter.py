"""The Lee-Carter model, ln μ(x, t) = a(x) + b(x)·k(t), fitted to Poisson deaths (Brouhns, Denuit and Vermunt, 2002)."""

from dataclasses import dataclass

import numpy as np

from xlsolv.inputs.errors import InputError
from xlsolv.numerics import Floats

_MOST_ROUNDS = 5000
_PRECISION = 1e-12
_LONGEST_STEP = 1.0
"""In the log death rate. Newton's method overshoots from far away."""
_SMALLEST = 1e-7


@dataclass(frozen=True)
class LeeCarter:
    """`b` sums to 1 and `k` to 0."""

    a: Floats
    b: Floats
    k: Floats


def _check(deaths: Floats, exposures: Floats) -> None:
    if deaths.shape != exposures.shape:
        sizes = [" by ".join(map(str, each.shape)) for each in (deaths, exposures)]
        raise InputError(f"deaths is {sizes[0]}, but exposures is {sizes[1]}; give ranges of one size.")
    if deaths.shape[1] < 2:
        raise InputError("deaths has 1 column; give a column for each of two or more years, and a row for each age.")
    for row, column in np.argwhere((exposures == 0) & (deaths > 0)):
        raise InputError(
            f"exposures (row {row + 1}, column {column + 1}) is 0, but deaths is {deaths[row, column]:g}; correct one."
        )
    for axis, line in ((1, "row"), (0, "column")):
        for index in np.flatnonzero(deaths.sum(axis=axis) == 0):
            raise InputError(f"deaths is 0 all along {line} {index + 1}, which no rate fits; leave that {line} out.")


def _newton_step(deaths: Floats, fitted: Floats, slope: Floats, axis: int) -> Floats:
    step = ((deaths - fitted) * slope).sum(axis=axis) / (fitted * slope**2).sum(axis=axis)
    limit = _LONGEST_STEP / np.abs(slope).max()
    return np.asarray(np.clip(step, -limit, limit))


def fit_lee_carter(deaths: Floats, exposures: Floats) -> LeeCarter:
    """By maximum likelihood, from deaths and central exposures [age, year]."""
    _check(deaths, exposures)
    a = np.log(deaths.sum(axis=1) / exposures.sum(axis=1))
    expected = exposures * np.exp(a)[:, None]
    left, sizes, right = np.linalg.svd(np.log((deaths + 0.5) / (expected + 0.5)), full_matrices=False)
    if sizes[0] < _SMALLEST:
        raise InputError("deaths over exposures is the same in every year, so b has no value; give years that differ.")
    b, k = left[:, 0], sizes[0] * right[0]

    def log_rates() -> Floats:
        return np.asarray(a[:, None] + np.outer(b, k))

    with np.errstate(all="ignore"):  # Data without a maximum run off to infinity, and are refused below.
        for _ in range(_MOST_ROUNDS):
            before = log_rates()
            a = a + np.log(deaths.sum(axis=1) / (exposures * np.exp(before)).sum(axis=1))
            k = k + _newton_step(deaths, exposures * np.exp(log_rates()), b[:, None], 0)
            a, k = a + b * k.mean(), k - k.mean()
            b = b + _newton_step(deaths, exposures * np.exp(log_rates()), k[None, :], 1)
            if np.abs(log_rates() - before).max() < _PRECISION:
                break
        else:
            raise InputError("deaths has too few deaths for the fit to converge; join ages or years that have none.")
    if abs(b.sum()) < _SMALLEST * np.abs(b).sum():
        raise InputError("deaths rise at some ages as they fall at others, so b cannot sum to 1; fit fewer ages.")
    return LeeCarter(a, b / b.sum(), k * b.sum())
