"""What a reviewing actuary would doubt in the choice of regime."""

import datetime
from collections.abc import Iterator

from xlsolv.inputs.reviewing import Doubt, Review
from xlsolv.standard_formula.regime import applying_on

REGIME_DATE = Review(
    "regime_date",
    "The regime applies on the valuation date",
    "The figures are then a comparison, and not the capital required on that date.",
    "Correct regime or valuation_date.",
)


def regime_date_doubts(chosen: str, day: datetime.date) -> Iterator[Doubt]:
    if chosen != (due := applying_on(day)):
        yield Doubt(f"regime is {chosen}, but {day} falls under {due}.", "regime")
