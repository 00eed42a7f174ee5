"""The projection of one model point, month by month, on a group of paths at once.

Every amount is held as its present value on the path. An account that earns the short rate then needs no
interest, and the fund grows only by its return in excess of cash. `fund` is per policy.
"""

from enum import IntEnum
from typing import Any, NamedTuple

from xlsolv.markets.scenarios import Series
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.compiled import inlined, kernel
from xlsolv.numerics.lanes import Lanes, add, any_lane, everywhere, load, maximum, minimum, store, where
from xlsolv.unit_linked import ledger
from xlsolv.unit_linked.ledger import Item, Month
from xlsolv.unit_linked.schedule import Records


class Source(IntEnum):
    """PVFP is risk + expense + guarantee. Lapse fees and kickbacks are parts of the expense result."""

    RISK = 0
    EXPENSE = 1
    LAPSE_FEES = 2
    KICKBACKS = 3
    GUARANTEE = 4


class Rules(NamedTuple):
    fund_floor: bool
    dynamic_lapses: bool
    look_back: int
    fall: float
    high_multiplier: float
    rise: float
    low_multiplier: float


class Outputs(NamedTuple):
    """What the kernel adds to. The last axis is always the lane; only projection 0 is recorded in detail."""

    pvfp: Floats  # [model point, projection, group of pairs]
    sources: Floats  # [model point, projection, Source]
    path_pvfp: Floats  # [group of paths]
    leakage: Floats  # [group of pairs]
    ledger: Floats  # [period, Item]
    unit_prices: Floats  # [month]: working space for dynamic lapses


class _Accounts(NamedTuple):
    """Profit by source: this policy year's so far, or the insurer's from all the years before."""

    risk: Lanes
    expense: Lanes
    lapse_fees: Lanes
    kickbacks: Lanes


@inlined
def _empty_accounts() -> _Accounts:
    zero = everywhere(0.0)
    return _Accounts(zero, zero, zero, zero)


@inlined
def _sum_at_risk(policy: Any, terms: Any, fund: Lanes, discount: Lanes) -> Lanes:
    return maximum(policy.death_multiple * fund, terms.least_death_benefit * discount) - fund


@inlined
def _pay_premium(terms: Any, fund: Lanes, discount: Lanes, floored: bool) -> tuple[Lanes, Lanes]:
    """The fund after the premium, and the acquisition charge that it could bear."""
    fund += terms.premium * discount
    charge = terms.acquisition_charge * discount
    if floored:
        charge = minimum(charge, fund)
    return fund - charge, charge


@inlined
def _deduct(fund: Lanes, charge: Lanes, risk_premium: Lanes, floored: bool) -> tuple[Lanes, Lanes, Lanes]:
    """The fund after both deductions, and what is collected of each. A short fund pays them pro rata."""
    due = charge + risk_premium
    if floored and any_lane(due > fund):
        covered = where(due > fund, fund / due, 1.0)
        return maximum(fund - due, 0.0), charge * covered, risk_premium * covered
    return fund - due, charge, risk_premium


@inlined
def _lapse_multiplier(rules: Rules, unit_prices: Floats, month: int, price: Lanes) -> Lanes:
    store(unit_prices, (month + 1,), price)
    earlier = load(unit_prices, (max(0, month + 1 - rules.look_back),))
    after_fall = where(price < rules.fall * earlier, rules.high_multiplier, 1.0)
    return where(price > rules.rise * earlier, rules.low_multiplier, after_fall)


@inlined
def _project_month(
    policy: Any, terms: Any, floored: bool, opening: tuple[Lanes, Lanes, Lanes], market: tuple[Lanes, Lanes, Lanes],
    acquisition_charges: Lanes, premium_payers: Lanes,
) -> tuple[Month, Lanes]:  # fmt: skip
    """From just after the premium to just after the lapses. Gives the month, and the fund at its end."""
    in_force, fund, opening_discount = opening
    growth, discount, lapse_rate = market
    at_risk = _sum_at_risk(policy, terms, fund, opening_discount)
    charge = policy.fixed_charge * opening_discount + policy.variable_charge * fund
    after_charges, charge, risk_premium = _deduct(fund, charge, at_risk * terms.tariff, floored)

    grown = after_charges * growth
    closing = grown * policy.left_after_fee
    deaths = in_force * terms.death_rate
    lapses = (in_force - deaths) * lapse_rate
    lapse_fees = lapses * closing * terms.lapse_fee
    month = Month(
        opening_discount=opening_discount,
        discount=discount,
        in_force=in_force,
        invested=in_force * fund,
        capital_at_risk=in_force * at_risk,
        premiums=premium_payers * opening_discount * terms.premium,
        acquisition_charges=acquisition_charges,
        acquisition_expenses=premium_payers * opening_discount * terms.acquisition_expense,
        charges=in_force * charge,
        risk_premiums=in_force * risk_premium,
        grown=in_force * grown,
        fund_fees=in_force * (grown - closing),
        kickbacks=in_force * closing * policy.kickback,
        expenses=in_force * (terms.fixed_expense * discount + policy.variable_expense * closing),
        deaths=deaths,
        released_on_death=deaths * closing,
        death_strain=deaths * _sum_at_risk(policy, terms, closing, discount),
        lapses=lapses,
        surrenders=lapses * closing - lapse_fees,
        lapse_fees=lapse_fees,
    )
    return month, closing


@inlined
def _credit(year: _Accounts, month: Month) -> _Accounts:
    income = month.charges + month.kickbacks + month.lapse_fees
    return _Accounts(
        year.risk + (month.risk_premiums - month.death_strain),
        year.expense + (income - month.expenses),
        year.lapse_fees + month.lapse_fees,
        year.kickbacks + month.kickbacks,
    )


@inlined
def _share_profit(
    policy: Any, sharing: bool, survivors: Lanes, year: _Accounts, kept: _Accounts
) -> tuple[Lanes, _Accounts]:
    """The survivors' bonus, and all that the insurer has kept. A loss is the insurer's alone."""
    shared = where(survivors > 1e-200, 1.0 * sharing, 0.0)
    of_risk = where(year.risk > 0.0, policy.risk_participation * shared, 0.0)
    of_expense = where(year.expense > 0.0, policy.expense_participation * shared, 0.0)
    return of_risk * year.risk + of_expense * year.expense, _Accounts(
        kept.risk + (1.0 - of_risk) * year.risk,
        kept.expense + (1.0 - of_expense) * year.expense,
        kept.lapse_fees + (1.0 - of_expense) * year.lapse_fees,
        kept.kickbacks + (1.0 - of_expense) * year.kickbacks,
    )


@inlined
def _project(
    policy: Any, months: Records, rules: Rules, sharing: bool, scenarios: Floats, counted: Lanes,
    recording: bool, periods: Integers, out: Outputs,
) -> tuple[_Accounts, Lanes, Lanes]:  # fmt: skip
    """Gives the insurer's profits, the guarantee's cost and, when recording, what is paid in less paid out."""
    in_force, fund = counted * policy.policies, everywhere(policy.fund_value)
    discount, unit_price = everywhere(1.0), everywhere(1.0 - policy.equity_share * policy.equity_fall)
    store(out.unit_prices, (0,), 1.0)
    year, kept = _empty_accounts(), _empty_accounts()
    balance = in_force * fund
    to_anniversary = 12 - policy.elapsed_months % 12

    for t in range(policy.months):
        terms, payers, acquisition = months[t], in_force, everywhere(0.0)
        if terms.premium > 0:
            fund, charge = _pay_premium(terms, fund, discount, rules.fund_floor)
            acquisition = in_force * charge
            margin = acquisition - in_force * discount * terms.acquisition_expense
            year = _Accounts(year.risk, year.expense + margin, year.lapse_fees, year.kickbacks)
        if t == 0:
            fund *= unit_price
            fees = in_force * policy.mass_lapse * fund * terms.lapse_fee
            year = _Accounts(year.risk, year.expense + fees, fees, year.kickbacks)
            in_force *= 1.0 - policy.mass_lapse

        opening = (in_force, fund, discount)
        growth = policy.equity_share * load(scenarios, (t, Series.EXCESS_GROWTH.value)) + (1 - policy.equity_share)
        discount = load(scenarios, (t, Series.DISCOUNT.value)) * terms.curve_shift
        lapse_rate = everywhere(terms.lapse_rate)
        if rules.dynamic_lapses:
            unit_price *= growth * policy.left_after_fee
            multiplier = _lapse_multiplier(rules, out.unit_prices, t, unit_price / discount)
            lapse_rate = minimum(lapse_rate * multiplier, 1.0)
        month, fund = _project_month(
            policy, terms, rules.fund_floor, opening, (growth, discount, lapse_rate), acquisition, payers
        )
        in_force = in_force - month.deaths - month.lapses
        year = _credit(year, month)

        to_anniversary -= 1
        if to_anniversary == 0:
            bonus, kept = _share_profit(policy, sharing, in_force, year, kept)
            fund += where(bonus > 0.0, bonus / in_force, 0.0)
            if recording:
                ledger.post_year_end(out.ledger[periods[t]], discount, bonus, year.risk + year.expense - bonus)
            year, to_anniversary = _empty_accounts(), 12
        if recording:
            page = out.ledger[periods[t]]
            if t == 0 or periods[t - 1] != periods[t]:
                ledger.post_opening(page, month, policy.maturity_guarantee > 0)
            ledger.post_month(page, month, counted * policy.policies, lapse_rate)
            if t + 1 < policy.months and periods[t + 1] != periods[t]:
                add(page, (Item.CLOSING_FUND.value,), in_force * fund / discount)
            balance += ledger.paid_in_less_paid_out(month)

    guarantee_cost = everywhere(0.0)
    if policy.maturity_guarantee > 0:
        guarantee_cost = in_force * maximum(policy.maturity_guarantee * discount - fund, 0.0)
    if recording:
        ledger.post_maturity(out.ledger[periods[policy.months - 1]], discount, in_force * fund, guarantee_cost)
    return kept, guarantee_cost, balance - in_force * fund - guarantee_cost


@inlined
def _add_sources(sources: Floats, kept: _Accounts, guarantee_cost: Lanes) -> None:
    add(sources, (Source.RISK.value,), kept.risk)
    add(sources, (Source.EXPENSE.value,), kept.expense)
    add(sources, (Source.LAPSE_FEES.value,), kept.lapse_fees)
    add(sources, (Source.KICKBACKS.value,), kept.kickbacks)
    add(sources, (Source.GUARANTEE.value,), 0.0 - guarantee_cost)


@kernel
def project_block(
    policies: Records, months: Records, projections: Integers, rules: Rules, periods: Integers,
    block: Floats, counted: Floats, first_group: int, out: Outputs,
) -> None:  # fmt: skip
    """Every projection, a row of (stress, sharing), of every model point on one block of scenarios.

    `counted[group, lane]` is 1 for a path of the run and 0 for a spare lane. `periods[point, month]` is the
    page of the ledger for that month. `first_group` places the block's paths in the outputs.
    """
    for point in range(policies.shape[0]):
        for index in range(projections.shape[0]):
            stress, sharing = projections[index, 0], projections[index, 1] != 0
            policy, terms = policies[point, stress], months[point, stress]
            for group in range(block.shape[0]):
                weight, pairs = load(counted, (group,)), (first_group + group) // 2
                # Two calls, so that the compiler makes a copy of the loop with no ledger in it.
                if index == 0:
                    kept, cost, balance = _project(
                        policy, terms, rules, sharing, block[group], weight, True, periods[point], out
                    )
                    add(out.path_pvfp, (first_group + group,), kept.risk + kept.expense - cost)
                    add(out.leakage, (pairs,), balance - (kept.risk + kept.expense - cost))
                else:
                    kept, cost, _ = _project(
                        policy, terms, rules, sharing, block[group], weight, False, periods[point], out
                    )
                add(out.pvfp, (point, index, pairs), kept.risk + kept.expense - cost)
                _add_sources(out.sources[point, index], kept, cost)
