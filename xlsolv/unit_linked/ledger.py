"""What the kernel writes down about one projection: every movement, summed over periods of its choice."""

from enum import IntEnum
from typing import NamedTuple

from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import inlined
from xlsolv.numerics.lanes import Lanes, add


class Item(IntEnum):
    """For all the policies together, in the money of the day, unless said otherwise."""

    # At the start of the period, just after the premium
    OPENING_POLICIES = 0
    INVESTED = 1
    INVESTED_WITH_GUARANTEE = 2
    CAPITAL_AT_RISK = 3
    # Movements of the fund
    PREMIUMS = 4
    ACQUISITION_CHARGES = 5
    CHARGES = 6
    RISK_PREMIUMS = 7
    INVESTMENT_RETURN = 8
    FUND_FEES = 9
    RELEASED_ON_DEATH = 10
    SURRENDERS = 11
    LAPSE_FEES = 12
    BONUS = 13
    RELEASED_AT_MATURITY = 14
    # The insurer's other income and outgo
    KICKBACKS = 15
    ACQUISITION_EXPENSES = 16
    EXPENSES = 17
    DEATH_STRAIN = 18
    GUARANTEE_COST = 19
    PROFIT = 20
    # Counts
    DEATHS = 21
    LAPSES = 22
    LAPSE_RATES = 23
    """Each month's lapse rate times the policies in force today."""
    # Present values
    PROFIT_TODAY = 24
    AT_STAKE_TODAY = 25
    """The insurer's income and outgo, each counted as positive: what the risk margin runs off with."""
    EXCESS_RETURN_TODAY = 26
    """What the funds earned above cash. Its expectation is zero, so it is the luck of these paths."""
    # At the end of the period
    CLOSING_FUND = 27
    # What LAPSE_RATES would be at a rate of 1
    POLICY_MONTHS = 28


class Month(NamedTuple):
    """One month of all the policies. Amounts are present values."""

    opening_discount: Lanes
    discount: Lanes
    in_force: Lanes
    invested: Lanes
    capital_at_risk: Lanes
    premiums: Lanes
    acquisition_charges: Lanes
    acquisition_expenses: Lanes
    charges: Lanes
    risk_premiums: Lanes
    grown: Lanes
    fund_fees: Lanes
    kickbacks: Lanes
    expenses: Lanes
    deaths: Lanes
    released_on_death: Lanes
    death_strain: Lanes
    lapses: Lanes
    surrenders: Lanes
    lapse_fees: Lanes


@inlined
def _post(page: Floats, item: Item, amount: Lanes) -> None:
    add(page, (item.value,), amount)


@inlined
def post_opening(page: Floats, month: Month, guaranteed: bool) -> None:
    invested = month.invested / month.opening_discount
    _post(page, Item.OPENING_POLICIES, month.in_force)
    _post(page, Item.INVESTED, invested)
    _post(page, Item.INVESTED_WITH_GUARANTEE, invested * guaranteed)
    _post(page, Item.CAPITAL_AT_RISK, month.capital_at_risk / month.opening_discount)


@inlined
def post_month(page: Floats, month: Month, policies_today: Lanes, lapse_rate: Lanes) -> None:
    at_start, at_end = 1.0 / month.opening_discount, 1.0 / month.discount
    after_charges = month.invested - month.charges - month.risk_premiums
    income = month.charges + month.risk_premiums + month.kickbacks + month.lapse_fees
    _post(page, Item.PREMIUMS, month.premiums * at_start)
    _post(page, Item.ACQUISITION_CHARGES, month.acquisition_charges * at_start)
    _post(page, Item.ACQUISITION_EXPENSES, month.acquisition_expenses * at_start)
    _post(page, Item.CHARGES, month.charges * at_start)
    _post(page, Item.RISK_PREMIUMS, month.risk_premiums * at_start)
    _post(page, Item.INVESTMENT_RETURN, month.grown * at_end - after_charges * at_start)
    _post(page, Item.EXCESS_RETURN_TODAY, month.grown - after_charges)
    _post(page, Item.FUND_FEES, month.fund_fees * at_end)
    _post(page, Item.KICKBACKS, month.kickbacks * at_end)
    _post(page, Item.EXPENSES, month.expenses * at_end)
    _post(page, Item.RELEASED_ON_DEATH, month.released_on_death * at_end)
    _post(page, Item.DEATH_STRAIN, month.death_strain * at_end)
    _post(page, Item.SURRENDERS, month.surrenders * at_end)
    _post(page, Item.LAPSE_FEES, month.lapse_fees * at_end)
    _post(page, Item.DEATHS, month.deaths)
    _post(page, Item.LAPSES, month.lapses)
    _post(page, Item.LAPSE_RATES, policies_today * lapse_rate)
    _post(page, Item.POLICY_MONTHS, policies_today)
    _post(page, Item.AT_STAKE_TODAY, income + month.expenses + month.death_strain)


@inlined
def post_year_end(page: Floats, discount: Lanes, bonus: Lanes, profit: Lanes) -> None:
    _post(page, Item.BONUS, bonus / discount)
    _post(page, Item.PROFIT, profit / discount)
    _post(page, Item.PROFIT_TODAY, profit)


@inlined
def post_maturity(page: Floats, discount: Lanes, fund: Lanes, guarantee_cost: Lanes) -> None:
    _post(page, Item.RELEASED_AT_MATURITY, fund / discount)
    _post(page, Item.GUARANTEE_COST, guarantee_cost / discount)
    _post(page, Item.PROFIT, 0.0 - guarantee_cost / discount)
    _post(page, Item.PROFIT_TODAY, 0.0 - guarantee_cost)
    _post(page, Item.AT_STAKE_TODAY, guarantee_cost)


@inlined
def paid_in_less_paid_out(month: Month) -> Lanes:
    """This month's part of the leakage test. Kickbacks come out of the fund manager's fee."""
    benefits = month.released_on_death + month.death_strain + month.surrenders
    costs = month.acquisition_expenses + month.expenses + month.fund_fees - month.kickbacks
    return month.premiums - benefits - costs
