"""Amounts of a model point that do not fit each other."""

import math
import statistics
from collections.abc import Iterable, Iterator

from xlsolv.inputs.reviewing import Doubt, Review, amount
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import ModelPoint
from xlsolv.unit_linked.reviews.rates import values_used

AMOUNTS = Review(
    "amounts",
    "Each policy's premium, fund, guarantee and costs fit each other",
    "One may be in thousands, a total for the model point, or a year's premiums.",
    "Give each amount for one policy, in whole units, and the premium for one payment.",
)
INCOME_AND_OUTGO = Review(
    "income_and_outgo",
    "The policies have both charges and expenses",
    "With no expenses there is no expense or operational risk, and with no charges no profit.",
    "Enter the tariff and the expenses.",
)
_LEAST_OF_PREMIUMS = 0.2
"""What charges, withdrawals and a bad market may leave of the premiums paid."""
_MONTHS_OF_COMMISSION = 24
_MOST_YEARLY_GROWTH, _MOST_TOP_UPS, _MOST_TRANSFERRED = 1.1, 3, 25
_GUARANTEE_TO_PREMIUMS = (0.1, 1.05)
"""At least; and at most, as growth a year on top of twice the premiums."""
_MOST_SUM_TO_PREMIUMS = 300
_COSTS = ("fixed_charge", "fixed_expense")
_MOST_COSTS = 0.5
"""Fixed charges or expenses over the rest of the term, of the fund and the premiums still to come."""
_MOST_TO_MEDIAN = 200


def _payments(point: ModelPoint, months: float) -> int:
    """Those due in the first so many months."""
    if point.premium_type == "single":
        return int(months > 0)
    paying = min(months, 12 * (point.premium_term or point.term))
    return math.ceil(round(paying * (point.premium_frequency or 12) / 12, 2))


def _is_topped_up(point: ModelPoint, times: float = _MOST_TOP_UPS) -> bool:
    elapsed = point.elapsed_months or 0
    paid = point.premium * _payments(point, elapsed)
    return 0 < times * paid * math.pow(_MOST_YEARLY_GROWTH, elapsed / 12) < (point.fund_value or 0.0)


def _misfits(
    point: ModelPoint, cover: float, costs: Iterable[float], with_transfers: bool
) -> Iterator[tuple[str, str]]:
    elapsed = point.elapsed_months or 0
    paid, total = point.premium * _payments(point, elapsed), point.premium * _payments(point, 12 * point.term)
    fund = point.fund_value or 0.0
    settled = point.premium_type == "single" or elapsed >= _MONTHS_OF_COMMISSION
    lowest = _LEAST_OF_PREMIUMS if settled else _LEAST_OF_PREMIUMS / 20 * bool(fund)
    most = _MOST_TRANSFERRED if with_transfers and point.premium_type == "regular" else _MOST_TOP_UPS
    if fund < lowest * paid or _is_topped_up(point, most):
        yield "fund_value", f"a fund of {amount(fund)} from premiums of {amount(paid)}"
    to_come = fund + total - paid
    if not to_come:
        yield "premium", "neither a fund nor premiums to come"
        return
    basis, (least, growth) = max(total, fund), _GUARANTEE_TO_PREMIUMS
    if point.maturity_guarantee and not least * total <= point.maturity_guarantee <= 2 * basis * growth**point.term:
        yield "maturity_guarantee", f"a guarantee of {amount(point.maturity_guarantee)} for premiums of {amount(total)}"
    if cover > _MOST_SUM_TO_PREMIUMS * basis:
        yield "death_sum", f"a death_sum of {amount(cover)} for premiums of {amount(total)}"
    for name, cost in zip(_COSTS, costs, strict=True):
        if cost * min(point.months_left, 120) > _MOST_COSTS * to_come:
            yield "premium", f"a {name} of {amount(cost)} a month, and {amount(to_come)} in its fund and to come"


def amounts(case: Case) -> Iterator[Doubt]:
    sizes = [max(each.premium * _payments(each, 12 * each.term), each.fund_value or 0) for each in case.model_points]
    usual = statistics.median(sizes)
    # Some savers bring a fund from another contract. If most seem to, the premiums are more likely wrong.
    with_transfers = 2 * sum(map(_is_topped_up, case.model_points)) < len(sizes)
    used = (values_used(case, name) for name in ("death_sum", *_COSTS))
    for row, (point, size, cover, *costs) in enumerate(zip(case.model_points, sizes, *used, strict=True)):
        found = list(_misfits(point, cover, costs, with_transfers))
        if not found and usual and not 1 / _MOST_TO_MEDIAN <= size / usual <= _MOST_TO_MEDIAN:
            found = [("premium", f"{amount(size)} in premiums or fund, where the median policy has {amount(usual)}")]
        for column, text in found if point.policies else ():
            yield Doubt(f'"{point.id}" has {text}.', "model_points", row, column)


def income_and_outgo(case: Case) -> Iterator[Doubt]:
    for what, names in (
        ("expenses", ("fixed_expense", "variable_expense")),
        ("running charges", ("fixed_charge", "variable_charge", "kickback_rate")),
    ):
        rows = zip(*(values_used(case, name) for name in names), strict=True)
        if without := [row for row, figures in enumerate(rows) if not any(figures)]:
            ids = [case.model_points[row].id for row in without]
            others = f" and {len(ids) - 1:,} more have" if len(ids) > 1 else " has"
            found = f'"{ids[0]}"{others} no {what}: {" and ".join(names)} are 0.'
            yield Doubt(found, "model_points", without[0], behind=ids)
