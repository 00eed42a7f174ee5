"""Yearly death probabilities by age and sex, and their split into months."""

import functools
import tomllib
from dataclasses import dataclass
from importlib import resources

from xlsolv.numerics import Floats, Integers


@dataclass(frozen=True)
class LifeTable:
    """The probability of dying within a year, for each age from `first_age` on."""

    male: tuple[float, ...]
    female: tuple[float, ...]
    first_age: int = 0

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.male) - 1


@functools.cache
def dav2008t() -> LifeTable:
    """DAV 2008 T, first order, aggregate (Deutsche Aktuarvereinigung)."""
    rates = tomllib.loads(resources.files("xlsolv.mortality").joinpath("dav2008t.toml").read_text("utf-8"))
    return LifeTable(tuple(rates["male"]), tuple(rates["female"]))


def monthly_death_rate(yearly: Floats, month_of_year: Integers) -> Floats:
    """The chance of dying in month 0 to 11 for those alive at its start, deaths being even over the year."""
    return yearly / (12 - month_of_year * yearly)
