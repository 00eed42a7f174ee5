"""What an import records of a unit-linked workbook, and the check that its figures belong in this one."""

from collections.abc import Iterator

import numpy as np

from xlsolv.books.template import Values
from xlsolv.declared import Input
from xlsolv.insurer.lists import EQUITY, is_imported
from xlsolv.kinds import SYMMETRIC_ADJUSTMENT, ZERO_RATE, Date, Number, Text
from xlsolv.markets.curves import Curve
from xlsolv.markets.inputs import quoted_curve
from xlsolv.reviewing import Doubt, Review, percent

_BY_THE_IMPORT = "Written by the import"
INPUTS = tuple(
    Input(f"imported_{name}", label, kind, None, "", _BY_THE_IMPORT, optional=True)
    for name, label, kind in (
        ("date", "Its valuation date", Date()),
        ("currency", "Its currency", Text(12)),
        ("rate", "Its ten-year rate", ZERO_RATE),
        ("adjustment", "Its symmetric adjustment", SYMMETRIC_ADJUSTMENT),
        ("checks_failed", "Its checks that failed", Number(0, None, "plain", whole=True)),
    )
)
IMPORTED = Review(
    "imported",
    "The imported unit-linked workbook passed its checks, on this date and these markets",
    "Its charges and best estimate are added to this workbook's.",
    "Mend that workbook, or accept its checks there, and import it again.",
)
_BASIS_POINT = 1e-4


def telling_rate(curve: Curve, longest: float) -> float:
    """One rate is enough to tell another date's curve, or the volatility adjustment."""
    return float(curve(np.array([min(10.0, longest)]))[0])


def doubts(values: Values) -> Iterator[Doubt]:
    rows = [row for row in values["stresses"] if is_imported(row)]
    date, currency, rate, adjustment, failed = (values[each.name] for each in INPUTS)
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
