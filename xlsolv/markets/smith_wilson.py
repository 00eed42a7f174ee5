"""The Smith-Wilson curve, as in EIOPA's technical documentation of the risk-free rates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlsolv.inputs.errors import InputError
from xlsolv.numerics import Floats

_HIGHEST_ALPHA, _SCAN, _PRECISION = 2.0, 0.01, 1e-6


def _heart(first: Floats, second: Floats, alpha: float) -> Floats:
    near, far = alpha * np.minimum.outer(first, second), alpha * np.maximum.outer(first, second)
    return np.asarray(near - 0.5 * (np.exp(near - far) - np.exp(-near - far)))


@dataclass(frozen=True)
class SmithWilson:
    """`weights` is EIOPA's calibration vector Qb, one entry for each of `times`. The UFR is compounded yearly."""

    times: Floats
    weights: Floats
    ufr: float
    alpha: float

    def __call__(self, times: Floats) -> Floats:
        relative = 1 + _heart(times, self.times, self.alpha) @ self.weights
        if (relative <= 0).any():
            where = times[relative <= 0][0]
            raise InputError(f"alpha is {self.alpha:g}, which gives no positive price at {where:g} years; raise it.")
        return np.asarray((1 + self.ufr) * relative ** (-1 / times) - 1)

    def gap(self, time: float) -> float:
        """How far the forward intensity is from the ultimate one, at a time beyond the last cash flow."""
        fading = (
            0.5 * (np.exp(self.alpha * (self.times - time)) - np.exp(-self.alpha * (self.times + time))) @ self.weights
        )
        relative = 1 + self.alpha * self.times @ self.weights - fading
        return float(abs(self.alpha * fading / relative)) if relative > 0 else math.inf


@dataclass(frozen=True)
class Instruments:
    times: Floats
    cash_flows: Floats  # [instrument, time]
    prices: Floats

    @classmethod
    def zero_coupon(cls, maturities: Sequence[float], rates: Sequence[float]) -> "Instruments":
        times = np.array(maturities, dtype=float)
        return cls(times, np.eye(len(times)), (1 + np.array(rates)) ** -times)

    @classmethod
    def par_swaps(cls, maturities: Sequence[float], rates: Sequence[float], coupons: int) -> "Instruments":
        """With so many coupons a year."""
        counts = np.rint(np.array(maturities) * coupons)
        for maturity, count in zip(maturities, counts, strict=True):
            if abs(maturity * coupons - count) > 1e-9:
                raise InputError(
                    f"maturities has {maturity:g}, which is no coupon date at {coupons} a year; correct it."
                )
        dates = np.arange(1, counts.max() + 1)
        flows = (dates <= counts[:, None]) * np.array(rates)[:, None] / coupons + (dates == counts[:, None])
        return cls(dates / coupons, flows, np.ones(len(counts)))

    def fitted(self, ufr: float, alpha: float) -> SmithWilson:
        discounted = self.cash_flows * (1 + ufr) ** -self.times
        system = discounted @ _heart(self.times, self.times, alpha) @ discounted.T
        return SmithWilson(
            self.times, discounted.T @ np.linalg.solve(system, self.prices - discounted.sum(axis=1)), ufr, alpha
        )

    def calibrated_alpha(self, ufr: float, floor: float, tolerance: float, point: float | None = None) -> float:
        """The least at which forwards converge by `point`: by default 40 years on, and at least 60."""
        last = float(self.times.max())
        point = max(last + 40, 60) if point is None else point
        if point <= last:
            raise InputError(f"convergence_point is {point:g}; enter one beyond the last maturity, {last:g}.")

        def converges(alpha: float) -> bool:
            return self.fitted(ufr, alpha).gap(point) <= tolerance

        high = next((each for each in np.arange(floor, _HIGHEST_ALPHA, _SCAN).tolist() if converges(each)), None)
        if high is None:
            raise InputError(
                f"no alpha up to {_HIGHEST_ALPHA:g} converges by {point:g} years; check the rates and ufr."
            )
        low = max(high - _SCAN, floor)
        while high - low > _PRECISION / 1000:
            middle = (low + high) / 2
            low, high = (low, middle) if converges(middle) else (middle, high)
        return math.ceil(round(float(high) / _PRECISION, 2)) / round(1 / _PRECISION)
