"""The checks on codes and dates, which every workbook with such inputs has."""

import datetime
import re
from collections.abc import Iterator

from xlsolv.books.leftovers import LEFTOVERS, leftovers
from xlsolv.books.template import Template, Values
from xlsolv.currencies import ISO_4217
from xlsolv.markets.curves import SAMPLE_CURVE_SOURCE, sample_curve
from xlsolv.reviewing import Doubt, Review
from xlsolv.standard_formula.regime import applying_on

CURRENCY = Review(
    "currency",
    "The workbook's currency is in ISO 4217",
    "Whatever is in another currency counts as foreign, and amounts are taken to be in whole units.",
    "Enter the code, such as EUR.",
)
REGIME_DATE = Review(
    "regime_date",
    "The regime applies on the valuation date",
    "The figures are then a comparison, and not the capital required on that date.",
    "Correct regime or valuation_date.",
)
CURVE_DATE = Review(
    "curve_date",
    "The curve is that of the valuation date and the currency",
    "Every present value and the interest shocks rest on it.",
    "Import EIOPA's curve for that date and currency, or give your own curve's date in curve_source, as 2026-12-31.",
)
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DAYS_OF_GRACE = 3
"""A month may end on a weekend, and the books on the Friday."""
_EURO_AREA = (
    "euro austria belgium cyprus estonia finland france germany greece ireland italy latvia lithuania luxembourg "
    "malta netherlands portugal slovakia slovenia spain"
)
_CURVE_CURRENCIES = dict.fromkeys(_EURO_AREA.split(), "EUR") | {
    "czech republic": "CZK",
    "czechia": "CZK",
    "denmark": "DKK",
    "hungary": "HUF",
    "iceland": "ISK",
    "japan": "JPY",
    "liechtenstein": "CHF",
    "norway": "NOK",
    "poland": "PLN",
    "romania": "RON",
    "sweden": "SEK",
    "switzerland": "CHF",
    "united kingdom": "GBP",
    "united states": "USD",
    "australia": "AUD",
    "canada": "CAD",
    "china": "CNY",
    "colombia": "COP",
    "hong kong": "HKD",
    "taiwan": "TWD",
}


def _currency(values: Values) -> Iterator[Doubt]:
    if values["currency"].upper() not in ISO_4217:
        yield Doubt(f'currency is "{values["currency"]}", which is no code of ISO 4217.', "currency")


def _regime_date(values: Values) -> Iterator[Doubt]:
    day, chosen = values["valuation_date"], values["regime"]
    if chosen != (due := applying_on(day)):
        yield Doubt(f"regime is {chosen}, but {day} falls under {due}.", "regime")


def _is_near(text: str, day: datetime.date) -> bool:
    return any(text == str(day + datetime.timedelta(days)) for days in range(-_DAYS_OF_GRACE, _DAYS_OF_GRACE + 1))


def _curve_date(values: Values) -> Iterator[Doubt]:
    """A curve that was typed or pasted has no known date, unless its label gives one."""
    if not values["curve"]:
        return
    source, day, currency = values["curve_source"] or "", values["valuation_date"], values["currency"].upper()
    if tuple(row.rate for row in values["curve"]) == sample_curve().rates:  # Whatever its label says.
        source = SAMPLE_CURVE_SOURCE
    dates = _DATE.findall(source)
    if dates and not any(_is_near(each, day) for each in dates):
        yield Doubt(f"The curve is of {dates[0]}, and valuation_date is {day}.", "curve_source", behind=values["curve"])
    publisher, _, rest = source.partition(", ")
    country = rest.partition(", ")[0]
    if (
        publisher == "EIOPA"
        and currency in ISO_4217
        and _CURVE_CURRENCIES.get(country.casefold(), currency) != currency
    ):
        yield Doubt(f"The curve is that of {country}, and currency is {currency}.", "curve_source")


def reviews_of(template: Template) -> tuple[Review, ...]:
    """A run's findings would go stale among live formulas. Format 1 has no checks of its own, so it gets notes."""
    if not template.recorded:
        return (LEFTOVERS, *template.reviews) if template.version == 1 and template.reviews else ()
    dated = (REGIME_DATE, CURVE_DATE) if "curve" in template.input_names else ()
    return (LEFTOVERS, CURRENCY, *dated, *template.reviews)


def common_doubts(template: Template, values: Values, asked: frozenset[str]) -> dict[str, list[Doubt]]:
    finders = {
        LEFTOVERS: lambda given: leftovers(template, given, asked),
        CURRENCY: _currency,
        REGIME_DATE: _regime_date,
        CURVE_DATE: _curve_date,
    }
    return {review.key: list(finders[review](values)) for review in reviews_of(template) if review in finders}
