"""Readings of the paper that leave part of the liabilities out."""

from collections.abc import Iterator

from xlsolv.group.case import Case
from xlsolv.inputs.reviewing import Doubt, Review, percent

REVIEW = Review(
    "readings",
    "No reading of the paper leaves out part of the liabilities",
    "It understates what the policyholders are owed, and is there only for comparing with the paper.",
    "Set annuity_valuation to whole, annuity_price to discounted and future_bonus to TRUE.",
)


def doubts(case: Case) -> Iterator[Doubt]:
    chosen, figures = case.choices, case.figures
    for name in ("annuity_valuation", "annuity_price"):
        if getattr(chosen, name) == "as_printed" and figures.annuitisation_rate:
            yield Doubt(
                f"{name} is as_printed, and {percent(figures.annuitisation_rate)} of savers take an annuity.", name
            )
    if not chosen.future_bonus and case.shares_income:
        yield Doubt("future_bonus is FALSE, though the policies share in profits.", "future_bonus")
