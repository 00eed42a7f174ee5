"""Vasicek's (1977) short rate, and the curve that it implies. Rates are compounded continuously."""

import math
from dataclasses import dataclass

import numpy as np

from xlsolv.numerics import Floats


def reverted(level: Floats, mean: Floats | float, speed: float, volatility: Floats | float, normal: Floats) -> Floats:
    """An Ornstein-Uhlenbeck process a year later, by its exact law."""
    deviation = math.sqrt(-math.expm1(-2 * speed) / (2 * speed))
    return np.asarray(mean + (level - mean) * math.exp(-speed) + volatility * deviation * normal)


@dataclass(frozen=True)
class Vasicek:
    """The rate reverts to `mean` in the real world. A negative price of risk makes the curve slope upwards."""

    speed: float
    mean: float
    volatility: float
    price_of_risk: float = 0.0

    def next_year(self, rates: Floats, normal: Floats) -> Floats:
        return reverted(rates, self.mean, self.speed, self.volatility, normal)

    def log_prices(self, rates: Floats, last: int) -> Floats:
        """The logarithms of zero-coupon prices [maturity, path], for the whole years from 0 to `last`."""
        speed, variance = self.speed, self.volatility**2
        years = np.arange(last + 1.0)[:, None]
        pricing_mean = self.mean - self.price_of_risk * self.volatility / speed
        h = -np.expm1(-speed * years) / speed
        log_a = (pricing_mean - variance / (2 * speed**2)) * (h - years) - variance * h**2 / (4 * speed)
        return np.asarray(log_a - h * rates)


def extrapolated(log_prices: Floats, ultimate_forward_rate: float, reached_at: int, last: int) -> Floats:
    """Extends log prices to `last` years: one-year forwards move in a line to the ultimate one, compounded yearly."""
    liquid = len(log_prices) - 1
    progress = np.minimum(np.arange(1.0, last - liquid + 1) / (reached_at - liquid), 1.0)[:, None]
    last_forward, ultimate = log_prices[-2] - log_prices[-1], math.log1p(ultimate_forward_rate)
    accrued = np.cumsum(1 - progress, axis=0) * last_forward + np.cumsum(progress, axis=0) * ultimate
    return np.concatenate([log_prices, log_prices[-1] - accrued])
