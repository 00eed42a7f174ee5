"""The unit-linked model for one policy on one path: slow, plain, and in the money of each month.

It shares no code with the engine, which holds everything as present values and works from a schedule.
"""

import math
from types import SimpleNamespace

import numpy as np

from xlsolv.markets.scenarios import ScenarioGenerator, path_numbers


def scenario(case, path):
    """The model's discount factors, and equities' growth over that of cash, month by month."""
    first = path // 2
    block = ScenarioGenerator(case.market, case.assumptions.seed, case.months).block(first)
    ((group, lane),) = np.argwhere(path_numbers(first) == path)
    return block[:, group, 0, lane].tolist(), block[:, group, 1, lane].tolist()


def cir_bond(given, years):
    """The textbook form."""
    a, b, sigma = given.mean_reversion, given.long_run_rate, given.rate_volatility
    h = math.sqrt(a**2 + 2 * sigma**2)
    denominator = 2 * h + (a + h) * math.expm1(h * years)
    level = (2 * h * math.exp((a + h) * years / 2) / denominator) ** (2 * a * b / sigma**2)
    return level * math.exp(-2 * math.expm1(h * years) / denominator * given.short_rate)


def curve_price(case, years):
    if not case.curve:
        return cir_bond(case.assumptions, years)
    logs = [-row.maturity * math.log(1 + row.rate) for row in case.curve]
    return math.exp(np.interp(years, [0, *(row.maturity for row in case.curve)], [0, *logs]))


def stressed_price(case, years, stress):
    if not stress.startswith("interest"):
        return curve_price(case, years)
    rate, rows = curve_price(case, years) ** (-1 / years) - 1, case.calibration.interest_shocks
    up, down = (
        np.interp(years, [row.maturity for row in rows], [getattr(row, way) for row in rows]) for way in ("up", "down")
    )
    if stress == "interest_up":
        return (1 + rate + max(rate * up, 0.01 if case.assumptions.regime == "sii" else 0)) ** -years
    return (1 + rate - max(rate, 0) * down) ** -years


def in_year(rows, year, column):
    return getattr(rows[min(year, len(rows) - 1)], column)


def present_value_of_profits(case, point, market, stress="base", sharing=True):
    """Under qis4 or sii."""
    sii = case.assumptions.regime == "sii"
    own = {name: value for name, value in vars(point).items() if value is not None}
    p = SimpleNamespace(
        **{"elapsed_months": 0, "fund_value": 0, "maturity_guarantee": 0} | vars(case.assumptions) | own
    )
    paying = [0]
    if p.premium_type == "regular":
        paying = list(range(0, round(12 * (point.premium_term or p.term)), 12 // (point.premium_frequency or 12)))
    early = [month for month in paying if month < 12 * p.acquisition_years]
    instalment = p.premium * len(paying) / sum(curve_price(case, month / 12) for month in early)
    mass = 0.4 if sii else 0.3
    level, inflation = (1.1, p.expense_inflation + 0.01) if stress == "expense" else (1, p.expense_inflation)

    def death_benefit(fund, month):
        premiums = {"total": len(paying), "paid": sum(each <= month for each in paying), "none": 0}[p.death_premiums]
        return max(p.death_multiple * fund, p.premium * premiums, p.death_sum)

    alive, fund, risk, expense, profit, discount, prices = p.policies, p.fund_value, 0.0, 0.0, 0.0, 1.0, [1.0]
    for t, month in enumerate(range(p.elapsed_months, 12 * p.term)):
        year, price = month // 12, prices[-1]
        fee = in_year(case.lapse_fees, year, "fee") * p.lapse_fee_multiple
        fund += p.premium * (month in paying)
        if month in early:
            taken = min(p.acquisition_charge * instalment, fund if p.fund_floor else math.inf)
            fund -= taken
            expense += alive * (taken - p.acquisition_expense * instalment)
        if t == 0 and stress == "equity":
            price = 1 - p.equity_share * (0.39 + p.symmetric_adjustment if sii else 0.32)
            fund *= price
        if t == 0 and stress == "lapse_mass" and p.mass_lapse == "immediate":
            expense += mass * alive * fund * fee
            alive *= 1 - mass

        q = getattr(case.mortality[p.age + year], p.sex)
        charge, risk_premium = (
            p.fixed_charge + p.variable_charge * fund,
            (death_benefit(fund, month) - fund) * q / (12 - q),
        )
        if p.fund_floor:
            charge = min(charge, fund)
            risk_premium = min(risk_premium, fund - charge)
        fund = fund - charge - risk_premium
        years = (t + 1) / 12
        closing_discount = market[0][t] * stressed_price(case, years, stress) / cir_bond(p, years)
        cash, discount = discount / closing_discount, closing_discount
        growth = cash * (p.equity_share * market[1][t] + 1 - p.equity_share) * (1 - p.fund_fee) ** (1 / 12)
        fund *= growth
        prices.append(price * growth)
        risk = (risk + alive * risk_premium) * cash
        expense = (expense + alive * charge) * cash
        expense += alive * (
            fund * p.kickback_rate / 12
            - level * (p.fixed_expense * (1 + inflation) ** years + p.variable_expense * fund)
        )

        expected = q * p.mortality_factor * ((1.15 if sii else 1.1) if stress == "mortality" else 1)
        expected += 0.0015 * (stress == "catastrophe" and t < 12)
        deaths = alive * expected / 12 / (1 - expected * (month % 12) / 12)
        risk -= deaths * (death_benefit(fund, month) - fund)
        rate = (1 - (1 - in_year(case.lapse_rates, year, "rate")) ** (1 / 12)) * p.lapse_multiple
        rate *= {"lapse_up": 1.5, "lapse_down": 0.5}.get(stress, 1)
        if stress == "lapse_mass" and p.mass_lapse == "first_year" and t < 12:
            rate = 1 - (1 - mass) ** (1 / 12)
        if p.dynamic_lapses:
            performance = prices[-1] / prices[max(len(prices) - 13, 0)]
            rate *= 1.5 if performance < 0.9 else 0.5 if performance > 1.5 else 1
        lapses = (alive - deaths) * rate
        expense += lapses * fund * fee
        alive -= deaths + lapses

        if month % 12 == 11:
            bonus = sharing * (p.risk_participation * max(risk, 0) + p.expense_participation * max(expense, 0))
            fund += bonus / alive
            profit += discount * (risk + expense - bonus)
            risk = expense = 0.0
    return profit - discount * alive * max(p.maturity_guarantee - fund, 0) * (p.maturity_guarantee > 0)
