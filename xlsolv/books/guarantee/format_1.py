"""A guarantee workbook of format 1. It has no Checks sheet, so a run gives the checks as notes."""

from xlsolv.books.guarantee.reviews import RATES, unusual_rates
from xlsolv.sheets.template import EarlierFormat, Results, Values


def _fit(values: Values, results: Results) -> None:
    results.doubts[RATES.key] = list(unusual_rates(values))


FORMAT_1 = EarlierFormat(fit=_fit)
