"""A subsidiary's balance sheet from year to year."""

import numpy as np

from xlsolv.group import capital
from xlsolv.group.accounts import PROVISIONS, Item, Obligations
from xlsolv.group.checks import TOLERANCE
from xlsolv.group.investments import Earnings, LifePortfolio, NonLifePortfolio
from xlsolv.group.market import Market
from xlsolv.group.paper import YEARS
from xlsolv.inputs.errors import InputError, Problem
from xlsolv.numerics import Floats


class Subsidiary:
    """`business` is "life" or "nonlife". It opens with the assets that give it the solvency ratio `ratio`."""

    def __init__(
        self,
        business: str,
        portfolio: LifePortfolio | NonLifePortfolio,
        market: Market,
        owed: Obligations,
        ratio: float,
    ) -> None:
        self.business, self.portfolio, self._year = business, portfolio, 0
        self.accounts = np.zeros((len(Item), YEARS + 1, market.discount.shape[1]))
        self._value(market, owed)
        own_funds = capital.required_own_funds(self._risks, self.provisions, ratio)
        if not (np.isfinite(own_funds[0]) and own_funds[0] > 0):
            message = (
                f"opening_ratio is {ratio:g}, which no own funds give the {business} subsidiary: it bears no risk, or "
                "each unit invested adds too much to the SCR; lower the ratio, or change the allocation."
            )
            raise InputError(Problem(message, "opening_ratio"))
        self._close(self.provisions + own_funds)
        if (reached := own_funds[0] / self.accounts[Item.SCR, 0, 0]) > ratio + TOLERANCE:
            message = (
                f"opening_ratio is {ratio:g}, which the {business} subsidiary's ratio jumps over where the upward "
                f"interest shock takes over from the downward one; enter {reached + 0.0005:.3f} or more."
            )
            raise InputError(Problem(message, "opening_ratio"))

    def _enter(self, items: dict[Item, Floats]) -> None:
        for item, amount in items.items():
            self.accounts[item, self._year] = amount

    def _value(self, market: Market, owed: Obligations) -> None:
        self._enter(owed.items)
        self.provisions: Floats = self.accounts[PROVISIONS, self._year].sum(axis=0)
        self._risks = capital.risks_of(self.business, self.portfolio.losses(market), owed)

    def _close(self, assets: Floats) -> None:
        self._assets, book_assets = assets, assets * self.portfolio.book_value
        self._enter({Item.ASSETS: assets, Item.OWN_FUNDS: assets - self.provisions, Item.BOOK_ASSETS: book_assets})
        self._enter(capital.charges(self._risks, assets))

    def advance(self, market: Market, earned: Earnings, flows: dict[Item, Floats], owed: Obligations) -> None:
        """(51) and (60): the year up to the holding company's decisions."""
        self._year, invested = market.year, self._assets
        self._enter(flows | {Item.INCOME: invested * earned.income, Item.GAINS: invested * earned.gains})
        self._assets = invested * (earned.proceeds + earned.income) + flows[Item.PREMIUMS] - flows[Item.BENEFITS]
        self._value(market, owed)

    def excess(self) -> Floats:
        """(66) and (67): what it can pay and still cover its SCR. A shortage is negative."""
        return self._assets - self.provisions - capital.required_own_funds(self._risks, self.provisions, 1.0)

    def settle(self, transfer: Floats, spare: Floats, dividend_target: float) -> None:
        """(58), (63), (70) and (71). `spare` is the excess after the transfer."""
        dividend = np.maximum(np.minimum(spare, dividend_target * self.accounts[Item.OWN_FUNDS, self._year - 1]), 0)
        self._enter({Item.TRANSFER: transfer, Item.DIVIDEND: dividend})
        self._close(self._assets + transfer - dividend)
