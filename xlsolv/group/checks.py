"""What must hold on every path, and the worst that was found."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

IDENTITIES = {
    "rebalancing": "Rebalancing keeps the portfolio's value",
    "duration": "Each ladder has its target duration, where a bond is long enough",
    "par": "New bonds are priced at par",
    "opening": "The opening solvency ratio is the one asked for",
    "own_funds": "Own funds roll forward",
    "transfers": "Transfers net to zero",
    "breach": "No transfer or dividend takes its payer below the SCR",
    "dividends": "Dividends lie between zero and their target",
    "guarantees": "No credited rate is below its guarantee",
}
"""Errors in amounts are shares of the opening provisions."""
EVENTS = {
    "short_ladders": "Ladders whose longest bond is too short for the target duration",
    "exhausted": "Balance sheets whose assets are used up",
}
TOLERANCE = 1e-9


@dataclass
class Checks:
    errors: dict[str, float] = field(default_factory=lambda: dict.fromkeys(IDENTITIES, 0.0))
    counts: dict[str, tuple[int, int]] = field(default_factory=lambda: dict.fromkeys(EVENTS, (0, 0)))
    """How often each event happened, and how often it could have."""

    def note(self, identity: str, errors: ArrayLike) -> None:
        # NumPy's maximum, unlike Python's, keeps a NaN.
        self.errors[identity] = float(np.maximum(self.errors[identity], np.abs(errors).max()))

    def count(self, event: str, happened: ArrayLike) -> None:
        self._add_count(event, int(np.count_nonzero(happened)), np.size(happened))

    def _add_count(self, event: str, times: int, chances: int) -> None:
        self.counts[event] = (self.counts[event][0] + times, self.counts[event][1] + chances)

    def add(self, other: "Checks") -> None:
        for identity, error in other.errors.items():
            self.note(identity, error)
        for event, counts in other.counts.items():
            self._add_count(event, *counts)

    def frequency(self, event: str) -> float:
        times, chances = self.counts[event]
        return times / chances
