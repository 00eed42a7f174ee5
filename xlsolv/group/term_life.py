"""Term life. Premiums are paid in advance, and a balance sheet is drawn up just after them."""

import numpy as np

from xlsolv.group.accounts import BestEstimate
from xlsolv.group.case import Case
from xlsolv.group.discounting import at_rate, on_curve
from xlsolv.group.lives import Lives, dying
from xlsolv.group.market import Market
from xlsolv.group.paper import YEARS
from xlsolv.group.scenarios import Scenarios
from xlsolv.inputs.errors import InputError, Problem
from xlsolv.numerics import Floats, Integers

_MOST_POLICIES = 1e15


class TermLife:
    """Arrays are [cohort, path]. As many policies are sold each year as make the opening book reserve `reserve`."""

    def __init__(self, case: Case, scenarios: Scenarios, reserve: float) -> None:
        self._figures, term = case.figures, case.figures.term_life_term
        self.lives = Lives(case, scenarios, "term", term)
        self._pricing = 1 + case.figures.term_mortality_loading
        self.alive, self.guarantee, self.death_benefit = np.zeros((3, term + YEARS, scenarios.paths))
        self._price(slice(0, term), case.guarantees[term - 1 :: -1, None])
        survivors = self.lives.opening_survivors()
        per_policy_sold = float(survivors @ self._reserve(0)[:, 0])
        if not per_policy_sold * _MOST_POLICIES > reserve:
            message = (
                f"term_share is {case.figures.term_share:g}, but with this mortality and term the policies build up "
                "no reserve to size them by; enter 0, or lengthen term_life_term."
            )
            raise InputError(Problem(message, "term_share"))
        self.sold = reserve / per_policy_sold
        self.alive[:term] = self.sold * survivors[:, None]

    def _payments(self, cohorts: slice, after: Integers, factor: float) -> tuple[Floats, Floats]:
        """The chances that the death benefit is paid, and that a premium after today's is."""
        term = self.lives.term
        survival = self.lives.survival(cohorts, after, factor)[:, : term + 1]
        ahead, to_run = np.arange(term + 1), term - after[:, None]
        return dying(survival) * (ahead <= to_run), survival * (ahead > 0) * (ahead < to_run)

    def _at_guarantee(self, cohorts: slice, after: Integers) -> tuple[Floats, Floats]:
        payments = self._payments(cohorts, after, self._pricing)
        deaths, premiums = (at_rate(each, self.guarantee[cohorts]) for each in payments)
        return deaths, self._figures.term_premium * (1 + premiums)

    def _price(self, cohorts: slice, guarantee: Floats) -> None:
        """(74), by the equivalence principle."""
        self.guarantee[cohorts] = guarantee
        deaths, premiums = self._at_guarantee(cohorts, np.zeros(cohorts.stop - cohorts.start, dtype=np.int64))
        self.death_benefit[cohorts] = premiums / deaths

    def reserve_before_premium(self, year: int) -> Floats:
        """(44), per policy."""
        cohorts = self.lives.in_force(year)
        deaths, premiums = self._at_guarantee(cohorts, self.lives.years_in_force(cohorts, year))
        return np.asarray(self.death_benefit[cohorts] * deaths - premiums)

    def _reserve(self, year: int) -> Floats:
        return self.reserve_before_premium(year) + self._figures.term_premium

    def book_reserves(self, year: int) -> Floats:
        return np.asarray((self.alive[self.lives.in_force(year)] * self._reserve(year)).sum(axis=0))

    def advance(self, year: int, guarantee: Floats) -> tuple[Floats, Floats]:
        """Gives the premiums (54), the new cohort's among them, and the death benefits (57)."""
        exposed, figures = self.lives.in_force(year - 1), self._figures
        deaths = self.lives.deaths(exposed, year, self.alive[exposed])
        self.alive[exposed] -= deaths
        self._price(slice(exposed.stop, exposed.stop + 1), guarantee)
        self.alive[exposed.stop] = self.sold
        premiums = self.alive[self.lives.in_force(year)].sum(axis=0) * figures.term_premium
        return premiums * (1 + figures.premium_loading), (deaths * self.death_benefit[exposed]).sum(axis=0)

    def best_estimate(self, market: Market, mortality: float) -> BestEstimate:
        """(47)."""
        cohorts = self.lives.in_force(market.year)
        after = self.lives.years_in_force(cohorts, market.year)
        expected, stressed = (self._payments(cohorts, after, factor) for factor in (1.0, 1 + mortality))

        def value(payments: tuple[Floats, Floats], discount: Floats) -> Floats:
            deaths, premiums = (on_curve(each, discount) for each in payments)
            per_policy = self.death_benefit[cohorts] * deaths - self._figures.term_premium * premiums
            return np.asarray(self.alive[cohorts] * per_policy)

        base, up, down = (value(expected, curve) for curve in (market.discount, market.up, market.down))
        return BestEstimate(base, up, down, value(stressed, market.discount))
