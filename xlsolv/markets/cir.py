"""The Cox-Ingersoll-Ross short rate: dr = speed·(long_run − r)·dt + volatility·√r·dW."""

import math
from dataclasses import dataclass

import numpy as np

from xlsolv.numerics import Floats


@dataclass(frozen=True)
class CoxIngersollRoss:
    short_rate: float
    long_run_rate: float
    speed: float
    volatility: float

    def log_bond_prices(self, times: Floats) -> Floats:
        """The closed form, arranged so that it stays exact as the volatility goes to zero."""
        speed, variance = self.speed, self.volatility**2
        root = math.sqrt(speed**2 + 2 * variance)
        faded = -np.expm1(-root * times)
        scaled = faded / (root * (root + speed))
        logarithm = np.log1p(-variance * scaled) / variance if variance > 1e-100 else -scaled
        level = -2 * speed * self.long_run_rate * (times / (root + speed) + logarithm)
        return np.asarray(level - self.short_rate * faded / (root * (1 - variance * scaled)))

    def zero_rates(self, times: Floats) -> Floats:
        return np.expm1(-self.log_bond_prices(times) / times)
