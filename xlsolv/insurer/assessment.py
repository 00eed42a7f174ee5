"""From the modules to the SCR, the MCR and the own funds. The workbook does the same in its own formulas."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsolv.insurer.case import Insurer
from xlsolv.insurer.exposures import Exposures
from xlsolv.insurer.inputs import ASSETS, LIABILITIES
from xlsolv.insurer.parts import Parts, parts_of
from xlsolv.insurer.tree import BASES, SCENARIOS, Tree, scenarios_under
from xlsolv.markets.curves import discount_factors
from xlsolv.standard_formula import default, solvency
from xlsolv.standard_formula.regime import Regime
from xlsolv.standard_formula.risk_margin import regime_terms, risk_margin


@dataclass(frozen=True)
class Assessment(Exposures):
    """Adjustments are negative, as in the reporting templates."""

    @cached_property
    def parts(self) -> Parts:
        return parts_of(self.insurer)

    @property
    def intangible(self) -> float:
        """QIS4 has no such module."""
        return (
            self.legal["intangible"] * self.insurer.balance_sheet.intangibles if self.legal.solvency_ii_rules else 0.0
        )

    def bscr(self, basis: str = "gross") -> float:
        return self.tree.charge(basis, "modules") + self.intangible

    def _operational_basis(self, parts: Collection[str]) -> tuple[float, float]:
        given = self.insurer.settings
        chosen = {name: part for name, part in self.parts._asdict().items() if name in parts}

        def together(*names: str, earlier: float | None = None) -> solvency.Business:
            members = [chosen[name] for name in names if name in chosen]
            return solvency.Business(
                sum(each.premiums for each in members), sum(each.best_estimate for each in members), earlier
            )

        if not self.legal.solvency_ii_rules:
            return solvency.operational_basis(
                self.legal, together("life"), together("nonlife"), together("slt", "nslt")
            )
        life = together("life", "slt", earlier=given.earlier_life_premiums)
        nonlife = together("nonlife", "nslt", earlier=given.earlier_nonlife_premiums)
        return solvency.operational_basis(self.legal, life, nonlife, solvency.Business())

    @cached_property
    def operational_basis(self) -> tuple[float, float]:
        return self._operational_basis(Parts._fields)

    def _operational(self, bscr: float, parts: Collection[str]) -> float:
        expenses = self.insurer.settings.unit_linked_expenses if "unit_linked" in parts else 0.0
        return solvency.operational(self.legal, bscr, self._operational_basis(parts), expenses)

    def _absorbed(self, tree: Tree) -> float:
        sheet = self.insurer.balance_sheet
        gross, net = (tree.charge(basis, "modules") for basis in BASES)
        return solvency.absorbed_by_provisions(gross, net, sheet.fdb + sheet.unit_linked_fdb)

    @property
    def operational(self) -> float:
        return self._operational(self.bscr(), Parts._fields)

    @property
    def lac_tp(self) -> float:
        return 0.0 - self._absorbed(self.tree)

    @property
    def lac_dt(self) -> float:
        given, sheet = self.insurer.settings, self.insurer.balance_sheet
        limit = max(sheet.deferred_tax_liabilities - sheet.deferred_tax_assets, 0.0) + given.recoverable_tax
        return 0.0 - solvency.absorbed_by_taxes(self.bscr() + self.operational + self.lac_tp, given.tax_rate, limit)

    @cached_property
    def scr(self) -> float:
        return self.bscr() + self.operational + self.lac_tp + self.lac_dt + self.insurer.settings.capital_add_on

    @cached_property
    def _transferred(self) -> Tree:
        """The risks that Article 38 counts: no market risk, and no banks."""
        tree = self.tree.only(set(SCENARIOS) - set(scenarios_under("market")))
        if not self.legal.solvency_ii_rules:
            return tree
        ceded = [row for row in self.insurer.counterparties if row.kind == "reinsurance"]
        reinsurers = Exposures(replace(self.insurer, assets=(), counterparties=ceded), self.legal).type1
        type1 = {"default_type1": default.type1(self.legal, list(reinsurers.values()))}
        return replace(tree, losses={basis: {**each, **type1} for basis, each in tree.losses.items()})

    def _reference(self, tree: Tree, parts: Collection[str]) -> float:
        bscr = tree.charge("gross", "modules")
        return bscr + self._operational(bscr, parts) - self._absorbed(tree)

    @property
    def _is_composite(self) -> bool:
        """Health alone makes no life insurer: a non-life or health insurer may write SLT business."""
        parts, tree = self.parts, self.tree
        life = parts.life.is_written or parts.unit_linked.is_written or tree.charge("gross", "life")
        return bool(life and (parts.nonlife.is_written or parts.nslt.is_written or tree.charge("gross", "nonlife")))

    @cached_property
    def reference_scr(self) -> float:
        """Of Article 38's reference undertaking, which has no intangibles or deferred taxes.

        A composite has two, for life with SLT health and for the rest, and this is their sum (Article 38(1)(b)).
        The counterparties go to the one with the larger underwriting risk.
        """
        whole = self._transferred
        if not (self.legal.solvency_ii_rules and self._is_composite):
            return self._reference(whole, Parts._fields)
        of_life, of_default = {*scenarios_under("life"), *scenarios_under("slt")}, set(scenarios_under("default"))
        if not self.parts.nslt.is_written:
            of_life.add("health_catastrophe")
        of_nonlife = set(SCENARIOS) - of_life - of_default
        larger = max(of_nonlife, of_life, key=lambda kept: whole.only(kept).charge("gross", "modules"))
        sides = ((of_life, ("life", "unit_linked", "slt")), (of_nonlife, ("nonlife", "nslt")))
        return sum(
            self._reference(whole.only(kept | of_default if kept is larger else kept), parts) for kept, parts in sides
        )

    @cached_property
    def capital_years(self) -> float:
        """The discounted years for which today's reference SCR is held, after any taper."""
        shares = [1.0, *(row.share for row in self.insurer.run_off)]
        factors = discount_factors(self.basic_curve, np.arange(1.0, len(shares) + 1)).tolist()
        return risk_margin(shares, factors, 1.0, *regime_terms(self.legal)[1:])

    @property
    def risk_margin(self) -> float:
        return self.legal["cost_of_capital"] * self.reference_scr * self.capital_years

    @property
    def total_assets(self) -> float:
        return self.investments + math.fsum(getattr(self.insurer.balance_sheet, name) for name in ASSETS)

    @property
    def excess(self) -> float:
        """Of assets over liabilities."""
        liabilities = math.fsum(getattr(self.insurer.balance_sheet, name) for name in LIABILITIES)
        return self.total_assets - liabilities - self.liabilities_revalued - self.risk_margin

    @property
    def linear_mcr(self) -> tuple[float, float]:
        """Life, and non-life."""
        if not self.legal.solvency_ii_rules:
            return 0.0, 0.0
        life = (getattr(self.insurer.settings, f"mcr_{item}") for item in solvency.MCR_LIFE_ITEMS)
        return solvency.linear_mcr_life(self.legal, life), math.fsum(
            solvency.linear_mcr_nonlife(
                self.legal, line.segment, line.claims_provision + line.premium_provision, line.premium_written
            )
            for line in self.insurer.lines
        )

    @property
    def mcr(self) -> float:
        if "mcr" in self.tree.given:
            return self.tree.given["mcr"]
        return solvency.mcr(self.legal, sum(self.linear_mcr), self.scr, self.insurer.settings.mcr_absolute_floor)

    def eligible(self, for_mcr: bool = False) -> float:
        """We hold no limits on tiers for QIS4, so there all that is available counts."""
        sheet = self.insurer.balance_sheet
        tax_assets = max(sheet.deferred_tax_assets - sheet.deferred_tax_liabilities, 0.0)
        available = solvency.Tiers(
            self.excess - sheet.deductions - tax_assets,
            sheet.tier1_restricted,
            sheet.tier2_subordinated + (0.0 if for_mcr else sheet.tier2_ancillary),
            0.0 if for_mcr else sheet.tier3_subordinated + tax_assets,
        )
        if not self.legal.solvency_ii_rules:
            return sum(available)
        return sum(solvency.eligible(self.legal, available, self.mcr if for_mcr else self.scr, for_mcr))


def assess(insurer: Insurer, legal: Regime) -> Assessment:
    """Whatever is wrong with the inputs under this regime is refused here."""
    assessment = Assessment(insurer, legal)
    assessment.eligible()
    return assessment
