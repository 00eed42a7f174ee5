"""The checks that every workbook has."""

from collections.abc import Iterator

from xlsolv.inputs.currencies import ISO_4217
from xlsolv.inputs.reviewing import Doubt, Review
from xlsolv.sheets.leftovers import LEFTOVERS, leftovers
from xlsolv.sheets.template import Template, Values

CURRENCY = Review(
    "currency",
    "The workbook's currency is in ISO 4217",
    "Whatever is in another currency counts as foreign, and amounts are taken to be in whole units.",
    "Enter the code, such as EUR.",
)


def _currency(values: Values) -> Iterator[Doubt]:
    if values["currency"].upper() not in ISO_4217:
        yield Doubt(f'currency is "{values["currency"]}", which is no code of ISO 4217.', "currency")


def reviews_of(template: Template) -> tuple[Review, ...]:
    """A run's findings would go stale among live formulas. Format 1 has no checks of its own, so it gets notes."""
    if not template.recorded:
        return (LEFTOVERS, *template.reviews) if template.version == 1 and template.reviews else ()
    return (LEFTOVERS, CURRENCY, *template.reviews)


def common_doubts(template: Template, values: Values, asked: frozenset[str]) -> dict[str, list[Doubt]]:
    if not template.recorded:
        return {}
    return {LEFTOVERS.key: list(leftovers(template, values, asked)), CURRENCY.key: list(_currency(values))}
