"""The two subsidiaries' portfolios. Both are rebalanced in full each year, so each is followed for 1 invested."""

from typing import NamedTuple

import numpy as np

from xlsolv.group.case import Case
from xlsolv.group.checks import Checks
from xlsolv.group.ladders import Ladders, spread_stresses
from xlsolv.group.market import REGIME, Market
from xlsolv.group.paper import LADDER_YEARS, RATINGS
from xlsolv.group.scenarios import Scenarios
from xlsolv.numerics import Floats
from xlsolv.standard_formula.market import equity_losses
from xlsolv.standard_formula.regime import regime


class Earnings(NamedTuple):
    """Of 1 invested a year ago. `proceeds` is what the holdings fetch, without their income."""

    income: Floats
    gains: Floats
    proceeds: Floats
    hidden_reserves: Floats


class Losses(NamedTuple):
    """Of 1 invested, under each of the standard formula's market shocks."""

    up: Floats
    down: Floats
    equity: Floats
    property: Floats
    spread: Floats


class LifePortfolio:
    def __init__(self, case: Case, scenarios: Scenarios, market: Market, checks: Checks) -> None:
        self._case, self._scenarios, self._checks = case, scenarios, checks
        held = {name: each.weight for name, each in case.assets.items() if each.weight}
        self._ladders = {name: (held[name], Ladders(case, name, market)) for name in LADDER_YEARS if name in held}
        self._real_assets = case.figures.equity_share + case.figures.property_share
        self._check(market)

    def _bonds(self, amounts: list[Floats]) -> Floats:
        return np.asarray(sum(weight * each for (weight, _), each in zip(self._ladders.values(), amounts, strict=True)))

    def _bond_value(self, discount: Floats) -> Floats:
        return self._bonds([ladders.value(discount) for _, ladders in self._ladders.values()])

    def _check(self, market: Market) -> None:
        self._checks.note("rebalancing", self._bond_value(market.discount) + self._real_assets - 1)
        for _, ladders in self._ladders.values():
            self._checks.note("duration", ladders.duration_error)
            self._checks.count("short_ladders", ladders.too_short > 0)
            if market.year:
                self._checks.note("par", ladders.price[:, -1] - 1)

    @property
    def book_value(self) -> Floats:
        """Bonds at face value, the rest at market value."""
        return self._bonds([each.face.sum(axis=(0, 1)) for _, each in self._ladders.values()]) + self._real_assets

    @property
    def running_yield(self) -> Floats:
        """Of the bonds, on their face value."""
        coupons = self._bonds([(each.face * each.coupon).sum(axis=(0, 1)) for _, each in self._ladders.values()])
        return coupons / (self.book_value - self._real_assets)

    def advance(self, market: Market) -> Earnings:
        years = [np.array(ladders.advance(market)) for _, ladders in self._ladders.values()]
        income, gains, proceeds, hidden_reserves = self._bonds(years)
        for name, growth in self._scenarios.growth.items():  # (32) and (33)
            held, rise = self._case.assets[name], growth[market.year] - 1
            paid_out = self._case.figures.payout_share * np.maximum(rise, 0)
            amounts = held.weight * held.share[:, None]
            income += (amounts * paid_out).sum(axis=0)
            gains += (amounts * (rise - paid_out)).sum(axis=0)
            proceeds += (amounts * (growth[market.year] - paid_out)).sum(axis=0)
        self._check(market)
        return Earnings(income, gains, proceeds, hidden_reserves)

    def losses(self, market: Market) -> Losses:
        legal, figures, ones = regime(REGIME), self._case.figures, np.ones(self._scenarios.paths)
        weight, corporate = self._ladders.get("corporate", (0.0, None))
        return Losses(
            1 - self._real_assets - self._bond_value(market.up),
            1 - self._real_assets - self._bond_value(market.down),
            ones * equity_losses(legal, [("type1", figures.equity_share)], 0.0)["type1"],
            ones * figures.property_share * legal["property"],
            weight * (corporate.spread_loss() if corporate else ones),
        )


class NonLifePortfolio:
    """One-year bonds bought at par, in the proportions of the life portfolio's bonds."""

    def __init__(self, case: Case, market: Market) -> None:
        bonds = sum(case.assets[name].weight for name in LADDER_YEARS)
        self._weights = {name: case.assets[name].weight / bonds * case.assets[name].share for name in LADDER_YEARS}
        self.book_value = np.ones(market.discount.shape[1])
        self._coupon = self._par_coupon(market)

    def _par_coupon(self, market: Market) -> Floats:
        credit = sum((each[:, None] * np.exp(market.spreads[name])).sum(axis=0) for name, each in self._weights.items())
        return np.asarray(credit / market.discount[1] - 1)

    def advance(self, market: Market) -> Earnings:
        income, self._coupon = self._coupon, self._par_coupon(market)
        return Earnings(income, np.zeros_like(income), np.ones_like(income), np.zeros_like(income))

    def losses(self, market: Market) -> Losses:
        none = np.zeros_like(self._coupon)
        spread = self._weights["corporate"] @ [spread_stresses(rating)[0] for rating in RATINGS]
        up, down = (1 - shocked[1] / market.discount[1] for shocked in (market.up, market.down))
        return Losses(up, down, none, none, none + spread)
