"""Rates that are allowed, but far from any that an insurer would use."""

from collections.abc import Iterator
from itertools import compress, islice
from operator import attrgetter
from typing import NamedTuple

from xlsolv.inputs.reviewing import Doubt, Review, amount, percent
from xlsolv.standard_formula.review import symmetric_adjustment_doubts
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import OWN_ASSUMPTIONS

RATES = Review(
    "rates",
    "Rates, shares and volatilities are of a usual size",
    "A rate is easily a hundred times off.",
    "Enter rates as decimals: 0.015, or 1.5%.",
)
MONTHLY = Review(
    "monthly",
    "Monthly charges and expenses do not look like yearly ones",
    "The model takes them every month.",
    "Divide a yearly figure by 12.",
)
LAPSE_FEES = Review(
    "lapse_fees",
    "A lapse fee that runs down also ends",
    "The table's last row holds for all later years.",
    "Add a row with 0 for the next year; or repeat the last fee, if it does hold for ever.",
)


class _Usual(NamedTuple):
    """Zero is deliberate, unless `zero` is false."""

    low: float
    high: float
    zero: bool = True


_USUAL = {
    "short_rate": _Usual(0, 0.15),
    "long_run_rate": _Usual(0.002, 0.12),
    "mean_reversion": _Usual(0.01, 3),
    "rate_volatility": _Usual(0.002, 0.3),
    "fund_volatility": _Usual(0.02, 0.6),
    "equity_share": _Usual(0.02, 1),
    "fund_fee": _Usual(0.0004, 0.04),
    "kickback_rate": _Usual(0.0002, 0.02),
    "acquisition_charge": _Usual(0.002, 0.15),
    "acquisition_expense": _Usual(0.002, 0.15),
    "variable_charge": _Usual(0.00003, 1),
    "variable_expense": _Usual(0.00001, 1),
    "expense_inflation": _Usual(0.002, 0.1),
    "death_multiple": _Usual(1, 3),
    "risk_participation": _Usual(0.02, 1),
    "expense_participation": _Usual(0.02, 1),
    "mortality_factor": _Usual(0.2, 3, zero=False),
    "lapse_multiple": _Usual(0.1, 5),
    "lapse_fee_multiple": _Usual(0.05, 5),
}
_MULTIPLES = ("mean_reversion", "death_multiple", "lapse_multiple", "lapse_fee_multiple")
_USUAL_HIGHEST = {("lapse_rates", "rate"): _Usual(0.01, 0.5, zero=False), ("lapse_fees", "fee"): _Usual(0.002, 1)}
_MULTIPLE_OF = {"lapse_rates": "lapse_multiple", "lapse_fees": "lapse_fee_multiple"}
_MOST_IN_A_YEAR = 15
"""The factor by which a lapse rate or fee may move, as it does when a surrender penalty ends."""
_MOST_OF_THE_FUND = {"variable_charge": 0.03, "variable_expense": 0.011}
"""A year."""
_LARGE_UNITS = ("EUR", "GBP", "USD", "CHF")
_MOST_A_MONTH = {"fixed_charge": 15, "fixed_expense": 30}
"""A policy, in a currency of large units."""
_CHARGE_TO_EXPENSE = 10
_ROWS_THAT_RUN_DOWN = 3


class Used(NamedTuple):
    """A figure as the projection uses it, and where it was typed."""

    name: str
    value: float
    row: int | None = None

    def doubt(self, found: str) -> Doubt:
        where = self.name if self.row is None else "model_points"
        return Doubt(f"{self.name} is {found}.", where, self.row, self.name)


def used_by(case: Case, name: str, row: int) -> Used:
    own = getattr(case.model_points[row], name, None)
    return Used(name, getattr(case.assumptions, name)) if own is None else Used(name, own, row)


def values_used(case: Case, name: str) -> list[float]:
    """By each model point."""
    values: list[float] = case.columns[name].tolist()
    return values


def _telling_rows(case: Case, *names: str) -> list[int]:
    """Those with a figure of their own, and the first of the many that have none."""
    points = case.model_points
    own = {row for name in names for row, each in enumerate(map(attrgetter(name), points)) if each is not None}
    return sorted({*own, *islice((row for row in range(len(points)) if row not in own), 1)})


def in_use(case: Case, name: str) -> list[Used]:
    """The shared assumption counts only if some model point takes it."""
    if name not in (*OWN_ASSUMPTIONS, "variable_charge"):
        return [Used(name, getattr(case.assumptions, name))]
    return list(dict.fromkeys(used_by(case, name, row) for row in _telling_rows(case, name)))


def _pairs(case: Case, first: str, second: str) -> list[tuple[Used, Used]]:
    rows = _telling_rows(case, first, second)
    return list(dict.fromkeys((used_by(case, first, row), used_by(case, second, row)) for row in rows))


def _is_usual(value: float, usual: _Usual) -> bool:
    return usual.low <= value <= usual.high or (usual.zero and value == 0)


def rates(case: Case) -> Iterator[Doubt]:
    for name, usual in _USUAL.items():
        shown = amount if name in _MULTIPLES else percent
        for each in in_use(case, name):
            if not _is_usual(each.value, usual):
                side = f"over {shown(usual.high)}" if each.value > usual.high else f"under {shown(usual.low)}"
                yield each.doubt(f"{shown(each.value)}, and is seldom {side}")
    for (table, column), usual in _USUAL_HIGHEST.items():
        values = [getattr(row, column) for row in getattr(case, table)]
        multiple = _MULTIPLE_OF[table]
        if any(each.value for each in in_use(case, multiple)) and not _is_usual(highest := max(values), usual):
            meant = f" If nobody can lapse, set {multiple} to 0." * (not highest)
            found = f"The highest of {table} is {percent(highest)}.{meant}"
            yield Doubt(found, table, values.index(highest), column, values)
        for row in range(1, len(values)):
            earlier, each = values[row - 1 : row + 1]
            if earlier and each and not 1 / _MOST_IN_A_YEAR <= each / earlier <= _MOST_IN_A_YEAR:
                found = f"{table} goes from {percent(earlier)} to {percent(each)} in policy year {row + 1}."
                yield Doubt(found, table, row, column)
    for kickback, fee in _pairs(case, "kickback_rate", "fund_fee"):
        if kickback.value > fee.value:
            yield kickback.doubt(f"{percent(kickback.value)}, out of a fund_fee of only {percent(fee.value)}")
    if case.calibration.solvency_ii_rules:
        yield from symmetric_adjustment_doubts(case.assumptions.symmetric_adjustment)
    if not case.curve and 0 < case.assumptions.short_rate < _USUAL["long_run_rate"].low / 2:
        yield Doubt(f"short_rate is {percent(case.assumptions.short_rate)}, and sets the curve.", "short_rate")


def monthly(case: Case, currency: str) -> Iterator[Doubt]:
    for name, most in _MOST_OF_THE_FUND.items():
        for each in in_use(case, name):
            if 12 * each.value > most:
                yield each.doubt(f"{percent(each.value)} of the fund a month, or {percent(12 * each.value)} a year")
    large = [each for name, most in _MOST_A_MONTH.items() for each in in_use(case, name) if each.value > most]
    if large and currency.upper() in _LARGE_UNITS:
        for each in large:
            yield each.doubt(f"{amount(each.value)} a policy a month, which is {amount(12 * each.value)} a year")
        return
    for pair in _pairs(case, *_MOST_A_MONTH):
        for each, other in (pair, pair[::-1]):
            if 0 < _CHARGE_TO_EXPENSE * other.value < each.value:
                yield each.doubt(f"{amount(each.value)} a month, beside a {other.name} of {amount(other.value)}")


def lapse_fees(case: Case) -> Iterator[Doubt]:
    """Only where one more step like the last would have reached zero."""
    if len(case.lapse_fees) < _ROWS_THAT_RUN_DOWN:
        return
    *_, before, last = case.lapse_fees
    terms = (each.term for each in compress(case.model_points, values_used(case, "lapse_fee_multiple")))
    if 0 < 2 * last.fee <= before.fee + 1e-12 and max(terms, default=0) > last.policy_year:
        found = f"lapse_fees falls to {percent(last.fee)} in policy year {last.policy_year}, and stays there."
        yield Doubt(found, "lapse_fees", len(case.lapse_fees) - 1, "fee")
