"""What happens to a policy in one month, on a group of paths at once.

Every amount is held as its present value on the path. An account that earns the short rate then needs no
interest, and the fund grows only by its return in excess of cash. `fund` is per policy.

The policies in force are one plain number unless lapses depend on the path. Each product therefore multiplies
what may be plain numbers first, and the compiler does that part once for all the paths.
"""

from typing import Any, NamedTuple

from xlsolv.numerics.compiled import inlined
from xlsolv.numerics.lanes import Lanes, everywhere, maximum, where


class Terms(NamedTuple):
    """One month of the schedule, as values that the compiler can keep in registers."""

    floor: float
    fixed_charge: float
    variable_charge: float
    death_multiple: float
    least_death_benefit: float
    tariff: float
    equity_share: float
    left_after_fee: float
    curve_shift: float
    kickback: float
    fixed_expense: float
    variable_expense: float
    death_rate: float
    lapse_rate: float
    lapse_fee: float


class Month(NamedTuple):
    """Amounts are for one policy."""

    opening_discount: Lanes
    discount: Lanes
    in_force: Lanes
    deaths: Lanes
    lapses: Lanes
    lapse_rate: Lanes
    opening_fund: Lanes
    """Just after the premium."""
    at_risk: Lanes
    charge: Lanes
    risk_premium: Lanes
    excess_return: Lanes
    closing_fund: Lanes
    death_strain: Lanes


class Accounts(NamedTuple):
    """Profit by source: this policy year's so far, or the insurer's from all the years before."""

    risk: Lanes
    charges_less_expenses: Lanes
    lapse_fees: Lanes
    kickbacks: Lanes


@inlined
def terms_of(policy: Any, month: Any, floor: float) -> Terms:
    return Terms(
        floor,
        policy.fixed_charge,
        policy.variable_charge,
        policy.death_multiple,
        month.least_death_benefit,
        month.tariff,
        policy.equity_share,
        policy.left_after_fee,
        month.curve_shift,
        policy.kickback,
        month.fixed_expense,
        policy.variable_expense,
        month.death_rate,
        month.lapse_rate,
        month.lapse_fee,
    )


@inlined
def expense_result(accounts: Accounts) -> Lanes:
    return accounts.charges_less_expenses + accounts.lapse_fees + accounts.kickbacks


@inlined
def _sum_at_risk(terms: Terms, fund: Lanes, discount: Lanes) -> Lanes:
    return maximum((terms.death_multiple - 1.0) * fund, terms.least_death_benefit * discount - fund)


@inlined
def deduct(fund: Lanes, due: Lanes, floor: float) -> tuple[Lanes, Lanes]:
    """The fund afterwards, and what could be collected. A `floor` of minus infinity lets the fund go negative."""
    left = maximum(fund - due, floor)
    return left, fund - left


@inlined
def project_month(terms: Terms, opening: tuple[Lanes, Lanes, Lanes], market: tuple[Lanes, Lanes, Lanes]) -> Month:
    """From just after the premium to just after the lapses."""
    in_force, fund, opening_discount = opening
    excess_rate, discount, lapse_rate = market
    at_risk = _sum_at_risk(terms, fund, opening_discount)
    left, charge = deduct(fund, terms.fixed_charge * opening_discount + terms.variable_charge * fund, terms.floor)
    invested, risk_premium = deduct(left, at_risk * terms.tariff, terms.floor)
    excess_return = invested * excess_rate
    closing = (invested + excess_return) * terms.left_after_fee
    deaths = in_force * terms.death_rate
    return Month(
        opening_discount=opening_discount,
        discount=discount,
        in_force=in_force,
        deaths=deaths,
        lapses=(in_force - deaths) * lapse_rate,
        lapse_rate=lapse_rate,
        opening_fund=fund,
        at_risk=at_risk,
        charge=charge,
        risk_premium=risk_premium,
        excess_return=excess_return,
        closing_fund=closing,
        death_strain=_sum_at_risk(terms, closing, discount),
    )


@inlined
def credit(year: Accounts, month: Month, terms: Terms) -> Accounts:
    in_force, fund = month.in_force, month.closing_fund
    charges = year.charges_less_expenses + in_force * month.charge
    return Accounts(
        year.risk + in_force * month.risk_premium - month.deaths * month.death_strain,
        charges - in_force * terms.fixed_expense * month.discount - in_force * terms.variable_expense * fund,
        year.lapse_fees + month.lapses * terms.lapse_fee * fund,
        year.kickbacks + in_force * terms.kickback * fund,
    )


@inlined
def share_profit(
    policy: Any, sharing: bool, survivors: Lanes, year: Accounts, kept: Accounts
) -> tuple[Lanes, Accounts]:
    """The survivors' bonus, and all that the insurer has kept. A loss is the insurer's alone."""
    shared, expense = where(everywhere(survivors) > 1e-200, 1.0 * sharing, 0.0), expense_result(year)
    of_risk = where(year.risk > 0.0, policy.risk_participation * shared, 0.0)
    of_expense = where(expense > 0.0, policy.expense_participation * shared, 0.0)
    return of_risk * year.risk + of_expense * expense, Accounts(
        kept.risk + (1.0 - of_risk) * year.risk,
        kept.charges_less_expenses + (1.0 - of_expense) * year.charges_less_expenses,
        kept.lapse_fees + (1.0 - of_expense) * year.lapse_fees,
        kept.kickbacks + (1.0 - of_expense) * year.kickbacks,
    )
