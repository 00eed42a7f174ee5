"""(11) to (22): the mortality of one line of business, expected and as it turns out.

Cohorts are numbered from the oldest at the opening, so those in force after `year` are `year` to `year + term - 1`,
with 1 to `term` years to run.
"""

import numpy as np

from xlsolv.group.case import Case
from xlsolv.group.paper import LIMITING_AGE, YEARS, YOUNGEST_AGE
from xlsolv.group.scenarios import Scenarios, generator
from xlsolv.numerics import Floats, Integers


def dying(survival: Floats) -> Floats:
    """From the chance of being alive after so many years, that of dying in the year which then ends."""
    chances = np.zeros_like(survival)
    chances[:, 1:] = survival[:, :-1] - survival[:, 1:]
    return chances


class Lives:
    """`line` is "savings", whose policyholders live longer than the population, or "term"."""

    def __init__(self, case: Case, scenarios: Scenarios, line: str, term: int) -> None:
        self._case, self._scenarios, self._selected, self.term = case, scenarios, line == "savings", term
        self._random = generator(case, scenarios.block, line)
        self._issued = np.arange(1 - term, YEARS + 1)
        self._lifetime = LIMITING_AGE - case.figures.entry_age
        policy_years = np.arange(self._lifetime)[None, :]
        years = self._issued[:, None] + policy_years + 1
        noise = case.figures.selection_volatility**2 / 2  # What lognormal noise adds to the mean.
        self._expected = self._death_rates(policy_years, years, case.figures.mortality_drift * years, noise)

    def _death_rates(
        self, policy_years: Integers, years: Integers | int, index: Floats, noise: Floats | float
    ) -> Floats:
        figures = self._case.figures
        a, b = self._case.lee_carter[:, figures.entry_age - YOUNGEST_AGE + policy_years]
        log_force = a + b * index
        if self._selected:
            slope = figures.selection_slope + figures.selection_trend * np.maximum(years, 0)
            log_force = figures.selection_level + slope * log_force + noise
        return np.asarray(-np.expm1(-np.exp(log_force)))

    def in_force(self, year: int) -> slice:
        return slice(year, year + self.term)

    def years_in_force(self, cohorts: slice, year: int) -> Integers:
        return np.asarray(year - self._issued[cohorts])

    def survival(self, cohorts: slice, after: Integers | int, factor: float = 1.0) -> Floats:
        """[cohort, years from 0], from `after` years in force, on a multiple of the expected death rates."""
        expected = self._expected[cohorts]
        living = np.zeros((len(expected), 2 * self._lifetime))
        living[:, : self._lifetime] = np.maximum(1 - factor * expected, 0.0)
        ahead = living[np.arange(len(living))[:, None], np.reshape(after, (-1, 1)) + np.arange(self._lifetime)]
        survival = np.ones((len(living), self._lifetime + 1))
        np.cumprod(ahead, axis=1, out=survival[:, 1:])
        return survival

    def opening_survivors(self) -> Floats:
        """The share of each cohort in force that has lived to the opening."""
        cohorts = self.in_force(0)
        return self.survival(cohorts, 0)[np.arange(self.term), self.years_in_force(cohorts, 0)]

    def deaths(self, cohorts: slice, year: int, alive: Floats) -> Floats:
        """In the year that ends at `year`. By (17), the Poisson mean is the lives times the chance of dying."""
        index, noise = self._scenarios.mortality_index[year], self._scenarios.selection[year]
        mean = alive * self._death_rates(self.years_in_force(cohorts, year - 1)[:, None], year, index, noise)
        return np.minimum(self._random.poisson(mean), alive) if self._case.choices.poisson_deaths else mean
