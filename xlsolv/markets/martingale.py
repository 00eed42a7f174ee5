"""Martingale tests: do the scenarios price a bond, and the risky asset, as the market does?"""

import numpy as np

from xlsolv.markets.scenarios import Series
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.compiled import kernel
from xlsolv.numerics.lanes import add, load

HORIZONS = 6


def horizons(months: int) -> Integers:
    """`HORIZONS` months, counted from 1, spread evenly up to the last."""
    return np.ceil(np.arange(1, HORIZONS + 1) * months / HORIZONS).astype(np.int64)


@kernel
def observe(block: Floats, counted: Floats, months: Integers, first_group: int, sums: Floats) -> None:
    """Adds the discount factor and the discounted asset to sums[0 and 1, horizon, group of pairs]."""
    for group in range(block.shape[1]):
        weight, pairs = load(counted, (group,)), (first_group + group) // 2
        asset, month = weight, 0
        for horizon in range(len(months)):
            while month < months[horizon]:
                asset *= load(block, (month, group, Series.EXCESS_GROWTH.value))
                month += 1
            add(sums, (0, horizon, pairs), weight * load(block, (month - 1, group, Series.DISCOUNT.value)))
            add(sums, (1, horizon, pairs), asset)
