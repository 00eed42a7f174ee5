"""The forecast of future participation rates: the paper's (76), and one that needs no history."""

import numpy as np

from xlsolv.group.paper import BONUS_LOOKBACK
from xlsolv.numerics import Floats


def trend(rates: Floats, years: int) -> Floats:
    """The least-squares line through the last ten of `rates` [year, path], over the next `years`."""
    recent, times = rates[-BONUS_LOOKBACK:], np.arange(BONUS_LOOKBACK)[:, None] - (BONUS_LOOKBACK - 1) / 2
    slope = (times * recent).sum(axis=0) / (times**2).sum()
    return np.asarray(recent.mean(axis=0) + slope * (times[-1] + np.arange(1, years + 1)[:, None]))


def fading(last: Floats, aim: Floats, duration: float, years: int) -> Floats:
    """From `last` towards `aim` over the next `years`, as bonds of that duration are replaced."""
    return np.asarray(aim + (last - aim) * np.exp(-np.arange(1, years + 1)[:, None] / duration))
