"""From the modules to the SCR, the MCR and the own funds. The workbook does the same in its own formulas."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsolv.insurer.case import Insurer
from xlsolv.insurer.exposures import Exposures
from xlsolv.insurer.inputs import ASSETS, LIABILITIES
from xlsolv.insurer.tree import BASES, Tree, scenarios_under
from xlsolv.markets.curves import discount_factors
from xlsolv.standard_formula import default, solvency
from xlsolv.standard_formula.regime import Regime
from xlsolv.standard_formula.risk_margin import regime_terms, risk_margin


@dataclass(frozen=True)
class Assessment(Exposures):
    """Adjustments are negative, as in the reporting templates."""

    @property
    def intangible(self) -> float:
        """QIS4 has no such module."""
        return (
            self.legal["intangible"] * self.insurer.balance_sheet.intangibles if self.legal.solvency_ii_rules else 0.0
        )

    def bscr(self, basis: str = "gross") -> float:
        return self.tree.charge(basis, "modules") + self.intangible

    @cached_property
    def operational_basis(self) -> tuple[float, float]:
        given, sheet = self.insurer.settings, self.insurer.balance_sheet
        life = solvency.Business(given.life_premiums, sheet.be_life + sheet.fdb, given.earlier_life_premiums)
        nonlife = solvency.Business(given.nonlife_premiums, sheet.be_nonlife, given.earlier_nonlife_premiums)
        health = solvency.Business(given.slt_premiums + given.nslt_premiums, sheet.be_slt + sheet.be_nslt)
        if self.legal.solvency_ii_rules:
            life = life._replace(premiums=life.premiums + given.slt_premiums, provisions=life.provisions + sheet.be_slt)
            nonlife = nonlife._replace(
                premiums=nonlife.premiums + given.nslt_premiums, provisions=nonlife.provisions + sheet.be_nslt
            )
            health = solvency.Business()
        return solvency.operational_basis(self.legal, life, nonlife, health)

    def _operational(self, bscr: float) -> float:
        return solvency.operational(
            self.legal, bscr, self.operational_basis, self.insurer.settings.unit_linked_expenses
        )

    def _absorbed(self, tree: Tree) -> float:
        sheet = self.insurer.balance_sheet
        gross, net = (tree.charge(basis, "modules") for basis in BASES)
        return solvency.absorbed_by_provisions(gross, net, sheet.fdb + sheet.unit_linked_fdb)

    @property
    def operational(self) -> float:
        return self._operational(self.bscr())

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
    def reference_scr(self) -> float:
        """Of Article 38's reference undertaking: no market risk, banks, intangibles or deferred taxes."""
        losses = {
            basis: {**each, **dict.fromkeys(scenarios_under("market"), 0.0)} for basis, each in self.tree.losses.items()
        }
        if self.legal.solvency_ii_rules:
            ceded = [row for row in self.insurer.counterparties if row.kind == "reinsurance"]
            reinsurers = Exposures(replace(self.insurer, assets=(), counterparties=ceded), self.legal).type1
            for each in losses.values():
                each["default_type1"] = default.type1(self.legal, list(reinsurers.values()))
        tree = replace(self.tree, losses=losses)
        bscr = tree.charge("gross", "modules")
        return bscr + self._operational(bscr) - self._absorbed(tree)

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
    def excess(self) -> float:
        """Of assets over liabilities."""
        assets, liabilities = (
            math.fsum(getattr(self.insurer.balance_sheet, name) for name in side) for side in (ASSETS, LIABILITIES)
        )
        return self.investments + assets - liabilities - self.liabilities_revalued - self.risk_margin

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
