"""The curve, and the inputs that belong to one regime."""

import math

from xlsolv.insurer.parts import charges_due_under_qis4
from xlsolv.insurer.reviews.facts import Doubts, Facts, reviewing
from xlsolv.markets.curves import forward_rate
from xlsolv.markets.inputs import quoted_curve
from xlsolv.reviewing import Doubt, amount, percent

_HIGHEST_RATE, _FLATTEST = 0.15, 0.001
_KINK = 0.01
_ADJUSTMENTS = (-0.005, 0.015)
_CONVERGED_BY = 60
_MOST_CHARGED, _LEAST_CHARGED = 1.0, 0.001


@reviewing(
    "curve",
    "The curve's rates are plausible",
    "Every present value and the interest shocks rest on them.",
    "Import EIOPA's curve, or enter rates as decimals: 0.025 for 2.5%.",
)
def curve(facts: Facts) -> Doubts:
    rows, given = facts.insurer.curve, facts.given
    top = max(range(len(rows)), key=lambda row: abs(rows[row].rate))
    if not _FLATTEST <= abs(rows[top].rate) <= _HIGHEST_RATE:
        yield Doubt(f"The rate farthest from zero is {percent(rows[top].rate)}.", "curve", top, "rate")
        return
    for row, (earlier, each, later) in enumerate(zip(rows, rows[1:], rows[2:], strict=False), 1):
        low, high = sorted((earlier.rate, later.rate))
        if not low - _KINK <= each.rate <= high + _KINK:
            found = f"The rate for {each.maturity:g} years is {percent(each.rate)}"
            yield Doubt(f"{found}, between {percent(earlier.rate)} and {percent(later.rate)}.", "curve", row, "rate")
    for row, each in enumerate(rows):
        if each.basic_rate is not None and not _ADJUSTMENTS[0] <= each.rate - each.basic_rate <= _ADJUSTMENTS[1]:
            found = f"The volatility adjustment at {each.maturity:g} years is {percent(each.rate - each.basic_rate)}."
            yield Doubt(found, "curve", row, "basic_rate")
            break
    is_used = "convergence_speed" in facts.found.legal.parameters
    if (last := rows[-1].maturity) >= _CONVERGED_BY:
        forward = math.expm1(forward_rate(quoted_curve(rows), last - 20, last))
        # Where ufr plays no part it may be another currency's, and serves only as a yardstick.
        if abs(forward - given.ufr) > 0.005 if is_used else forward < 0.005:
            found = f"The curve's last forward rates are {percent(round(forward, 4))}, and ufr is {percent(given.ufr)}."
            yield Doubt(found, "ufr" if is_used else "curve")


@reviewing(
    "qis4_charges",
    "Under qis4, the charges entered fit the insurer",
    "These are inputs under qis4, which no list replaces, and it has no symmetric adjustment.",
    "Enter each charge in whole units, and 0 where there is nothing to charge.",
)
def qis4_charges(facts: Facts) -> Doubts:
    if facts.found.legal.solvency_ii_rules:
        return
    parts, found = facts.parts, facts.found
    exposed = {
        "spread": sum(each.value for each in facts.insurer.assets if each.kind.endswith("bond")),
        "concentration": found.investments,
        "default": facts.own_assets - found.investments + sum(part.premiums for part in parts),
        "health": parts.slt.size + parts.nslt.size + 4 * parts.slt.premiums,
        "nonlife": parts.nonlife.size,
        "mcr": max(found.scr, facts.given.mcr_absolute_floor),
    }
    for name, is_due in charges_due_under_qis4(facts.insurer).items():
        charge, base = getattr(facts.given, f"qis4_{name}") or 0.0, exposed[name]
        # A spread-out portfolio has no concentration, and sound counterparties cost next to nothing.
        is_small = is_due and name not in ("concentration", "default") and charge < _LEAST_CHARGED * base
        if is_small or charge > _MOST_CHARGED * base:
            yield Doubt(f"qis4_{name} is {amount(charge)}, on an exposure of {amount(base)}.", f"qis4_{name}")
    if facts.given.symmetric_adjustment and facts.given.regime == "qis4":
        found_text = f"symmetric_adjustment is {percent(facts.given.symmetric_adjustment)}, and is not applied."
        yield Doubt(found_text, "symmetric_adjustment")


REVIEWERS = (curve, qis4_charges)
