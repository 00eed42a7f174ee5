"""The Solvency I margin for unit-linked business (Directive 2002/83/EC, Article 28(7))."""

from dataclasses import dataclass

from xlsolv.inputs.declared import Declared, declare
from xlsolv.inputs.kinds import SHARE
from xlsolv.numerics import Floats
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.valuation import Valuation

_ARTICLE = "Directive 2002/83/EC, Art. 28(7)"


@dataclass(frozen=True)
class SolvencyOneFactors(Declared):
    solvency1_fund: float = declare(0.01, "Funds with no maturity guarantee", SHARE, "of the fund", _ARTICLE)
    solvency1_guaranteed: float = declare(0.04, "Funds with one", SHARE, "of the fund", _ARTICLE)
    solvency1_at_risk: float = declare(0.003, "Capital at risk", SHARE, "of it", _ARTICLE)


def solvency_one(valuation: Valuation, factors: SolvencyOneFactors) -> tuple[Floats, Floats]:
    """The expected margin at the start of each year: on the funds, and on the capital at risk."""
    guaranteed = valuation.yearly(Item.INVESTED_WITH_GUARANTEE)
    plain = valuation.yearly(Item.INVESTED) - guaranteed
    on_funds = factors.solvency1_fund * plain + factors.solvency1_guaranteed * guaranteed
    return on_funds, factors.solvency1_at_risk * valuation.yearly(Item.CAPITAL_AT_RISK)
