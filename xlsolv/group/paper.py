"""The paper's calibration and results, and the stand-ins for what it does not print."""

import datetime
import functools
import tomllib
from importlib import resources
from typing import Any

COUNTRIES = ("DE", "FR", "IT", "NL", "ES")
RATINGS = ("AAA", "AA", "A", "BBB")
SCENARIOS = ("baseline", "adverse", "severe")
SPECIFICATIONS = ("1", "2", "3", "4")
ISSUERS = {"sovereign": COUNTRIES, "corporate": RATINGS, "equity": COUNTRIES, "property": COUNTRIES}
FACTORS = ("short_rate", "sovereign", "corporate", "equity", "property")
LADDER_YEARS = {"sovereign": 20, "corporate": 10}

OPENING_DATE = datetime.date(2014, 12, 31)
YEARS = 10
YOUNGEST_AGE, LIMITING_AGE = 40, 105
LAST_LIQUID_POINT, CONVERGENCE_POINT = 20, 60
BONUS_LOOKBACK = 10
REFERENCE_MATURITY = 10
CLAIMS_QUANTILE = 2.58
"""The normal distribution's 99.5% point, as (77) rounds it."""


@functools.cache
def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(resources.files("xlsolv.group").joinpath(f"{name}.toml").read_text("utf-8"))


def of_country(country: str) -> Any:
    return _read("calibration")["country"][country]


def of_scenario(scenario: str) -> Any:
    return _read("calibration")["scenario"][scenario]


def figures(country: str, scenario: str, specification: str) -> dict[str, Any]:
    whole = _read("calibration")
    parts = (whole, of_country(country), of_scenario(scenario), whole["specification"][specification])
    return {name: value for part in parts for name, value in part["figures"].items()}


def past_yields(country: str, years: int) -> list[float]:
    """Ten-year government yields of so many years, ending with 2014. That of 1995 stands for earlier ones."""
    known: list[float] = _read("stand_ins")["yields"][country]
    return ([known[0]] * years + known)[-years:]


def closing_spread(country: str) -> float:
    """Over the German yield, in December 2014."""
    closing = _read("stand_ins")["closing_yields"]
    return float(closing[country] - closing["DE"])


def lee_carter(country: str) -> dict[str, list[float]]:
    """`a` and `b`, from the youngest age to the limiting one."""
    return dict(_read("stand_ins")["lee_carter"][country])


def table10(business: str, country: str, scenario: str, specification: str) -> list[float]:
    """Return on assets, return on equity and solvency ratio, as decimals."""
    return [round(each / 100, 6) for each in _read("table10")[business][specification][country][scenario]]
