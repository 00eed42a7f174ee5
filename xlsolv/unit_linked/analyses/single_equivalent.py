"""The single equivalent scenario: every stress at once, each reduced by its factor (paper, section 8)."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlsolv.numerics import Floats
from xlsolv.progress import Progress, silent
from xlsolv.unit_linked.simulation import Projector, simulate
from xlsolv.unit_linked.stresses import Projection, Stress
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


def single_equivalent(valuation: Valuation, progress: Progress = silent) -> SingleEquivalent:
    gross = valuation.capital.gross
    # A risk with no charge stays out: its scenario is a gain, which the standard formula does not count.
    sizes = {gross.scenarios[risk]: factor for risk, factor in gross.factors.items() if gross.charges[risk] > 0}
    bases = ("net", "gross")
    stressed = [Projection(combined_stress(valuation, basis, sizes), basis == "net") for basis in bases]
    outcome = simulate(Projector(valuation.case, [Projection({}), *stressed], None), "Single equivalent", progress)
    return SingleEquivalent(
        dict(zip(bases, outcome.pvfp.mean[1:].tolist(), strict=True)),
        dict(zip(bases, outcome.sources[1:], strict=True)),
    )
