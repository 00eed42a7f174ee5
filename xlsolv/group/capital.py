"""Appendix A.5: a subsidiary's SCR by the standard formula, for any amount of assets at the target allocation."""

import functools
import math
from typing import NamedTuple

import numpy as np

from xlsolv.group.accounts import Item, Obligations
from xlsolv.group.investments import Losses
from xlsolv.group.market import REGIME
from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import inlined, kernel
from xlsolv.standard_formula.regime import regime

_MARKET_RISKS = ("interest", "equity", "property", "spread")
_CHARGES = (Item.INTEREST, Item.EQUITY, Item.PROPERTY, Item.SPREAD, Item.MARKET, Item.SCR)
_DOUBLINGS, _HALVINGS = 20, 44


class Risks(NamedTuple):
    """By path. The first five are `Losses`, and the next two the rise in the best estimate."""

    up: Floats
    down: Floats
    equity: Floats
    property: Floats
    spread: Floats
    provisions_up: Floats
    provisions_down: Floats
    underwriting: Floats
    market_correlations: Floats
    """[up or down, risk, risk]."""
    module_correlation: float


@functools.cache
def _market_correlations() -> Floats:
    matrices = [regime(REGIME).market_correlations(direction) for direction in ("up", "down")]
    pairs = [(first, second) for first in _MARKET_RISKS for second in _MARKET_RISKS]
    values = [[1.0 if a == b else each.between(a, b).value for a, b in pairs] for each in matrices]
    return np.reshape(values, (2, len(_MARKET_RISKS), len(_MARKET_RISKS)))


def risks_of(module: str, losses: Losses, owed: Obligations) -> Risks:
    """`module` is the underwriting module, "life" or "nonlife"."""
    between = regime(REGIME).matrix("bscr").between("market", module).value
    return Risks(*losses, owed.up, owed.down, owed.items[Item.UNDERWRITING], _market_correlations(), between)


def life_underwriting(mortality: Floats, longevity: Floats) -> Floats:
    correlation = regime(REGIME).matrix("life").between("mortality", "longevity").value
    return np.asarray(np.sqrt(mortality**2 + 2 * correlation * mortality * longevity + longevity**2))


@inlined
def _charges(risks: Risks, path: int, assets: float) -> tuple[float, float, float, float, float, float]:
    """`_CHARGES`. Assets below zero are a debt, which bears no market charge."""
    held = max(assets, 0.0)
    up = held * risks.up[path] + risks.provisions_up[path]
    down = held * risks.down[path] + risks.provisions_down[path]
    market = (max(up, down, 0.0), held * risks.equity[path], held * risks.property[path], held * risks.spread[path])
    direction, square = 0 if up > max(down, 0.0) else 1, 0.0
    for first in range(len(market)):
        for second in range(len(market)):
            square += risks.market_correlations[direction, first, second] * market[first] * market[second]
    of_market, other = math.sqrt(square), risks.underwriting[path]
    scr = math.sqrt(square + 2 * risks.module_correlation * of_market * other + other * other)
    return market[0], market[1], market[2], market[3], of_market, scr


@inlined
def _covers(risks: Risks, path: int, provisions: float, own_funds: float, ratio: float) -> bool:
    return own_funds >= ratio * _charges(risks, path, provisions + own_funds)[5]


@inlined
def _enough(risks: Risks, path: int, provisions: float, ratio: float) -> float:
    """Some own funds that give the ratio."""
    own_funds, doublings = 1.25 * ratio * _charges(risks, path, provisions)[5], 0
    while not _covers(risks, path, provisions, own_funds, ratio):
        own_funds, doublings = 2 * own_funds, doublings + 1
        if doublings > _DOUBLINGS:
            return math.inf
    return own_funds


@kernel
def _fill_charges(risks: Risks, assets: Floats, charges: Floats) -> None:
    for path in range(len(assets)):
        found = _charges(risks, path, assets[path])
        for index in range(len(found)):
            charges[index, path] = found[index]


@kernel
def _bisect(risks: Risks, provisions: Floats, ratio: float, low: Floats, high: Floats) -> None:
    """Bisection, since the SCR jumps where the other interest shock takes over."""
    for path in range(len(provisions)):
        high[path] = _enough(risks, path, provisions[path], ratio)
    for _ in range(_HALVINGS):
        for path in range(len(provisions)):  # Innermost, so that the processor works on several at once.
            middle = (low[path] + high[path]) / 2
            covered = _covers(risks, path, provisions[path], middle, ratio)
            low[path], high[path] = (low[path], middle) if covered else (middle, high[path])


def charges(risks: Risks, assets: Floats) -> dict[Item, Floats]:
    found = np.empty((len(_CHARGES), len(assets)))
    _fill_charges(risks, assets, found)
    return dict(zip(_CHARGES, found, strict=True))


def required_own_funds(risks: Risks, provisions: Floats, ratio: float) -> Floats:
    """The least that give a solvency ratio, allowing for the risk of investing them. Infinite if none do."""
    required = np.empty_like(provisions)
    _bisect(risks, provisions, ratio, np.zeros_like(provisions), required)
    return required
