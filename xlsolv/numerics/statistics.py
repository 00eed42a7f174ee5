"""Means and standard errors of simulated values, in memory that does not grow with the paths."""

import math
from dataclasses import dataclass

import numpy as np

from xlsolv.numerics import Floats


@dataclass(frozen=True)
class Estimate:
    value: float
    standard_error: float


@dataclass(frozen=True)
class Batches:
    """Simulated values summed into independent batches: `sums[..., batch]` over `paths[batch]` paths.

    Both paths of an antithetic pair fall in one batch, so the standard error allows for their dependence.
    """

    sums: Floats
    paths: Floats

    @property
    def mean(self) -> Floats:
        return np.asarray(self.sums.sum(axis=-1) / self.paths.sum())

    def of(self, sums: Floats) -> "Batches":
        """Other values over the same batches."""
        return Batches(sums, self.paths)

    def estimate(self) -> Estimate:
        """The mean and its standard error, for a single value."""
        mean = float(self.mean)
        variance = float(((self.sums - mean * self.paths) ** 2 / self.paths).sum()) / (len(self.paths) - 1)
        return Estimate(mean, math.sqrt(variance / self.paths.sum()))
