"""A subsidiary's accounts, [item, year, path], and what its business adds to them each year."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from xlsolv.numerics import Floats


class Item(IntEnum):
    """Balances are those after transfers, dividends and rebalancing."""

    ASSETS = 0
    SAVINGS = auto()
    ANNUITIES = auto()
    TERM_LIFE = auto()
    CLAIMS = auto()
    RISK_MARGIN = auto()
    OWN_FUNDS = auto()
    BOOK_ASSETS = auto()
    BOOK_RESERVES = auto()
    INCOME = auto()
    GAINS = auto()
    PREMIUMS = auto()
    BENEFITS = auto()
    TRANSFER = auto()
    DIVIDEND = auto()
    INTEREST = auto()
    EQUITY = auto()
    PROPERTY = auto()
    SPREAD = auto()
    MARKET = auto()
    MORTALITY = auto()
    LONGEVITY = auto()
    UNDERWRITING = auto()
    SCR = auto()


PROVISIONS = [Item.SAVINGS, Item.ANNUITIES, Item.TERM_LIFE, Item.CLAIMS, Item.RISK_MARGIN]
RATIOS = ("roa", "roe", "solvency_ratio")


class Obligations(NamedTuple):
    """The year's items on the side of the liabilities, and the rise in the best estimate when rates are shocked."""

    items: dict[Item, Floats]
    up: Floats
    down: Floats


class BestEstimate(NamedTuple):
    """[cohort, path]: as it stands, after each interest shock, and after the shock to death rates."""

    base: Floats
    up: Floats
    down: Floats
    stressed: Floats

    @property
    def charge(self) -> Floats:
        """Only the policies that lose by the shock to death rates count (Articles 137(2) and 138(2))."""
        return np.asarray(np.maximum(self.stressed - self.base, 0).sum(axis=0))


def ratios(accounts: Floats) -> Floats:
    """`RATIOS` [ratio, year, path]. The returns are on opening values, and are zero at the opening itself."""
    found = np.zeros((len(RATIOS), *accounts.shape[1:]))
    opening, closing = accounts[:, :-1], accounts[:, 1:]
    found[0, 1:] = closing[Item.INCOME] / opening[Item.BOOK_ASSETS]
    np.divide(closing[Item.DIVIDEND], opening[Item.OWN_FUNDS], out=found[1, 1:], where=opening[Item.OWN_FUNDS] > 0)
    found[2] = accounts[Item.OWN_FUNDS] / accounts[Item.SCR]
    return found
