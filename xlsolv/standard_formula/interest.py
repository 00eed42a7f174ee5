"""Interest-rate shocks on annually compounded zero rates (Regulation 2015/35, Articles 166 and 167)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from xlsolv.markets.curves import Curve, Extrapolation
from xlsolv.numerics import Floats
from xlsolv.standard_formula.regime import Regime


@dataclass(frozen=True)
class InterestShocks:
    """A regime's table of shocks, as `Regime.interest.columns`, with the figures that go with it.

    With an `extrapolation`, only the liquid part of the curve is shocked, and the rest follows from it.
    """

    table: Mapping[str, tuple[float, ...]]
    minimum_rise: float = 0.0
    extrapolation: Extrapolation | None = None
    ufr_shift: float = 0.0

    @classmethod
    def of(cls, legal: Regime, extrapolation: Extrapolation | None = None) -> "InterestShocks":
        least, shift = (
            legal[name] if name in legal.parameters else 0.0 for name in ("interest_up_minimum", "ufr_shift")
        )
        return cls(legal.interest.columns, least, extrapolation, shift)

    def shocked(self, curve: Curve, direction: str, market: Curve | None = None) -> Curve:
        """The curve after the "up" or the "down" shock. `market` is what it was extrapolated from, if known."""
        quoted = market or curve

        def liquid(times: Floats) -> Floats:
            return self._by_table(times, quoted(times), direction)

        def whole(times: Floats) -> Floats:
            rates = self._by_table(times, curve(times), direction)
            if self.extrapolation and (far := times > self.extrapolation.first_smoothing_point).any():
                change = self._change_beyond(self.extrapolation, quoted, liquid, times[far], direction)
                rates[far] = (1 + curve(times[far])) * change - 1
            if direction == "down" and "floor" in self.table:
                # The floor limits the fall; it does not lift a rate that is already below it.
                rates = np.maximum(rates, np.minimum(self._column("floor", times), curve(times)))
            return rates

        return whole

    def _column(self, name: str, times: Floats) -> Floats:
        return np.interp(times, self.table["maturity"], self.table[name])

    def _by_table(self, times: Floats, rates: Floats, direction: str) -> Floats:
        relative = self._column(direction, times)
        if f"{direction}_shift" in self.table:
            move = rates * relative + self._column(f"{direction}_shift", times)
            return rates + move if direction == "up" else rates - move
        if direction == "up":
            return rates + np.maximum(rates * relative, self.minimum_rise)
        return rates - np.maximum(rates, 0) * relative

    def _change_beyond(self, method: Extrapolation, base: Curve, liquid: Curve, times: Floats, way: str) -> Floats:
        # Only the change in the extrapolation is applied. For a curve built by this method that gives the
        # regulation's result, and any other curve is spared a jump that has nothing to do with the shock.
        shift = self.ufr_shift if way == "up" else -self.ufr_shift
        moved = replace(method, ultimate_forward_rate=method.ultimate_forward_rate + shift)
        return (1 + moved.extend(liquid, times)) / (1 + method.extend(base, times))
