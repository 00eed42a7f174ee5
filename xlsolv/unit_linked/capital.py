"""From the PVFP of each scenario to the SCR (Kochanski, sections 2.2 and 2.4).

The workbook does the same in its own formulas, and checks that the two agree.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from xlsolv.numerics import Floats
from xlsolv.standard_formula.aggregation import aggregate, two_level_factors
from xlsolv.unit_linked.calibration import LIFE_RISKS, MARKET_RISKS, Calibration
from xlsolv.unit_linked.stresses import SCENARIOS_BY_RISK

Key: TypeAlias = tuple[str, str]
"""("net" or "gross", "base" or a scenario)."""


@dataclass(frozen=True)
class Tree:
    """The charges on one basis, by risk, and their aggregation."""

    scenarios: Mapping[str, str]
    """The scenario behind each charge."""
    charges: Mapping[str, float]
    market: float
    life: float
    total: float
    factors: Mapping[str, float]
    """The total's derivative by each charge: the paper's diversification reduction factors."""


@dataclass(frozen=True)
class Capital:
    gross: Tree
    net: Tree
    fdb: float
    adjustment: float
    operational: float
    weights: Mapping[Key, float]
    """The SCR less operational risk is the sum of these times the PVFPs."""

    def weights_of(self, keys: Sequence[Key]) -> Floats:
        return np.array([self.weights.get(key, 0.0) for key in keys])

    @property
    def scr(self) -> float:
        return self.gross.total - self.adjustment + self.operational

    @property
    def unhedgeable(self) -> float:
        """The SCR without market risk: that of Article 38's reference undertaking."""
        absorbed = max(min(self.gross.life - self.net.life, self.fdb), 0.0)
        return self.gross.life - absorbed + self.operational


def aggregated(
    charges: Mapping[str, float], interest: str, figures: Calibration
) -> tuple[list[float], dict[str, float]]:
    """(market, life, total) and the total's derivatives, `interest` being the scenario behind that charge."""

    def pair(name: str) -> list[list[float]]:
        return [[1.0, figures[name]], [figures[name], 1.0]]

    modules = [
        ([charges[risk] for risk in MARKET_RISKS], pair(f"corr_{interest}_equity")),
        ([charges[risk] for risk in LIFE_RISKS], figures.life_matrix),
    ]
    totals, between = [aggregate(*module) for module in modules], pair("corr_market_life")
    factors = dict(zip((*MARKET_RISKS, *LIFE_RISKS), two_level_factors(modules, between), strict=True))
    return [*totals, aggregate(totals, between)], factors


def _loss(pvfp: Mapping[Key, float], basis: str, scenario: str) -> float:
    base = pvfp[basis, "base"]
    return max(base - pvfp.get((basis, scenario), base), 0.0)


def _worst(pvfp: Mapping[Key, float], basis: str, candidates: Sequence[str], figures: Calibration) -> str:
    """Of equal losses the first counts, as on the sheets."""
    if figures.solvency_ii_rules:  # The net losses, if there are any, choose for both: Articles 142(7) and 165(2).
        basis = "net" if any(_loss(pvfp, "net", each) for each in candidates) else "gross"
    return max(candidates, key=lambda scenario: _loss(pvfp, basis, scenario))


def _tree(pvfp: Mapping[Key, float], basis: str, figures: Calibration) -> Tree:
    scenarios = {risk: _worst(pvfp, basis, candidates, figures) for risk, candidates in SCENARIOS_BY_RISK.items()}
    charges = {risk: _loss(pvfp, basis, scenario) for risk, scenario in scenarios.items()}
    (market, life, total), factors = aggregated(charges, scenarios["interest"], figures)
    return Tree(scenarios, charges, market, life, total, factors)


def capital(pvfp: Mapping[Key, float], first_year_expenses: float, figures: Calibration) -> Capital:
    gross, net = _tree(pvfp, "gross", figures), _tree(pvfp, "net", figures)
    fdb = pvfp["gross", "base"] - pvfp["net", "base"]
    adjustment = min(gross.total - net.total, fdb)
    weights: defaultdict[Key, float] = defaultdict(float)
    basis, tree = "gross", gross
    if figures.solvency_ii_rules and adjustment < 0:  # Article 206(1)
        adjustment = 0.0
    elif fdb < gross.total - net.total:
        weights.update({("gross", "base"): -1.0, ("net", "base"): 1.0})
    else:
        basis, tree = "net", net
    for risk, charge in tree.charges.items():
        if charge > 0:
            weights[basis, "base"] += tree.factors[risk]
            weights[basis, tree.scenarios[risk]] -= tree.factors[risk]
    return Capital(gross, net, fdb, adjustment, figures["op_ul_expense"] * first_year_expenses, dict(weights))
