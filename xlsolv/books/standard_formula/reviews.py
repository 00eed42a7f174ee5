"""The workbook's reviewing checks: the model's, those on dates, and those on an imported unit-linked workbook."""

from xlsolv.books.standard_formula import import_reviews
from xlsolv.inputs.reviewing import Doubt
from xlsolv.insurer import reviews as model
from xlsolv.insurer.assessment import Assessment
from xlsolv.markets.provenance import CURVE_DATE, curve_date_doubts
from xlsolv.sheets.template import Values
from xlsolv.standard_formula.review import REGIME_DATE, regime_date_doubts

REVIEWS = (REGIME_DATE, CURVE_DATE, *model.REVIEWS, *import_reviews.REVIEWS)


def doubts(assessed: Assessment, values: Values) -> dict[str, list[Doubt]]:
    date = values["valuation_date"]
    on_dates = {
        REGIME_DATE.key: list(regime_date_doubts(values["regime"], date)),
        CURVE_DATE.key: list(curve_date_doubts(values["curve"], values["curve_source"], date, values["currency"])),
    }
    return model.doubts(assessed) | on_dates | import_reviews.doubts(values, assessed.scr)
