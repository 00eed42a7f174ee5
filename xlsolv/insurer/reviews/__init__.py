"""The checks that a reviewing actuary would make on an insurer."""

from xlsolv.inputs.reviewing import Doubt
from xlsolv.insurer.assessment import Assessment
from xlsolv.insurer.reviews import balance_sheet, business, cash_flows, holdings, nonlife, rules, stresses
from xlsolv.insurer.reviews.facts import Facts

_REVIEWERS = tuple(
    each
    for topic in (business, stresses, nonlife, cash_flows, holdings, balance_sheet, rules)
    for each in topic.REVIEWERS
)
REVIEWS = tuple(each.review for each in _REVIEWERS)


def doubts(found: Assessment) -> dict[str, list[Doubt]]:
    """By the key of their review."""
    facts = Facts(found)
    return {each.review.key: list(each.doubts(facts)) for each in _REVIEWERS}
