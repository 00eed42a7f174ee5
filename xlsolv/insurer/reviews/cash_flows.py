"""The cash flows against the values that they should explain, and the run-off against their pattern."""

import itertools
import math

import numpy as np

from xlsolv.inputs.reviewing import Doubt, amount, percent
from xlsolv.insurer.lists import is_imported
from xlsolv.insurer.reviews.facts import LIFE, SLT, Doubts, Facts, reviewing
from xlsolv.markets.inputs import quoted_curve
from xlsolv.standard_formula.market import BONDS

UNEXPLAINED = 0.05
"""The share of a value that its cash flows may miss, as by falling at the year's end and not within it."""
_LOWEST_SPREAD = -0.015
"""The best government bonds have yielded a point less than swaps."""
_HIGHEST_SPREAD, _OF_HIGH_YIELD = 0.03, 0.12
_LONGEST_DURATION = 60
_SHORTEST_RUN_OFF, _LONGEST_RUN_OFF = 0.42, 2.5
"""Of the years that the liabilities' pattern gives. Lapse risk runs off faster than it, and longevity risk slower."""
_MOST_AFTER_A_YEAR = 1.75
_RISE, _FALL = 2, 3
"""How many times a share may be above both its neighbours, or below both."""


@reviewing(
    "liability_flows",
    "The liabilities' cash flows explain the best estimates",
    "Interest risk is measured on the cash flows, and the own funds on the best estimates.",
    "Correct one of them, with payments positive. Give business whose flows depend on rates as interest stresses.",
)
def liability_flows(facts: Facts) -> Doubts:
    sheet, parts = facts.sheet, facts.parts
    discounted = facts.found.paid.discounted(quoted_curve(facts.insurer.curve))
    value, whole = float(discounted.sum()), sum(part.best_estimate for part in parts) - sheet.be_unit_linked
    modelled = parts.life.best_estimate + sheet.be_slt if facts.models_interest else 0.0
    debt = sheet.tier1_restricted + sheet.tier2_subordinated + sheet.tier3_subordinated
    is_valued_apart = any(map(is_imported, facts.found.stresses.values()))
    profits = 0.0 if is_valued_apart else sheet.unit_linked_assets - sheet.be_unit_linked
    # The flows may be net of reinsurance, without bonuses, with the insurer's own debt, and with unit-linked charges.
    gaps = (
        max(min(each, each - modelled) - value, value - max(each, each - modelled))
        for each in (
            whole - sum(left_out)
            for left_out in itertools.product((0, sheet.recoverables), (0, sheet.fdb), (0, -debt), (0, profits))
        )
    )
    # Future premiums can leave the best estimate near zero, so the flows' own size counts too.
    turnover = float(np.abs(discounted).sum())
    size = max(abs(whole), min(turnover, facts.own_assets))
    if min(gaps) > max(UNEXPLAINED * size, facts.material):
        found = f"The liabilities' cash flows are worth {amount(value)}"
        yield Doubt(f"{found}, and the best estimates, without unit-linked, {amount(whole)}.", "cash_flows")
    elif turnover > 2 * (facts.own_assets + abs(profits)) + 10 * sum(part.premiums for part in parts):
        found = f"The liabilities' cash flows, in and out together, are worth {amount(turnover)}"
        yield Doubt(f"{found}, on assets of {amount(facts.own_assets)}.", "cash_flows")


def _spread_doubts(facts: Facts) -> Doubts:
    found, value = facts.found, facts.found.asset_flows_value
    bonds = [each for each in facts.insurer.assets if each.kind in BONDS]
    weak = math.fsum(each.value for each in bonds if each.step in ("4", "5", "6", "unrated"))
    highest = _HIGHEST_SPREAD + (_OF_HIGH_YIELD * weak / found.bonds if weak else 0.0)
    risk_free, spread = found.received.value(found.basic_curve), found.asset_spread
    is_usual = spread is not None and _LOWEST_SPREAD <= spread <= highest
    if not is_usual and abs(risk_free - value) > max(UNEXPLAINED * value, facts.material):
        named = "the bonds are worth" if facts.given.asset_flows_value is None else "asset_flows_value is"
        text = (
            f"The assets' cash flows are worth {amount(risk_free)} on the risk-free curve, and {named} {amount(value)}"
        )
        gives = "which no spread explains" if spread is None else f"a spread of {percent(round(spread, 4))}"
        yield Doubt(f"{text}: {gives}.", "cash_flows", column="assets")


@reviewing(
    "asset_flows",
    "The assets' cash flows explain the bonds",
    "Interest risk is measured on the cash flows, at the spread that gives their market value.",
    "Give every bond's flows: a floater's to its next reset, an index-linked one's with expected inflation. "
    "If they are of other assets than the bonds, enter asset_flows_value.",
)
def asset_flows(facts: Facts) -> Doubts:
    found, sheet, given = facts.found, facts.sheet, facts.given.asset_flows_value
    if not found.received.amounts.any():
        if max(given or 0.0, 0.0 if facts.models_interest else found.bonds) > facts.ten_points:
            yield Doubt(f"Bonds of {amount(max(given or 0.0, found.bonds))} have no cash flows.", "cash_flows")
        return
    yield from _spread_doubts(facts)
    for row, each in enumerate(facts.insurer.cash_flows):
        if given is None and each.assets < -facts.material:
            yield Doubt(f"The bonds pay {amount(each.assets)} after {each.time:g} years.", "cash_flows", row, "assets")
    most = found.bonds + max(sheet.recoverables, 0.0) + sheet.cash_and_receivables + sheet.other_assets
    if given is not None and facts.outside(given, 0.0 if facts.models_interest else found.bonds / 2, most):
        text = f"asset_flows_value is {amount(given)}, and the bonds are worth {amount(found.bonds)}."
        yield Doubt(text, "asset_flows_value")


@reviewing(
    "durations",
    "The bonds' durations agree with their cash flows",
    "Spread risk is measured on the durations, and interest risk on the times of the cash flows.",
    "Enter both in years.",
)
def durations(facts: Facts) -> Doubts:
    found = facts.found
    bonds = {row: each for row, each in enumerate(facts.insurer.assets) if each.kind in BONDS}
    dated = {row: (each.value, each.duration) for row, each in bonds.items() if each.duration is not None}
    value = math.fsum(each for each, _ in dated.values())
    has_flows = found.received.amounts.any() and not facts.models_interest
    last = found.received.times[found.received.amounts != 0].max() if has_flows else _LONGEST_DURATION
    for row, (worth, years) in dated.items():
        # A floater's flows end at its next reset, long before its spread duration does.
        if years > min(max(last, 10), _LONGEST_DURATION) and worth > facts.material:
            text = f"{bonds[row].id} has a duration of {years:g}, beyond the bonds' cash flows."
            yield Doubt(text, "assets", row, "duration")
    if not has_flows or value < facts.ten_points:
        return
    listed = math.fsum(worth * years for worth, years in dated.values()) / value
    of_flows = found.received.duration(found.basic_curve, found.asset_spread or 0.0)
    # Government bonds need no duration, and may be far longer than the rest.
    is_short = of_flows > (1.6 if value > 0.9 * found.bonds else 6) * listed + 1
    if is_short or listed > 3 * of_flows + 5 or (listed > 5 * of_flows and of_flows < 1 < listed / 3):
        text = f"The bonds' durations average {listed:.1f} years, and that of the assets' cash flows is {of_flows:.1f}."
        yield Doubt(text, "assets", column="duration")


def _lasting_share(facts: Facts) -> float:
    """Of the underwriting risk, what runs off with the listed cash flows. Premium risk is gone within a year."""
    lasting = sum(max(row.loss, 0.0) for row in facts.stressed(LIFE | SLT, imported=False))
    every = sum(max(row.loss, 0.0) for row in facts.stressed(LIFE | SLT))
    tree = facts.found.tree
    life = tree.charge("gross", "life") + tree.charge("gross", "slt")
    nonlife = tree.charge("gross", "nonlife") + tree.charge("gross", "nslt")
    reserves = sum(max(line.claims_provision, 0.0) for line in facts.insurer.lines)
    volume = reserves + sum(line.premium_volume for line in facts.insurer.lines)
    kept = (life * lasting / every if every else 0.0) + (nonlife * reserves / volume if volume else 0.0)
    return kept / (life + nonlife) if life + nonlife else 0.0


def _pattern_doubts(facts: Facts) -> Doubts:
    found, rows = facts.found, facts.insurer.run_off
    shares = np.array([1.0, *(row.share for row in rows)])
    years = np.arange(1.0, len(shares) + 1)
    held = float(shares @ (1 + found.basic_curve(years)) ** -years)
    # The discounted years for which a provision is held are about the duration of its payments.
    duration = found.paid.duration(found.basic_curve)
    has_unlisted = facts.models_interest or (
        facts.parts.unit_linked.is_written and not facts.insurer.has_imported_run_off
    )
    is_short = held < _SHORTEST_RUN_OFF * (1 + _lasting_share(facts) * (duration - 1))
    if is_short or (duration and not has_unlisted and held > _LONGEST_RUN_OFF * duration + 1):
        text = f"run_off holds the SCR for {held:.1f} discounted years"
        yield Doubt(f"{text}, and the liabilities' cash flows last {duration:.1f}.", "run_off", behind=rows)
    weights = np.abs(found.paid.discounted(found.basic_curve))
    later = weights[found.paid.times > len(shares)].sum()
    if rows and rows[-1].share > 0.1 and later > 0.1 * weights.sum():
        text = f"run_off ends at {percent(rows[-1].share)} after {len(rows)} years"
        text += f", with cash flows worth {amount(later)} still to come."
        yield Doubt(text, "run_off", len(rows) - 1, "share")
    if rows and rows[0].share > _MOST_AFTER_A_YEAR:
        yield Doubt(
            f"The share after one year is {percent(rows[0].share)}, with no new business.", "run_off", 0, "share"
        )
    for row, (earlier, share, following) in enumerate(zip(shares, shares[1:], shares[2:], strict=False)):
        low, high = sorted((earlier, following))
        if share > _RISE * high + 0.05 or _FALL * share + 0.05 < low:
            text = f"The share after {row + 1} years is {percent(share)}"
            yield Doubt(f"{text}, between {percent(earlier)} and {percent(following)}.", "run_off", row, "share")


@reviewing(
    "run_off",
    "The SCR runs off as the liabilities do",
    "The risk margin is in proportion to the years for which capital is held.",
    "Give the share of today's SCR that is left after each year, until the last policy ends.",
)
def run_off(facts: Facts) -> Doubts:
    found, parts = facts.found, facts.parts
    covered = [part for part in parts if not (part is parts.unit_linked and facts.insurer.has_imported_run_off)]
    if not any(part.size > facts.material for part in covered):
        return
    is_long = sum(part.size for part in covered if part not in (parts.nslt, parts.nonlife)) > facts.ten_points
    left = sum(row.share for row in facts.insurer.run_off)
    if found.risk_margin <= 0:
        yield Doubt("The risk margin is 0, though there is business.", "run_off")
    elif not facts.insurer.run_off and (is_long or found.paid.duration(found.basic_curve) > 1.2):
        yield Doubt("run_off is empty, as if all business ended within a year.", "run_off")
    elif is_long and left < 0.05 * len(facts.insurer.run_off) and max(row.share for row in facts.insurer.run_off) < 0.1:
        yield Doubt("run_off leaves under 10% of the SCR after one year, though there is life business.", "run_off")
    else:
        yield from _pattern_doubts(facts)


REVIEWERS = (liability_flows, asset_flows, durations, run_off)
