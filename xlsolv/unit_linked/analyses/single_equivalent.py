"""The single equivalent scenario: every stress at once, each reduced by its factor (paper, section 8)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from xlsolv.inputs.progress import Progress, silent
from xlsolv.numerics import Floats
from xlsolv.unit_linked.simulation import Projector, simulate
from xlsolv.unit_linked.stresses import COHORT, PAID_UP, Projection, Stress
from xlsolv.unit_linked.valuation import Valuation


@dataclass(frozen=True)
class SingleEquivalent:
    """By basis, "net" or "gross": the PVFP after the combined stress, and its parts by `Source`."""

    pvfp: Mapping[str, float]
    sources: Mapping[str, Floats]


def combined_stress(valuation: Valuation, basis: str, sizes: Mapping[str, float]) -> Stress:
    """The scenarios together, at these sizes, sparing the model points that each spared on its own."""
    stress: dict[str, float | Floats] = {}
    for scenario, size in sizes.items():
        if (basis, scenario) in valuation.keys:
            spared = valuation.outcome.spared[:, valuation.keys.index((basis, scenario))]
            stress[scenario] = size * ~spared if spared.any() else size
    return stress


def _cohorts(valuation: Valuation, basis: str, sizes: Mapping[str, float]) -> list[Stress]:
    """The stress of those who go on paying, and of any who go paid-up."""
    stress = dict(combined_stress(valuation, basis, sizes))
    stopping = valuation.outcome.paid_up[:, valuation.keys.index((basis, "lapse_mass"))]
    if "lapse_mass" not in stress or not stopping.any():
        return [stress]
    share = valuation.case.calibration["mass_lapse"] * stress["lapse_mass"] * stopping
    stress["lapse_mass"] = stress["lapse_mass"] * ~stopping
    return [stress | {COHORT: 1 - share}, stress | {COHORT: share, PAID_UP: 1.0}]


def value_together(
    valuation: Valuation, stresses: Sequence[tuple[str, Mapping[str, float]]], stage: str, progress: Progress
) -> tuple[Floats, Floats]:
    """The PVFP and its sources for each (basis, sizes of the scenarios that strike together).

    Each scenario does to a model point what it did on its own: it spares it, or makes it surrender or go paid-up.
    """
    parts = [
        [Projection(cohort, basis == "net") for cohort in _cohorts(valuation, basis, sizes)]
        for basis, sizes in stresses
    ]
    outcome = simulate(Projector(valuation.case, [each for part in parts for each in part], None), stage, progress)
    firsts = np.cumsum([0, *map(len, parts[:-1])])
    return np.add.reduceat(outcome.pvfp.mean, firsts), np.add.reduceat(outcome.sources, firsts)


def single_equivalent(valuation: Valuation, progress: Progress = silent) -> SingleEquivalent:
    gross = valuation.capital.gross
    # A risk with no charge stays out: its scenario is a gain, which the standard formula does not count.
    sizes = {gross.scenarios[risk]: factor for risk, factor in gross.factors.items() if gross.charges[risk] > 0}
    bases = ("net", "gross")
    pvfp, sources = value_together(valuation, [(basis, sizes) for basis in bases], "Single equivalent", progress)
    return SingleEquivalent(dict(zip(bases, pvfp.tolist(), strict=True)), dict(zip(bases, sources, strict=True)))
