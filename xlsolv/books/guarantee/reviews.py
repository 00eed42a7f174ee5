"""The sizes that the rates usually have."""

from collections.abc import Iterator
from typing import NamedTuple

from xlsolv.inputs.reviewing import Doubt, Review, percent
from xlsolv.sheets.template import Values


class Usual(NamedTuple):
    """Zero, or from `low` to `high` and no nearer to zero than `least`."""

    low: float
    high: float
    least: float

    def __str__(self) -> str:
        if self.low < 0:
            return f"from {percent(self.low)} to {percent(self.high)}, and not within {percent(self.least)} of zero"
        return f"from {percent(self.least)} to {percent(self.high)}"


USUAL = {
    "claim_probability": Usual(0, 0.5, 0.0001),
    "guaranteed_return": Usual(-0.03, 0.1, 0.0005),
    "solvency_multiplier": Usual(0, 2, 0.005),
    "investment_return": Usual(-0.05, 0.2, 0.0008),
    "discount_rate": Usual(-0.02, 0.3, 0.002),
    "highest_return": Usual(0, 0.1, 0.0005),
    "least_multiplier": Usual(0, 2, 0.005),
}
RATES = Review(
    "rates", "Rates are of a usual size", "It may be a hundred times off.", "Enter rates as decimals, so 0.03 for 3%."
)


def unusual_rates(values: Values) -> Iterator[Doubt]:
    for name, usual in USUAL.items():
        if (rate := values[name]) and not (usual.low <= rate <= usual.high and abs(rate) >= usual.least):
            yield Doubt(f"{name} is {percent(rate)}, and is usually {usual}.", name)
