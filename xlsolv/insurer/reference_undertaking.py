"""The SCR of Article 38's reference undertaking, today and as the business runs off."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

from xlsolv.insurer.exposures import Exposures
from xlsolv.insurer.lists import is_imported
from xlsolv.insurer.operational import operational_basis
from xlsolv.insurer.parts import Parts, parts_of
from xlsolv.insurer.tree import BASES, SCENARIOS, Tree, scenarios_under
from xlsolv.standard_formula import default, solvency


def _transferred(exposures: Exposures) -> Tree:
    """No market risk, and no banks."""
    tree, legal = exposures.tree.only(set(SCENARIOS) - set(scenarios_under("market"))), exposures.legal
    if not legal.solvency_ii_rules:
        return tree
    ceded = [row for row in exposures.insurer.counterparties if row.kind == "reinsurance"]
    reinsurers = Exposures(replace(exposures.insurer, assets=(), counterparties=ceded), legal).type1
    type1 = {"default_type1": default.type1(legal, list(reinsurers.values()))}
    return replace(tree, losses={basis: {**each, **type1} for basis, each in tree.losses.items()})


@dataclass(frozen=True)
class ReferenceUndertaking:
    """It has no intangibles or deferred taxes.

    A composite has two, for life with SLT health and for the rest, and the SCR is their sum (Article 38(1)(b)).
    The counterparties go to the one with the larger underwriting risk.
    """

    exposures: Exposures

    @cached_property
    def _parts(self) -> Parts:
        return parts_of(self.exposures.insurer)

    @cached_property
    def _today(self) -> Tree:
        return _transferred(self.exposures)

    @cached_property
    def _without_imported(self) -> Tree:
        insurer = self.exposures.insurer
        own = [row for row in insurer.stresses if not is_imported(row)]
        return _transferred(Exposures(replace(insurer, stresses=own, assets=()), self.exposures.legal))

    @cached_property
    def _sides(self) -> list[tuple[Collection[str], Collection[str]]]:
        """The scenarios and the parts of each undertaking. Health alone makes no life insurer."""
        parts, whole = self._parts, self._today
        life = parts.life.is_written or parts.unit_linked.is_written or whole.charge("gross", "life")
        nonlife = parts.nonlife.is_written or parts.nslt.is_written or whole.charge("gross", "nonlife")
        if not (self.exposures.legal.solvency_ii_rules and life and nonlife):
            return [(SCENARIOS, Parts._fields)]
        of_life, of_default = {*scenarios_under("life"), *scenarios_under("slt")}, set(scenarios_under("default"))
        if not parts.nslt.is_written:
            of_life.add("health_catastrophe")
        of_nonlife = set(SCENARIOS) - of_life - of_default
        larger = max(of_nonlife, of_life, key=lambda kept: whole.only(kept).charge("gross", "modules"))
        sides = ((of_life, ("life", "unit_linked", "slt")), (of_nonlife, ("nonlife", "nslt")))
        return [(kept | of_default if kept is larger else kept, names) for kept, names in sides]

    def _scr(self, whole: Tree, other: float, linked: float) -> float:
        """`linked` and `other` are the shares that are left of the unit-linked business and of the rest."""
        insurer, legal, total = self.exposures.insurer, self.exposures.legal, 0.0
        benefits = other * insurer.balance_sheet.fdb + linked * insurer.balance_sheet.unit_linked_fdb
        for scenarios, names in self._sides:
            tree = whole if len(self._sides) == 1 else whole.only(scenarios)
            gross, net = (tree.charge(basis, "modules") for basis in BASES)
            by_premiums, by_provisions = operational_basis(insurer, legal, names)
            expenses = linked * insurer.settings.unit_linked_expenses * ("unit_linked" in names)
            total += gross + solvency.operational(legal, gross, (other * by_premiums, other * by_provisions), expenses)
            total -= solvency.absorbed_by_provisions(gross, net, benefits)
        return total

    @cached_property
    def scr(self) -> float:
        return self._scr(self._today, 1.0, 1.0)

    def _later_scr(self, other: float, linked: float) -> float:
        today, own = self._today, self._without_imported.losses
        losses = {
            basis: {name: other * own[basis][name] + linked * (loss - own[basis][name]) for name, loss in each.items()}
            for basis, each in today.losses.items()
        }
        given = {name: other * charge for name, charge in today.given.items()}
        return self._scr(replace(today, losses=losses, given=given), other, linked)

    def later_shares(self) -> Iterator[float]:
        """Of today's SCR, after each year. Imported unit-linked business runs off by its own pattern."""
        insurer = self.exposures.insurer
        others = [row.share for row in insurer.run_off]
        if not (insurer.has_imported_run_off and self.scr):
            yield from others
            return
        for other, linked in zip_longest(others, [row.share for row in insurer.unit_linked_run_off], fillvalue=0.0):
            yield self._later_scr(other, linked) / self.scr
