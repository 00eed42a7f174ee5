"""(48) to (50) and (77): one-year non-life contracts, in a volume that is fixed at the opening."""

import math

import numpy as np

from xlsolv.group.accounts import Item, Obligations
from xlsolv.group.inputs import Figures
from xlsolv.group.market import Market
from xlsolv.group.paper import CLAIMS_QUANTILE
from xlsolv.numerics import Floats


class NonLifeBusiness:
    def __init__(self, figures: Figures, market: Market, life_provisions: Floats) -> None:
        self._figures = figures
        provisions = life_provisions * figures.nonlife_share / (1 - figures.nonlife_share)
        self._expected_claims = provisions / (market.discount[1] * (1 + figures.nonlife_risk_margin))

    def advance(self, claims_index: Floats) -> dict[Item, Floats]:
        premiums = self._expected_claims * (1 + self._figures.nonlife_loading)
        return {Item.PREMIUMS: premiums, Item.BENEFITS: self._expected_claims * claims_index}

    def obligations(self, market: Market) -> Obligations:
        claims, volatility = self._expected_claims, self._figures.claims_volatility
        best_estimate = claims * market.discount[1]
        items = {
            Item.CLAIMS: best_estimate,
            Item.RISK_MARGIN: best_estimate * self._figures.nonlife_risk_margin,
            Item.BOOK_RESERVES: claims,
            Item.UNDERWRITING: claims * math.expm1(CLAIMS_QUANTILE * volatility - volatility**2 / 2),
        }
        up, down = (np.asarray(claims * shocked[1] - best_estimate) for shocked in (market.up, market.down))
        return Obligations(items, up, down)
