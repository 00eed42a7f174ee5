"""What the kernel writes down about one projection: every movement, summed over periods of its choice."""

from enum import IntEnum
from typing import Any, NamedTuple

from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.compiled import inlined
from xlsolv.numerics.lanes import Lanes, add, load
from xlsolv.unit_linked.month import Month, Terms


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
    LAPSE_RATES = 22
    """Each month's lapse rate times the policies in force today."""
    # Present values
    PROFIT_TODAY = 23
    AT_STAKE_TODAY = 24
    """The insurer's income and outgo, each counted as positive."""
    EXCESS_RETURN_TODAY = 25
    """What the funds earned above cash. Its expectation is zero, so it is the luck of these paths."""
    # At the end of the period
    CLOSING_FUND = 26
    # What LAPSE_RATES would be at a rate of 1
    POLICY_MONTHS = 27
    # The present value of CLOSING_FUND
    CLOSING_FUND_TODAY = 28


class Books(NamedTuple):
    pages: Floats  # [period, Item, lane]
    periods: Integers  # the page for each month
    counted: Floats  # [group, lane]: 1 for a path of the run, and 0 for a spare lane
    leakage: Floats  # [first_group + group, lane]: what is paid in, less what is paid out and the profits
    first_group: int


@inlined
def _post(page: Floats, item: Item, amount: Lanes) -> None:
    add(page, (item.value,), amount)


@inlined
def _post_paid_in(books: Books, group: int, amount: Lanes) -> None:
    add(books.leakage, (books.first_group + group,), load(books.counted, (group,)) * amount)


@inlined
def _ends_period(books: Books, t: int, policy: Any) -> bool:
    """The last one ends with the maturity, which leaves no fund."""
    return bool(t + 1 < policy.months and books.periods[t + 1] != books.periods[t])


@inlined
def post_premium(books: Books, t: int, group: int, due: Any, in_force: Lanes, discount: Lanes, charge: Lanes) -> None:
    page, payers = books.pages[books.periods[t]], in_force * load(books.counted, (group,))
    _post(page, Item.PREMIUMS, payers * due.premium)
    _post(page, Item.ACQUISITION_CHARGES, payers * charge / discount)
    _post(page, Item.ACQUISITION_EXPENSES, payers * due.acquisition_expense)
    _post_paid_in(books, group, in_force * (due.premium - due.acquisition_expense) * discount)


@inlined
def post_month(books: Books, t: int, group: int, policy: Any, terms: Terms, month: Month) -> None:
    page, counted, fund = books.pages[books.periods[t]], load(books.counted, (group,)), month.closing_fund
    at_start, at_end = month.in_force * counted / month.opening_discount, counted / month.discount
    if t == 0 or books.periods[t - 1] != books.periods[t]:
        _post(page, Item.OPENING_POLICIES, month.in_force * counted)
        _post(page, Item.INVESTED, at_start * month.opening_fund)
        _post(page, Item.INVESTED_WITH_GUARANTEE, at_start * month.opening_fund * (policy.maturity_guarantee > 0))
        _post(page, Item.CAPITAL_AT_RISK, at_start * month.at_risk)
    if _ends_period(books, t, policy):
        survivors = month.in_force - month.deaths - month.lapses
        _post(page, Item.CLOSING_FUND, survivors * at_end * fund)
        _post(page, Item.CLOSING_FUND_TODAY, survivors * counted * fund)

    invested = month.opening_fund - month.charge - month.risk_premium
    grown = month.in_force * (invested + month.excess_return)
    fund_fees, kickbacks = (1.0 - terms.left_after_fee) * grown, month.in_force * terms.kickback * fund
    expenses = month.in_force * terms.fixed_expense * month.discount + month.in_force * terms.variable_expense * fund
    released, strain = month.deaths * fund, month.deaths * month.death_strain
    surrenders, lapse_fees = month.lapses * (1.0 - terms.lapse_fee) * fund, month.lapses * terms.lapse_fee * fund
    income = month.in_force * (month.charge + month.risk_premium) + kickbacks + lapse_fees
    _post(page, Item.CHARGES, at_start * month.charge)
    _post(page, Item.RISK_PREMIUMS, at_start * month.risk_premium)
    _post(page, Item.INVESTMENT_RETURN, at_end * grown - at_start * invested)
    _post(page, Item.FUND_FEES, at_end * fund_fees)
    _post(page, Item.KICKBACKS, at_end * kickbacks)
    _post(page, Item.EXPENSES, at_end * expenses)
    _post(page, Item.RELEASED_ON_DEATH, at_end * released)
    _post(page, Item.DEATH_STRAIN, at_end * strain)
    _post(page, Item.SURRENDERS, at_end * surrenders)
    _post(page, Item.LAPSE_FEES, at_end * lapse_fees)
    _post(page, Item.DEATHS, month.deaths * counted)
    _post(page, Item.LAPSE_RATES, policy.policies * month.lapse_rate * counted)
    _post(page, Item.POLICY_MONTHS, policy.policies * counted)
    _post(page, Item.EXCESS_RETURN_TODAY, month.in_force * counted * month.excess_return)
    _post(page, Item.AT_STAKE_TODAY, counted * (income + expenses + strain))
    # Kickbacks come out of the fund manager's fee.
    _post_paid_in(books, group, kickbacks - fund_fees - expenses - released - strain - surrenders)


@inlined
def _post_profit(books: Books, t: int, group: int, discount: Lanes, profit: Lanes) -> None:
    page, counted = books.pages[books.periods[t]], load(books.counted, (group,))
    _post(page, Item.PROFIT, counted * profit / discount)
    _post(page, Item.PROFIT_TODAY, counted * profit)
    _post_paid_in(books, group, 0.0 - profit)


@inlined
def post_year_end(books: Books, t: int, group: int, policy: Any, discount: Lanes, bonus: Lanes, profit: Lanes) -> None:
    page, paid = books.pages[books.periods[t]], load(books.counted, (group,)) * bonus / discount
    _post(page, Item.BONUS, paid)
    if _ends_period(books, t, policy):
        _post(page, Item.CLOSING_FUND, paid)
        _post(page, Item.CLOSING_FUND_TODAY, paid * discount)
    _post_profit(books, t, group, discount, profit)


@inlined
def post_maturity(books: Books, group: int, policy: Any, discount: Lanes, funds: Lanes, guarantee_cost: Lanes) -> None:
    page, counted = books.pages[books.periods[policy.months - 1]], load(books.counted, (group,))
    _post(page, Item.RELEASED_AT_MATURITY, counted * funds / discount)
    _post(page, Item.GUARANTEE_COST, counted * guarantee_cost / discount)
    _post(page, Item.AT_STAKE_TODAY, counted * guarantee_cost)
    _post_profit(books, policy.months - 1, group, discount, 0.0 - guarantee_cost)
    _post_paid_in(books, group, policy.policies * policy.fund_value - funds - guarantee_cost)
