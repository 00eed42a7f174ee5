"""Is the loss linear in each stress, and do market and lapse losses add up? (Paper, section 5.)"""

from dataclasses import dataclass

from xlsolv.inputs.progress import Progress, silent
from xlsolv.unit_linked.analyses.single_equivalent import value_together
from xlsolv.unit_linked.capital import aggregated
from xlsolv.unit_linked.stresses import RISKS
from xlsolv.unit_linked.valuation import Valuation

SIZES = tuple(step / 10 for step in range(11))
"""From no stress to the full one."""
_MARKET_AND_LAPSE = ("interest", "equity", "lapse")


@dataclass(frozen=True)
class Linearity:
    """Losses of net PVFP at each of `SIZES`; a gain is negative."""

    by_risk: dict[str, list[float]]
    apart: list[float]
    """The market and lapse losses, aggregated with their correlations."""
    together: list[float]
    """The loss when those stresses strike at once, each reduced by its diversification factor."""


def linearity(valuation: Valuation, progress: Progress = silent) -> Linearity:
    net, figures = valuation.capital.net, valuation.case.calibration

    def market_and_lapse(losses: dict[str, float]) -> tuple[float, dict[str, float]]:
        charges = {risk: max(losses[risk], 0.0) if risk in _MARKET_AND_LAPSE else 0.0 for risk in RISKS}
        totals, factors = aggregated(charges, net.scenarios["interest"], figures)
        return totals[-1], {net.scenarios[risk]: factors[risk] for risk in RISKS if charges[risk] > 0}

    risks = [risk for risk in RISKS if ("net", net.scenarios[risk]) in valuation.keys]
    full_stresses = [{net.scenarios[risk]: 1.0} for risk in risks] + [market_and_lapse(dict(net.charges))[1]]
    stresses = [
        ("net", {name: size * part for name, part in full.items()}) for full in full_stresses for size in SIZES[1:]
    ]
    pvfp, _ = value_together(valuation, [("net", {}), *stresses], "Linearity", progress)
    *alone, together = ([0.0, *row] for row in (pvfp[0] - pvfp[1:]).reshape(len(full_stresses), -1).tolist())
    by_risk = dict(zip(risks, alone, strict=True))
    apart = [market_and_lapse({risk: by_risk[risk][step] for risk in risks})[0] for step in range(len(SIZES))]
    return Linearity(by_risk, apart, together)
