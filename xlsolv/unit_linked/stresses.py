"""The scenarios of the standard formula, and the projections that a run makes of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from xlsolv.numerics import Floats
from xlsolv.unit_linked.calibration import SOLVENCY_II_RISKS, Calibration

SCENARIOS_BY_RISK = {
    "interest": ("interest_up", "interest_down"),
    "equity": ("equity",),
    "mortality": ("mortality",),
    "longevity": ("longevity",),
    "lapse": ("lapse_up", "lapse_down", "lapse_mass"),
    "expense": ("expense",),
    "catastrophe": ("catastrophe",),
}
RISKS = tuple(SCENARIOS_BY_RISK)
SCENARIOS = tuple(scenario for scenarios in SCENARIOS_BY_RISK.values() for scenario in scenarios)
MARKET_SCENARIOS = (*SCENARIOS_BY_RISK["interest"], *SCENARIOS_BY_RISK["equity"])
COHORT, PAID_UP = "cohort", "paid_up"
"""In a `Stress`: the share of the policies that is projected, and that they pay no premium after today's."""
_ONLY_WHERE_THEY_HURT = ("mortality", "longevity", "lapse_up", "lapse_down", "lapse_mass", "catastrophe")
"""Regulation 2015/35, Articles 137(2), 138(2), 142(2), (3) and (6), and 143(2)."""

Stress: TypeAlias = Mapping[str, float | Floats]
"""The scenarios that happen together, each at a fraction of its full size, or at one per model point."""


@dataclass(frozen=True)
class Projection:
    """One pass over the policies. Without `sharing`, both participation rates are zero.

    With `only_where_it_hurts`, a model point that would gain keeps its value from the unstressed projection.
    With `or_paid_up`, its policies go paid-up in place of a mass surrender, if that costs more (Article 1(14)).
    """

    stress: Stress
    sharing: bool = True
    only_where_it_hurts: bool = False
    or_paid_up: bool = False

    @property
    def has_plain_funds(self) -> bool:
        """Whether each policy's fund is as with no stress and no profit sharing, and every policy is there."""
        return not self.sharing and not any(name in self.stress for name in (*MARKET_SCENARIOS, COHORT, PAID_UP))


def scenarios_of(calibration: Calibration) -> tuple[str, ...]:
    return tuple(each for each in SCENARIOS if each not in SOLVENCY_II_RISKS or each in calibration.figures)


def standard_projections(calibration: Calibration) -> dict[tuple[str, str], Projection]:
    """By ("net" or "gross", scenario). The net base comes first."""
    stresses: dict[str, Stress] = {"base": {}} | {each: {each: 1.0} for each in scenarios_of(calibration)}
    solvency_ii = calibration.solvency_ii_rules
    return {
        (basis, name): Projection(
            stress, basis == "net", solvency_ii and name in _ONLY_WHERE_THEY_HURT, solvency_ii and name == "lapse_mass"
        )
        for name, stress in stresses.items()
        for basis in ("net", "gross")
    }
