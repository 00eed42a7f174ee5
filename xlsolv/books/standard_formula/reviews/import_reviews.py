"""The checks on an imported unit-linked workbook: that it belongs with this one, and is still as it was imported."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from xlsolv.books.standard_formula.inputs.import_record import WEIGHTS, Accepted
from xlsolv.inputs.reviewing import Doubt, Review, amount, percent
from xlsolv.insurer.lists import EQUITY, Stressed, is_imported
from xlsolv.markets.curves import Curve
from xlsolv.markets.inputs import quoted_curve
from xlsolv.sheets.template import Values

IMPORTED = Review(
    "imported",
    "The imported unit-linked workbook passed its checks, on this date and these markets",
    "Its charges and best estimate are added to this workbook's.",
    "Mend that workbook, or accept its checks there, and import it again.",
)
INTACT = Review(
    "imported_intact",
    "What was imported from the unit-linked workbook is still here, unchanged",
    "Its funds, best estimate, stresses and run-off come from one valuation, and hold only together.",
    "Import it again, with all the unit-linked business in it. If there is none any more, empty the tables on the "
    "Imported sheet.",
)
ACCEPTED_THERE = Review(
    "imported_accepted",
    "No check had to be accepted in the unit-linked workbook",
    "This workbook's figures rest on that one's.",
    "If the reasons hold here too, accept this check.",
)
REVIEWS = (IMPORTED, INTACT, ACCEPTED_THERE)
_BASIS_POINT = 1e-4
_SLIGHT = 0.005
"""Of the SCR. The imported figures are known exactly, so only rounding is passed over."""


def telling_rate(curve: Curve, longest: float) -> float:
    """One rate is enough to tell another date's curve, or the volatility adjustment."""
    return float(curve(np.array([min(10.0, longest)]))[0])


def _apart(values: Values) -> Iterator[Doubt]:
    rows = [row for row in values["stresses"] if is_imported(row)]
    names = ("date", "currency", "rate", "adjustment", "checks_failed")
    date, currency, rate, adjustment, failed = (values[f"imported_{name}"] for name in names)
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


def _changed_rows(rows: Iterable[Stressed], written: Iterable[Stressed], slight: float) -> Iterator[Doubt]:
    now = {(row.scenario, row.regime): (at, row) for at, row in enumerate(rows) if is_imported(row)}
    then = {(row.scenario, row.regime): row for row in written}
    if not now:
        found = f'None of the {len(then)} imported rows of "unit-linked" is left in stresses'
        yield Doubt(f"{found}. Loading that table from a file replaces them too, so import after loading.", "stresses")
        return
    gone = [key for key, row in then.items() if key not in now and max(abs(row.loss), abs(row.net_loss)) > slight]
    if gone:
        scenarios = ", ".join(dict.fromkeys(scenario for scenario, _ in gone))
        yield Doubt(f"The imported rows for {scenarios} are gone from stresses.", "stresses", behind=gone)
    for key, (at, row) in now.items():
        if key not in then:  # Such as the funds' spread or currency risk, which that workbook does not have.
            continue
        for basis, loss, was in (("gross", row.loss, then[key].loss), ("net", row.net_loss, then[key].net_loss)):
            if abs(loss - was) > slight:
                found = f"The {basis} loss in {row.scenario} under {row.regime} is {amount(loss)}"
                yield Doubt(f"{found}, and was imported as {amount(was)}.", "stresses", at, "after")
                break


def _changed(values: Values, slight: float) -> Iterator[Doubt]:
    if replaced := values["imported_replaced"]:
        found = f"The last import replaced {replaced}, which has other policies and is no longer counted."
        yield Doubt(f"{found} If that was meant, clear imported_replaced.", "imported_replaced")
    for each in values["imported_amounts"]:
        if WEIGHTS[each.name] * abs(values[each.name] - each.value) > slight:
            found = f"{each.name} is {amount(values[each.name])}, and was imported as {amount(each.value)}."
            yield Doubt(found, each.name)
    if not values["imported_stresses"]:
        return
    yield from _changed_rows(values["stresses"], values["imported_stresses"], slight)
    left, written = math.fsum(row.share for row in values["unit_linked_run_off"]), values["imported_run_off"]
    if written is not None and not math.isclose(left, written, rel_tol=0.01, abs_tol=1e-6):
        found = f"The shares in unit_linked_run_off add up to {percent(left)}, and were imported as {percent(written)}."
        yield Doubt(found, "unit_linked_run_off")


def accepted_there(rows: Iterable[Accepted]) -> list[Doubt]:
    return [Doubt(f'There, the check "{row.check}" fails, and is accepted.', behind=row.reason) for row in rows]


def doubts(values: Values, scr: float) -> dict[str, list[Doubt]]:
    return {
        IMPORTED.key: list(_apart(values)),
        INTACT.key: list(_changed(values, _SLIGHT * scr)),
        ACCEPTED_THERE.key: accepted_there(values["imported_accepted"]),
    }
