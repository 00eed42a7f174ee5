"""The value of fixed cash flows, and the spread at which they are worth a market value."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlsolv.insurer.lists import CashFlow
from xlsolv.markets.curves import Curve, discount_factors
from xlsolv.numerics import Floats

_SPREADS_TRIED = np.array([0, 0.01, 0.03, 0.1, 0.3])
_HALVINGS = 52


@dataclass(frozen=True)
class Flows:
    times: Floats
    amounts: Floats

    @classmethod
    def of(cls, rows: Sequence[CashFlow], column: str) -> "Flows":
        return cls(*(np.array([getattr(row, name) for row in rows], dtype=float) for name in ("time", column)))

    def earlier(self, years: float) -> "Flows":
        return Flows(np.maximum(self.times - years, 0.0), self.amounts)

    def discounted(self, curve: Curve, spread: float = 0.0) -> Floats:
        return self.amounts * discount_factors(lambda times: curve(times) + spread, self.times)

    def value(self, curve: Curve, spread: float = 0.0) -> float:
        return float(self.discounted(curve, spread).sum())

    def duration(self, curve: Curve, spread: float = 0.0) -> float:
        """Macaulay's. Flows in and out both count, so that it means something where they net to little."""
        weights = np.abs(self.discounted(curve, spread))
        return float(weights @ self.times / weights.sum()) if weights.any() else 0.0

    def spread(self, curve: Curve, value: float) -> float | None:
        """What must be added to every zero rate to give the value. None if nothing within 30 points does."""
        if value <= 0 or not self.amounts[self.times > 0].any():
            return None
        rates = curve(np.where(self.times > 0, self.times, self.times.max()))

        def gap(spread: float) -> float:
            return float(self.amounts @ (1 + rates + spread) ** -self.times) - value

        side = np.sign(gap(0.0))
        near, far = 0.0, next((each for each in side * _SPREADS_TRIED if gap(each) * side <= 0), None)
        if far is None:
            return None
        for _ in range(_HALVINGS):
            middle = (near + far) / 2
            near, far = (middle, far) if gap(middle) * side > 0 else (near, middle)
        return float(far)
