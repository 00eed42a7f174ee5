"""The model's inputs. The defaults are Kochanski's single-premium case."""

from dataclasses import dataclass
from typing import Any

from xlsolv.inputs.declared import Declared, declare, inputs_of
from xlsolv.inputs.kinds import AMOUNT, CORRELATION, SHARE, Choice, Flag, Number, Text
from xlsolv.markets.inputs import first_smoothing_point_input, symmetric_adjustment_input, ufr_input
from xlsolv.mortality.death_rates import MortalityRow
from xlsolv.standard_formula.regime import REGIME

LONGEST_TERM = 122
MOST_PATHS = 10_000_000
_TABLE_2, _TABLE_3, _TABLE_7 = "Paper, Table 2", "Paper, Table 3", "Paper, Table 7"
_SECTION_3 = "Paper, section 3"
_RATE = Number(0, 0.5, "rate")
# Narrow enough that 0.5 typed for 0.5% is refused.
_MONTHLY_RATE, _FEE, _SHORT_RATE = (Number(0, most, "rate") for most in (0.02, 0.1, 0.3))
_MULTIPLE = Number(0, 10)
_YEAR = Number(1, LONGEST_TERM, "plain", whole=True)
_AGE = Number(0, 130, "plain", whole=True)


@dataclass(frozen=True)
class Assumptions(Declared):
    regime: str = declare("qis4", "Regime", REGIME)
    mass_lapse: str = declare(
        "immediate", "Mass lapse", Choice(("immediate", "first_year")), "", "first_year reproduces the paper"
    )
    paths: int = declare(200_000, "Paths", Number(4, MOST_PATHS, "count", whole=True), "", _TABLE_3)
    tolerance: float | None = declare(
        None,
        "Or stop at a standard error",
        Number(1e-6, 0.05, "rate"),
        "of SCR and PVFP",
        "paths is then the most",
        optional=True,
    )
    seed: int = declare(2010, "Seed", Number(0, 10**15, "plain", whole=True))
    control_variate: bool = declare(True, "Control variate", Flag(), "", "Same mean, as a rule far less error")
    single_equivalent: bool = declare(
        False, "Single equivalent scenario", Flag(), "", "Takes a second pass; paper, section 8"
    )

    short_rate: float = declare(0.04, "Short rate today", _SHORT_RATE, "a year", _TABLE_3)
    long_run_rate: float = declare(0.045, "Long-run short rate", _SHORT_RATE, "a year", _TABLE_3)
    mean_reversion: float = declare(0.3, "Speed of mean reversion", Number(0.0001, 10), "a year", _TABLE_3)
    rate_volatility: float = declare(0.025, "Volatility of the short rate", SHARE, "a year", _TABLE_3)
    fund_volatility: float = declare(0.2, "Volatility of equities", SHARE, "a year", _TABLE_3)
    correlation: float = declare(0.0, "Correlation of equities and rates", CORRELATION, "", _TABLE_3)
    unit_price: float = declare(
        100.0, "Unit price today", Number(0, 1e9, "money", excluding=(0,)), "", "Table 3; shows in the trace"
    )

    equity_share: float = declare(1.0, "Share in equities", SHARE, "of the fund", "The rest is cash")
    fund_fee: float = declare(0.015, "Fund manager's fee", _FEE, "a year", _TABLE_3)
    kickback_rate: float = declare(0.005, "Kickback to the insurer", _FEE, "a year", _TABLE_3)
    fund_floor: bool = declare(True, "Insurer bears uncovered charges", Flag(), "", "FALSE reproduces the paper")

    acquisition_charge: float = declare(0.06, "Acquisition charge", _RATE, "of all premiums", _TABLE_2)
    acquisition_years: int = declare(5, "Spread over, if regular", _YEAR, "years", _SECTION_3)
    fixed_charge: float = declare(4.0, "Fixed charge", AMOUNT, "a policy a month", _TABLE_2)
    lapse_fee_multiple: float = declare(1.0, "Multiple of the lapse fees", _MULTIPLE, "times the table")

    acquisition_expense: float = declare(0.06, "Acquisition expense", _RATE, "of all premiums", _TABLE_2)
    fixed_expense: float = declare(4.0, "Fixed expense today", AMOUNT, "a policy a month", _TABLE_2)
    expense_inflation: float = declare(0.02, "Its inflation", Number(-0.1, 0.5, "rate"), "a year", _TABLE_2)
    variable_expense: float = declare(0.0, "Variable expense", _MONTHLY_RATE, "of the fund a month", _TABLE_2)

    death_multiple: float = declare(1.1, "A multiple of the fund", Number(1, 10), "times the fund", _SECTION_3)
    death_premiums: str = declare("total", "Premiums", Choice(("total", "paid", "none")), "", _SECTION_3)
    death_sum: float = declare(0.0, "A fixed sum", AMOUNT, "a policy")

    risk_participation: float = declare(0.75, "Policyholders' share of risk profit", SHARE, "", _TABLE_2)
    expense_participation: float = declare(0.5, "Their share of expense profit", SHARE, "", _TABLE_2)

    mortality_factor: float = declare(0.6, "Expected mortality", Number(0, 5, "rate"), "of the table", _SECTION_3)
    lapse_multiple: float = declare(1.0, "Multiple of monthly lapse rates", _MULTIPLE, "times the table")
    dynamic_lapses: bool = declare(False, "Lapses follow the fund", Flag(), "", "Paper, section 6")
    dynamic_months: int = declare(12, "Looking back", Number(1, 120, "plain", whole=True), "months", _TABLE_7)
    dynamic_fall: float = declare(0.9, "When the unit price is below", Number(0, 1), "times its level", _TABLE_7)
    dynamic_high: float = declare(1.5, "lapses are multiplied by", _MULTIPLE, "", _TABLE_7)
    dynamic_rise: float = declare(1.5, "When the unit price is above", Number(1, 10), "times its level", _TABLE_7)
    dynamic_low: float = declare(0.5, "lapses are multiplied by", _MULTIPLE, "", _TABLE_7)

    symmetric_adjustment: float = symmetric_adjustment_input()
    ufr: float = ufr_input()
    first_smoothing_point: int = first_smoothing_point_input()

    sampling: str = declare("sobol", "Sampling", Choice(("sobol", "plain")), "", "plain: one set of random paths")


def _own(name: str) -> Any:
    """A column in which a model point may depart from the assumption of the same name."""
    shared = inputs_of(Assumptions)[name]
    return declare(None, shared.label, shared.kind, shared.unit, f"Blank: the input {name}", optional=True)


@dataclass(frozen=True)
class ModelPoint(Declared):
    """Like policies, which share their profit among themselves."""

    id: str = declare("A", "Name", Text())
    policies: float = declare(10_000, "Policies in force", Number(0, 1e9, "count"), "", _TABLE_2)
    sex: str = declare("male", "Sex", Choice(("male", "female"), {"m": "male", "f": "female"}), "", _TABLE_2)
    age: int = declare(30, "Age at issue", _AGE, "years", _TABLE_2)
    term: int = declare(30, "Term from issue", _YEAR, "years", _TABLE_2)
    premium_type: str = declare("single", "Premium type", Choice(("single", "regular")))
    premium: float = declare(100_000.0, "Premium", AMOUNT, "each payment", _TABLE_2)
    variable_charge: float = declare(0.0, "Variable charge", _MONTHLY_RATE, "of the fund a month", _TABLE_2)

    premium_frequency: int | None = declare(
        None, "Regular premiums", Number(1, 12, "plain", whole=True), "a year", "Blank: 12", optional=True
    )
    premium_term: float | None = declare(
        None,
        "Premium term from issue",
        Number(0, LONGEST_TERM, excluding=(0,)),
        "years",
        "Blank: the term",
        optional=True,
    )
    elapsed_months: int | None = declare(
        None, "Time in force", Number(0, None, "plain", whole=True), "months", "Blank: new", optional=True
    )
    fund_value: float | None = declare(
        None, "Fund today", AMOUNT, "a policy", "Before any premium due today", optional=True
    )
    maturity_guarantee: float | None = declare(
        None, "Guaranteed at maturity", AMOUNT, "a policy", "Blank: none", optional=True
    )

    equity_share: float | None = _own("equity_share")
    fund_fee: float | None = _own("fund_fee")
    kickback_rate: float | None = _own("kickback_rate")
    acquisition_charge: float | None = _own("acquisition_charge")
    fixed_charge: float | None = _own("fixed_charge")
    lapse_fee_multiple: float | None = _own("lapse_fee_multiple")
    acquisition_expense: float | None = _own("acquisition_expense")
    fixed_expense: float | None = _own("fixed_expense")
    variable_expense: float | None = _own("variable_expense")
    death_multiple: float | None = _own("death_multiple")
    death_premiums: str | None = _own("death_premiums")
    death_sum: float | None = _own("death_sum")
    risk_participation: float | None = _own("risk_participation")
    expense_participation: float | None = _own("expense_participation")
    mortality_factor: float | None = _own("mortality_factor")
    lapse_multiple: float | None = _own("lapse_multiple")

    can_be_paid_up: bool | None = declare(
        None, "May stop paying premiums", Flag(), "", "Blank: yes. For the mass lapse", optional=True
    )

    @property
    def months_left(self) -> int:
        return 12 * self.term - (self.elapsed_months or 0)

    @property
    def years_left(self) -> range:
        """The policy years still to run, the first being 0."""
        return range((self.elapsed_months or 0) // 12, self.term)


OWN_ASSUMPTIONS = tuple(name for name in inputs_of(ModelPoint) if name in inputs_of(Assumptions))


@dataclass(frozen=True)
class DeathRates(MortalityRow):
    """The tariff's."""


@dataclass(frozen=True)
class LapseRate(Declared):
    policy_year: int = declare(None, "Policy year", _YEAR)
    rate: float = declare(None, "Lapse rate", SHARE, "a year")


@dataclass(frozen=True)
class LapseFee(Declared):
    policy_year: int = declare(None, "Policy year", _YEAR)
    fee: float = declare(None, "Lapse fee", SHARE, "of the fund")
