"""The regime's figures that unit-linked business needs. A workbook shows them, and may overwrite them."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from xlsolv.inputs.declared import Declared, Input, declare, inputs_of
from xlsolv.inputs.kinds import CORRELATION, SHARE, Number
from xlsolv.standard_formula.regime import REGIMES, Parameter, regime

LIFE_RISKS = ("mortality", "longevity", "lapse", "expense", "catastrophe")
SOLVENCY_II_RISKS = ("longevity", "catastrophe")
"""The paper, and so `qis4`, has neither."""
MARKET_RISKS = ("interest", "equity")
_SMALL = Number(0, 0.2, "rate")


class Figure(NamedTuple):
    label: str
    kind: Number
    without: float = 0.0
    """What has no effect: it stands in where a regime has no such rule."""


SHOCKS = {
    "interest_up_minimum": Figure("Least rise in interest rates", _SMALL),
    "ufr_shift": Figure("Shift in the ultimate forward rate", _SMALL),
    "convergence_speed": Figure("Speed of convergence to it", Number(0.001, 1)),
    "equity_type1": Figure("Fall in equities", SHARE),
    "symmetric_adjustment_limit": Figure("Limit of the symmetric adjustment", _SMALL),
    "mortality": Figure("Rise in mortality", SHARE),
    "longevity": Figure("Fall in mortality", SHARE),
    "lapse_up": Figure("Rise in lapse rates", SHARE),
    "lapse_down": Figure("Fall in lapse rates", SHARE),
    "lapse_down_cap": Figure("That fall at most, in points a year", SHARE, 1.0),
    "mass_lapse": Figure("Mass lapse", SHARE),
    "expense": Figure("Rise in expenses", SHARE),
    "expense_inflation": Figure("Rise in expense inflation, in points", _SMALL),
    "catastrophe": Figure("Catastrophe: extra deaths in one year", _SMALL),
    "op_ul_expense": Figure("Operational risk, of a year's expenses", SHARE),
    "cost_of_capital": Figure("Cost of capital", _SMALL),
    "risk_margin_decay": Figure("Risk margin: yearly taper", Number(0.5, 1, "rate"), 1.0),
    "risk_margin_floor": Figure("Risk margin: floor of the taper", SHARE, 1.0),
}
LIFE_PAIRS = {
    f"corr_{first}_{second}": (first, second)
    for index, first in enumerate(LIFE_RISKS)
    for second in LIFE_RISKS[index + 1 :]
}
CORRELATIONS = {
    "corr_market_life": Figure("Market and life", CORRELATION),
    "corr_interest_up_equity": Figure("Interest (rise) and equity", CORRELATION),
    "corr_interest_down_equity": Figure("Interest (fall) and equity", CORRELATION),
    **{name: Figure(f"{a.capitalize()} and {b}", CORRELATION) for name, (a, b) in LIFE_PAIRS.items()},
}
FIGURES = SHOCKS | CORRELATIONS


@dataclass(frozen=True)
class RelativeShock(Declared):
    maturity: float = declare(None, "Maturity", Number(0, 200, excluding=(0,)), "years")
    up: float = declare(None, "Rise", Number(0, 2, "rate"), "of the rate")
    down: float = declare(None, "Fall", SHARE, "of the rate")


@dataclass(frozen=True)
class ShiftedShock(RelativeShock):
    up_shift: float = declare(None, "Further rise", _SMALL, "points")
    down_shift: float = declare(None, "Further fall", _SMALL, "points")
    floor: float = declare(None, "Floor", Number(-0.2, 0.2, "rate"), "after the fall")


@dataclass(frozen=True)
class Calibration:
    """`figures` holds those of `FIGURES` that the regime has."""

    regime: str
    figures: Mapping[str, float]
    interest_shocks: tuple[RelativeShock, ...]

    def __getitem__(self, name: str) -> float:
        return self.figures.get(name, FIGURES[name].without)

    @property
    def solvency_ii_rules(self) -> bool:
        return regime(self.regime).solvency_ii_rules

    @property
    def interest_table(self) -> dict[str, tuple[float, ...]]:
        names = inputs_of(type(self.interest_shocks[0]))
        return {name: tuple(getattr(row, name) for row in self.interest_shocks) for name in names}

    @property
    def life_matrix(self) -> list[list[float]]:
        between = {frozenset(pair): self[name] for name, pair in LIFE_PAIRS.items()}
        return [[1.0 if a == b else between[frozenset((a, b))] for b in LIFE_RISKS] for a in LIFE_RISKS]


def legal_figures(name: str) -> dict[str, Parameter]:
    legal = regime(name)
    unused = () if legal.solvency_ii_rules else (*SOLVENCY_II_RISKS, "cost_of_capital")
    found = {key: legal.parameters[key] for key in SHOCKS if key in legal.parameters and key not in unused}
    found["corr_market_life"] = legal.correlations["bscr"].between("market", "life")
    for way in ("up", "down"):
        found[f"corr_interest_{way}_equity"] = legal.market_correlations(way).between("interest", "equity")
    for key, pair in LIFE_PAIRS.items():
        if not any(risk in unused for risk in pair):
            found[key] = legal.correlations["life"].between(*pair)
    return found


@functools.cache
def legal_calibration(name: str) -> Calibration:
    columns = regime(name).interest.columns
    row_type = ShiftedShock if "floor" in columns else RelativeShock
    rows = (row_type(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True))
    return Calibration(name, {key: each.value for key, each in legal_figures(name).items()}, tuple(rows))


REGIME_FIGURES = {
    (name, key): Input(
        f"{name}_{key}", FIGURES[key].label, FIGURES[key].kind, legal.value, "", legal.status or legal.source
    )
    for name in REGIMES
    for key, legal in legal_figures(name).items()
}
"""Each regime's figures as inputs, such as sii_mortality."""
