"""Endowments, and the annuities that some of them become. Arrays are [cohort, path], and amounts are per policy.

Premiums and benefits fall at the year's end. Once a cohort has matured, its lives are its annuitants.
"""

import numpy as np

from xlsolv.group.accounts import BestEstimate
from xlsolv.group.case import Case
from xlsolv.group.discounting import at_rate, on_curve
from xlsolv.group.lives import Lives, dying
from xlsolv.group.market import Market
from xlsolv.group.paper import YEARS
from xlsolv.group.scenarios import Scenarios
from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import kernel


@kernel
def _run_off(
    guarantee: Floats,
    forecast: Floats,
    premium: float,
    on_death: Floats,
    discount: Floats,
    account: Floats,
    cost: Floats,
) -> None:
    """(45): takes each account to its maturity, and adds the value of what is paid on the way to `cost`."""
    for cohort in range(account.shape[0]):
        for year in range(1, cohort + 2):
            paid = on_death[cohort, year]
            for path in range(account.shape[1]):
                cost[cohort, path] += paid * account[cohort, path] * discount[year, path]
                credited = max(guarantee[cohort, path], forecast[year - 1, path])
                account[cohort, path] = account[cohort, path] * (1 + credited) + premium


class Savings:
    def __init__(self, case: Case, scenarios: Scenarios, past_rates: Floats) -> None:
        """`past_rates` [year, path] are the participation rates up to the opening."""
        self._choices, self._figures = case.choices, case.figures
        figures, term, recovery = case.figures, case.figures.savings_term, case.figures.recovery_value
        self.lives = Lives(case, scenarios, "savings", term)
        self._pricing = 1 + figures.savings_mortality_loading
        self._reserved_on_death = recovery + figures.mortality_participation * (1 - recovery)
        shape = (term + YEARS, scenarios.paths)
        self.alive, self.guarantee, self.account, self.annuity, self._annuity_rate = np.zeros((5, *shape))
        self._price(slice(0, term), case.guarantees[term - 1 :: -1, None])
        self.alive[:term] = figures.policies * self.lives.opening_survivors()[:, None]
        for sold, rate in enumerate(past_rates[1 - term :], 1):
            self.account[:sold] *= 1 + np.maximum(self.guarantee[:sold], rate)
            self.account[:sold] += figures.savings_premium
        if case.choices.opening_accounts == "equal":
            self.account[:term] = (self.alive[:term] * self.account[:term]).mean(axis=0) / self.alive[:term]
        for row in case.cohorts:
            for held, own in ((self.alive, row.policies), (self.account, row.account)):
                if own is not None:
                    held[term - 1 - row.years_in_force] = own

    def _price(self, cohorts: slice, guarantee: Floats) -> None:
        self.guarantee[cohorts] = guarantee
        survival, growth = self.lives.survival(cohorts, self.lives.term, self._pricing), 1 + self.guarantee[cohorts]
        if self._choices.annuity_price == "as_printed":
            factor: Floats = (at_rate(survival, 1 / growth - 1) - 1) * growth**self.lives.term
        else:
            factor = self._annuity_factor(cohorts, survival)
        self._annuity_rate[cohorts] = self._figures.moneys_worth / factor  # (73)

    def _annuity_factor(self, cohorts: slice, survival: Floats) -> Floats:
        return at_rate(survival, self.guarantee[cohorts]) - 1

    def _survival(self, cohorts: slice, year: int, factor: float) -> Floats:
        return self.lives.survival(cohorts, self.lives.years_in_force(cohorts, year), factor)

    def annuity_reserve(self, annuitants: slice, year: int) -> Floats:
        """(43), prospectively."""
        survival = self._survival(annuitants, year, self._pricing)
        return self.annuity[annuitants] * self._annuity_factor(annuitants, survival)

    def book_reserves(self, year: int) -> Floats:
        """(42) and (43), of all the policies."""
        savers, annuitants = self.lives.in_force(year), slice(0, year)
        maturing = self._survival(savers, year, self._pricing).diagonal(1)[:, None]
        accounts = self.account[savers] * (maturing + self._reserved_on_death * (1 - maturing))
        annuities = self.alive[annuitants] * self.annuity_reserve(annuitants, year)
        return np.asarray((self.alive[savers] * accounts).sum(axis=0) + annuities.sum(axis=0))

    def exposed(self, year: int) -> slice:
        """The annuitants and savers of the year that ends at `year`."""
        return slice(0, year - 1 + self.lives.term)

    def remove_deaths(self, year: int) -> tuple[Floats, Floats]:
        """Gives the death benefits, and the profit from deaths beyond those priced for (39)."""
        everyone, savers = self.exposed(year), self.lives.in_force(year - 1)
        deaths = self.lives.deaths(everyone, year, self.alive[everyone])
        priced = self.alive[everyone] * (1 - self._survival(everyone, year - 1, self._pricing)[:, 1:2])
        paid = self._figures.recovery_value * self.account[savers]
        released = np.concatenate([self.annuity_reserve(slice(0, year - 1), year), self.account[savers] - paid])
        self.alive[everyone] -= deaths
        return (deaths[savers] * paid).sum(axis=0), (released * (deaths - priced)).sum(axis=0)

    def guaranteed_funds(self, year: int) -> Floats:
        """Of the savers who live to the end of `year`, before that year's bonus."""
        savers = self.lives.in_force(year - 1)
        accounts = self.account[savers] * (1 + self.guarantee[savers]) + self._figures.savings_premium
        return np.asarray(self.alive[savers] * accounts)

    def credit(self, year: int, rates: Floats) -> tuple[Floats, Floats]:
        """(36), at the `rates` of those exposed. Gives the premiums (54) and the annuities paid (56)."""
        savers, annuitants, figures = self.lives.in_force(year - 1), slice(0, year - 1), self._figures
        self.account[savers] = self.account[savers] * (1 + rates[savers]) + figures.savings_premium
        bonus = self.annuity_reserve(annuitants, year - 1) * (rates[annuitants] - self.guarantee[annuitants])
        premiums = self.alive[savers].sum(axis=0) * figures.savings_premium * (1 + figures.premium_loading)
        return premiums, (self.alive[annuitants] * (self.annuity[annuitants] + bonus)).sum(axis=0)

    def mature(self, year: int, final_bonus: Floats | float) -> Floats:
        """Gives the lump sums (55), and starts the others' annuities."""
        oldest, share = year - 1, self._figures.annuitisation_rate
        funds = self.account[oldest] * (1 + final_bonus)
        lump_sums = (1 - share) * self.alive[oldest] * funds
        self.annuity[oldest] = self._annuity_rate[oldest] * funds
        self.alive[oldest] *= share
        return np.asarray(lump_sums)

    def sell(self, year: int, guarantee: Floats) -> None:
        newest = year + self.lives.term - 1
        self._price(slice(newest, newest + 1), guarantee)
        self.alive[newest] = self._figures.policies

    def savers_value(self, year: int, forecast: Floats, discount: Floats, factor: float = 1.0) -> Floats:
        """(45) and (46), of whole cohorts, on `factor` times the expected death rates."""
        savers, figures = self.lives.in_force(year), self._figures
        survival = self._survival(savers, year, factor)
        ahead, to_run = np.arange(survival.shape[1]), np.arange(1, self.lives.term + 1)[:, None]
        premium = figures.savings_premium if self._choices.future_premiums else 0.0
        funds, cost = self.account[savers].copy(), np.zeros_like(self.account[savers])
        on_death = self._reserved_on_death * dying(survival)
        _run_off(self.guarantee[savers], forecast, premium, on_death, discount, funds, cost)
        at_maturity = survival.diagonal(1)[:, None] * discount[1 : self.lives.term + 1]
        if (share := figures.annuitisation_rate) and self._choices.annuity_valuation == "whole":
            annuities = self._annuity_rate[savers] * on_curve(survival * (ahead > to_run), discount)
            at_maturity = (1 - share) * at_maturity + share * annuities
        if premium:
            paying = survival * (ahead > 0) * (ahead <= to_run)
            cost -= premium * (1 + figures.premium_loading) * on_curve(paying, discount)
        return np.asarray(self.alive[savers] * (cost + funds * at_maturity))

    def _annuitants_value(self, year: int, discount: Floats, factor: float) -> Floats:
        annuitants = slice(0, year)
        if not self._figures.annuitisation_rate:
            return np.zeros_like(self.alive[annuitants])
        payments = self._survival(annuitants, year, factor)
        payments[:, : 1 if self._choices.annuity_valuation == "whole" else self.lives.term + 1] = 0
        return np.asarray(self.alive[annuitants] * self.annuity[annuitants] * on_curve(payments, discount))

    def best_estimates(self, market: Market, forecast: Floats, longevity: float) -> tuple[BestEstimate, BestEstimate]:
        """Of the savers and of the annuitants."""
        bases = ((market.discount, 1.0), (market.up, 1.0), (market.down, 1.0), (market.discount, 1 - longevity))
        return (
            BestEstimate(*(self.savers_value(market.year, forecast, *basis) for basis in bases)),
            BestEstimate(*(self._annuitants_value(market.year, *basis) for basis in bases)),
        )
