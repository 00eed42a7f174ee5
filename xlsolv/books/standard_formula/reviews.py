"""The workbook's reviewing checks: the model's, those on dates, and that on an imported unit-linked workbook."""

from collections.abc import Iterator

import numpy as np

from xlsolv.books.standard_formula.inputs import IMPORTED_INPUTS
from xlsolv.inputs.reviewing import Doubt, Review, percent
from xlsolv.insurer import reviews as model
from xlsolv.insurer.assessment import Assessment
from xlsolv.insurer.lists import EQUITY, is_imported
from xlsolv.markets.curves import Curve
from xlsolv.markets.inputs import quoted_curve
from xlsolv.markets.provenance import CURVE_DATE, curve_date_doubts
from xlsolv.sheets.template import Values
from xlsolv.standard_formula.review import REGIME_DATE, regime_date_doubts

IMPORTED = Review(
    "imported",
    "The imported unit-linked workbook passed its checks, on this date and these markets",
    "Its charges and best estimate are added to this workbook's.",
    "Mend that workbook, or accept its checks there, and import it again.",
)
REVIEWS = (REGIME_DATE, CURVE_DATE, *model.REVIEWS, IMPORTED)
_BASIS_POINT = 1e-4


def telling_rate(curve: Curve, longest: float) -> float:
    """One rate is enough to tell another date's curve, or the volatility adjustment."""
    return float(curve(np.array([min(10.0, longest)]))[0])


def _imported(values: Values) -> Iterator[Doubt]:
    rows = [row for row in values["stresses"] if is_imported(row)]
    date, currency, rate, adjustment, failed = (values[each.name] for each in IMPORTED_INPUTS)
    if not rows:
        return
    if failed:
        yield Doubt(f"{failed} of its checks failed.", "imported_checks_failed", behind=rows)
    if date and date != values["valuation_date"]:
        yield Doubt(f"It is of {date}, and this workbook of {values['valuation_date']}.", "imported_date", behind=rows)
    if currency and currency.upper() != values["currency"]:
        yield Doubt(f"It is in {currency}, and this workbook in {values['currency']}.", "imported_currency")
    ours = telling_rate(quoted_curve(values["curve"]), values["curve"][-1].maturity)
    if rate is not None and abs(rate - ours) > _BASIS_POINT:
        yield Doubt(f"Its ten-year rate is {percent(rate)}, and this workbook's {percent(ours)}.", "imported_rate")
    has_equity = any(each.kind.startswith(EQUITY) for each in values["assets"])
    if has_equity and adjustment is not None and abs(adjustment - values["symmetric_adjustment"]) > _BASIS_POINT:
        found = f"{percent(adjustment)}, and this workbook's {percent(values['symmetric_adjustment'])}"
        yield Doubt(f"Its symmetric adjustment is {found}.", "imported_adjustment")


def doubts(assessed: Assessment, values: Values) -> dict[str, list[Doubt]]:
    found = {
        REGIME_DATE: regime_date_doubts(values["regime"], values["valuation_date"]),
        CURVE_DATE: curve_date_doubts(
            values["curve"], values["curve_source"], values["valuation_date"], values["currency"]
        ),
        IMPORTED: _imported(values),
    }
    return model.doubts(assessed) | {review.key: list(each) for review, each in found.items()}
