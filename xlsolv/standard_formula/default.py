"""Counterparty default risk (Regulation 2015/35, Articles 189 to 202)."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from xlsolv.standard_formula.regime import Regime


class Exposure(NamedTuple):
    """To a single name."""

    loss_given_default: float
    probability: float


def probability_by_step(legal: Regime, step: str) -> float:
    table = legal.table("default_by_step").by_first
    return legal["default_unrated"] if step == "unrated" else float(table[int(step)][0])


def probability_by_solvency_ratio(legal: Regime, ratio: float) -> float:
    """For an unrated insurer: linear between the table's ratios, and flat outside them."""
    rows = legal.table("default_by_solvency_ratio").rows
    ratio = min(max(ratio, rows[0][0]), rows[-1][0])
    (low, at_low), (high, at_high) = next(pair for pair in pairwise(rows) if ratio <= pair[1][0])
    return float(at_low + (at_high - at_low) * (ratio - low) / (high - low))


def reinsurance_loss(legal: Regime, recoverables: float, mitigation: float) -> float:
    """Before collateral and the floor of Article 192(2). The mitigating effect is at least zero (Article 196)."""
    at_stake = recoverables + legal["reinsurance_mitigation_weight"] * max(mitigation, 0.0)
    return legal["reinsurance_loss_rate"] * at_stake


def combined(parts: list[Exposure]) -> Exposure:
    """One name's exposures, at the average of their probabilities weighted by loss."""
    loss = math.fsum(each.loss_given_default for each in parts)
    if len({each.probability for each in parts}) == 1 or not loss:
        return Exposure(loss, parts[0].probability)
    return Exposure(loss, math.fsum(each.loss_given_default * each.probability for each in parts) / loss)


def deviation(legal: Regime, exposures: Iterable[Exposure]) -> float:
    """Of the loss distribution of type 1 exposures."""
    losses = defaultdict(list)
    for loss, probability in exposures:
        if probability:
            losses[probability].append(loss)
    totals = {p: p * (1 - p) * math.fsum(each) for p, each in losses.items()}
    scale = legal["default_inter_scale"]
    between = math.fsum(totals[p] * totals[q] / (scale * (p + q) - p * q) for p in totals for q in totals)
    within = math.fsum(
        legal["default_intra_numerator"] * p * (1 - p) / (legal["default_intra_denominator"] - p) * loss**2
        for p, each in losses.items()
        for loss in each
    )
    return math.sqrt(between + within)


def type1(legal: Regime, exposures: list[Exposure]) -> float:
    sigma, total = deviation(legal, exposures), math.fsum(each.loss_given_default for each in exposures)
    for band in ("low", "high"):
        if sigma <= legal[f"default_boundary_{band}"] * total:
            return legal[f"default_multiplier_{band}"] * sigma
    return total


def type2(legal: Regime, overdue: float, other: float) -> float:
    return legal["default_overdue"] * overdue + legal["default_other"] * other
