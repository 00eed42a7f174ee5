"""Risk-free curves. Zero rates are compounded annually and times are in years."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from importlib import resources
from typing import TypeAlias

import numpy as np

from xlsolv.inputs.errors import InputError, Problem
from xlsolv.numerics import Floats

Curve: TypeAlias = Callable[[Floats], Floats]
"""Gives the zero rates at positive maturities."""


def discount_factors(curve: Curve, times: Floats) -> Floats:
    factors = np.ones(len(times))
    later = times > 0
    factors[later] = (1 + curve(times[later])) ** -times[later]
    return factors


def forward_rate(curve: Curve, start: float, end: float) -> float:
    """The continuously compounded forward rate between two times."""
    first, last = discount_factors(curve, np.array([start, end], dtype=float))
    return float(np.log(first / last)) / (end - start)


@dataclass(frozen=True)
class QuotedCurve:
    """Zero rates at rising maturities, with constant forward rates between them. It does not extrapolate."""

    maturities: tuple[float, ...]
    rates: tuple[float, ...]

    def __call__(self, times: Floats) -> Floats:
        if times.max(initial=0) > self.maturities[-1]:
            message = (
                f"the curve ends at {self.maturities[-1]:g} years, but {times.max():g} are needed; "
                "add the longer maturities."
            )
            raise InputError(Problem(message, "curve", len(self.maturities) - 1, "maturity"))
        knots = np.array([0, *self.maturities])
        return np.asarray(np.expm1(np.interp(times, knots, knots * np.log1p([0, *self.rates])) / times))


SAMPLE_CURVE_SOURCE = "EIOPA, Euro, 2025-12-31, without the volatility adjustment"


def sample_curve() -> QuotedCurve:
    """EIOPA's euro curve at the end of 2025, without the volatility adjustment."""
    rates = tomllib.loads(resources.files("xlsolv.markets").joinpath("sample_curve.toml").read_text("utf-8"))["rates"]
    return QuotedCurve(tuple(range(1, len(rates) + 1)), tuple(rates))


@dataclass(frozen=True)
class Extrapolation:
    """The method that applies from 2027 (Regulation 2015/35, Article 46, as amended).

    Beyond the first smoothing point, forwards move from the last liquid forward rate to the ultimate one.
    `liquid_forwards` holds (from, to, weight) for each forward rate that the last liquid one averages.
    """

    ultimate_forward_rate: float
    convergence_speed: float
    first_smoothing_point: float
    liquid_forwards: tuple[tuple[float, float, float], ...]

    def curve(self, liquid: Curve) -> Curve:
        """The liquid rates up to the first smoothing point, and the extrapolation beyond."""

        def whole(times: Floats) -> Floats:
            rates, far = liquid(np.minimum(times, self.first_smoothing_point)), times > self.first_smoothing_point
            rates[far] = self.extend(liquid, times[far])
            return rates

        return whole

    def extend(self, liquid: Curve, times: Floats) -> Floats:
        """Zero rates at `times`, all of them beyond the first smoothing point."""
        start = self.first_smoothing_point
        last_liquid = sum(weight * forward_rate(liquid, *span) for *span, weight in self.liquid_forwards)
        ultimate = np.log1p(self.ultimate_forward_rate)
        decay = self.convergence_speed * (times - start)
        forward = ultimate + (last_liquid - ultimate) * -np.expm1(-decay) / decay
        return np.asarray(np.expm1((start * forward_rate(liquid, 0, start) + (times - start) * forward) / times))
