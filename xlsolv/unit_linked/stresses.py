"""The scenarios of the standard formula, and the projections that a run makes of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from xlsolv.numerics import Floats
from xlsolv.unit_linked.calibration import Calibration

SCENARIOS_BY_RISK = {
    "interest": ("interest_up", "interest_down"),
    "equity": ("equity",),
    "mortality": ("mortality",),
    "lapse": ("lapse_up", "lapse_down", "lapse_mass"),
    "expense": ("expense",),
    "catastrophe": ("catastrophe",),
}
RISKS = tuple(SCENARIOS_BY_RISK)
SCENARIOS = tuple(scenario for scenarios in SCENARIOS_BY_RISK.values() for scenario in scenarios)
_MOVING_THE_FUND = (*SCENARIOS_BY_RISK["interest"], *SCENARIOS_BY_RISK["equity"])
_ONLY_WHERE_THEY_HURT = ("mortality", "lapse_up", "lapse_down", "lapse_mass", "catastrophe")
"""Regulation 2015/35, Articles 137(2), 142(2), (3) and (6), and 143(2)."""

Stress: TypeAlias = Mapping[str, float | Floats]
"""The scenarios that happen together, each at a fraction of its full size, or at one per model point."""


@dataclass(frozen=True)
class Projection:
    """One pass over the policies. Without `sharing`, both participation rates are zero.

    With `only_where_it_hurts`, a model point that would gain keeps its value from the unstressed projection.
    """

    stress: Stress
    sharing: bool = True
    only_where_it_hurts: bool = False

    @property
    def has_plain_funds(self) -> bool:
        """Whether each policy's fund is as with no stress and no profit sharing."""
        return not self.sharing and not any(name in _MOVING_THE_FUND for name in self.stress)


def scenarios_of(calibration: Calibration) -> tuple[str, ...]:
    return tuple(each for each in SCENARIOS if each != "catastrophe" or each in calibration.figures)


def standard_projections(calibration: Calibration) -> dict[tuple[str, str], Projection]:
    """By ("net" or "gross", scenario). The net base comes first."""
    stresses: dict[str, Stress] = {"base": {}} | {each: {each: 1.0} for each in scenarios_of(calibration)}
    return {
        (basis, name): Projection(
            stress, basis == "net", calibration.solvency_ii_rules and name in _ONLY_WHERE_THEY_HURT
        )
        for name, stress in stresses.items()
        for basis in ("net", "gross")
    }
