"""The rows of an insurer's lists. Each can say what is wrong with it as a whole, as (column, message)."""

from collections.abc import Iterator
from dataclasses import dataclass

from xlsolv.declared import Declared, declare
from xlsolv.insurer.tree import SCENARIOS
from xlsolv.kinds import AMOUNT, SIGNED_AMOUNT, Choice, Currency, Number, Text
from xlsolv.standard_formula.market import BONDS, EQUITIES, STEP
from xlsolv.standard_formula.regime import REGIME
from xlsolv.standard_formula.underwriting import ANY_SEGMENT, FACTOR

Faults = Iterator[tuple[str, str]]
EQUITY = "equity_"
TYPE_1 = ("reinsurance", "bank", "other_type1")


@dataclass(frozen=True)
class Asset(Declared):
    id: str = declare(None, "Name", Text())
    kind: str = declare(None, "Kind", Choice((*BONDS, *(EQUITY + each for each in EQUITIES), "property")))
    issuer: str = declare(None, "Issuer's group, or the building", Text())
    value: float = declare(None, "Market value", AMOUNT)
    step: str | None = declare(None, "Credit quality step", STEP, "", "For bonds, 0 to 6 or unrated", optional=True)
    duration: float | None = declare(None, "Modified duration", Number(0, 200), "years", "For bonds", optional=True)
    currency: str | None = declare(None, "Currency", Currency(), "", "Blank: the workbook's", optional=True)

    def faults(self) -> Faults:
        if self.kind in BONDS and self.kind != "government_bond":
            if self.step is None:
                yield "step", 'step is blank for a bond; enter 0 to 6, or "unrated".'
            if self.duration is None:
                yield "duration", "duration is blank for a bond; enter its modified duration."


@dataclass(frozen=True)
class Counterparty(Declared):
    id: str = declare(None, "Group", Text(), "", "Rows with one name are one exposure")
    kind: str = declare(None, "Kind", Choice((*TYPE_1, "overdue", "other_type2")))
    exposure: float = declare(None, "Recoverables, balance or loss given default", AMOUNT)
    step: str | None = declare(None, "Credit quality step", STEP, "", "For type 1, 0 to 6 or unrated", optional=True)
    mitigation: float | None = declare(
        None, "Risk-mitigating effect", AMOUNT, "", "For reinsurance; Art. 196", optional=True
    )
    collateral: float | None = declare(None, "Collateral, times its factor F", AMOUNT, "", "Blank: none", optional=True)
    solvency_ratio: float | None = declare(
        None, "Solvency ratio", Number(0, 20, "rate"), "", "For an unrated insurer", optional=True
    )

    def faults(self) -> Faults:
        if self.kind in TYPE_1 and self.step is None:
            yield "step", f'step is blank for {self.kind}; enter 0 to 6, or "unrated".'
        if (self.kind == "reinsurance") != (self.mitigation is not None):
            yield "mitigation", "mitigation belongs to reinsurance, and only to that; fill it there, if only with 0."
        if self.solvency_ratio is not None and self.step != "unrated":
            yield "solvency_ratio", 'solvency_ratio counts only where step is "unrated"; empty one of them.'


@dataclass(frozen=True)
class Line(Declared):
    """Net of reinsurance."""

    segment: str = declare(None, "Segment", ANY_SEGMENT)
    premium_next: float = declare(None, "Premiums to be earned next year", AMOUNT)
    premium_last: float = declare(None, "Earned last year", AMOUNT)
    premium_later: float = declare(None, "Later premiums that count", AMOUNT, "Art. 116(3)")
    claims_provision: float = declare(None, "Best estimate of claims", AMOUNT)
    premium_provision: float = declare(None, "Premium provision", SIGNED_AMOUNT, "for the MCR")
    premium_written: float = declare(None, "Written last year", SIGNED_AMOUNT, "for the MCR")
    future_profit: float = declare(None, "Profit lost if all profitable policies lapsed", AMOUNT)
    geographic_div: float | None = declare(None, "DIV of Annex III", FACTOR, "", "Blank: 1", optional=True)
    np_factor: float | None = declare(None, "Non-proportional factor", FACTOR, "", "Blank: Art. 117(3)", optional=True)


@dataclass(frozen=True)
class Stressed(Declared):
    """Own funds from your own model of some business, before and after one stress."""

    id: str = declare(None, "Business", Text())
    scenario: str = declare(None, "Scenario", Choice(SCENARIOS))
    before: float = declare(None, "Own funds before", SIGNED_AMOUNT)
    after: float = declare(None, "After, with bonuses unchanged", SIGNED_AMOUNT)
    after_net: float | None = declare(
        None, "After bonuses respond", SIGNED_AMOUNT, "", "Blank: the same", optional=True
    )
    regime: str | None = declare(None, "Regime", REGIME, "", "Blank: any with no row of its own", optional=True)


@dataclass(frozen=True)
class CashFlow(Declared):
    time: float = declare(None, "Time", Number(0, 200), "years")
    assets: float = declare(None, "Received", SIGNED_AMOUNT)
    liabilities: float = declare(None, "Paid", SIGNED_AMOUNT)


@dataclass(frozen=True)
class ForeignLiability(Declared):
    currency: str = declare(None, "Currency", Currency())
    value: float = declare(None, "Liabilities, less assets not listed", SIGNED_AMOUNT)


@dataclass(frozen=True)
class RunOff(Declared):
    year: int = declare(None, "After", Number(1, 149, "plain", whole=True), "years")
    share: float = declare(None, "SCR still needed", Number(0, 5, "rate"), "of today's")
