"""The SCR's standard error near its kinks, and that of a share of it, against closed forms."""

import math
from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from xlsolv.numerics.statistics import Batches
from xlsolv.unit_linked.capital import capital
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.sampling_error import SamplingError

KEYS = [("net", "base"), ("net", "equity"), ("gross", "base"), ("gross", "equity")]
NOISE = np.tile([1, -1], 32) * math.sqrt(63)
"""Of 64 batches, with a standard error of 1."""


def error_of(sums, keys):
    of = partial(capital, first_year_expenses=0, figures=Case().calibration)
    return SamplingError(Batches(sums, np.ones(64)), keys, of)


def error_with(net_loss):
    """Only the net loss has an error, of 1. The gross loss less the future discretionary benefits is 60."""
    return error_of(np.array([[100], [100 - net_loss], [140], [40]]) + np.outer([0, 1, 0, 0], NOISE), KEYS).of_scr


@pytest.mark.parametrize("gap", [0.01, 0.5, 1])
def test_a_run_on_the_quiet_side_of_the_cap_reports_the_error_of_the_other_side(gap):
    square = (1 + gap**2) * stats.norm.sf(gap) - gap * stats.norm.pdf(gap)
    assert error_with(60 - gap) == approx(math.sqrt(square), rel=0.25)


@pytest.mark.parametrize(("net_loss", "error"), [(50, 0), (60.5, 1), (70, 1)])
def test_elsewhere_it_is_the_delta_methods(net_loss, error):
    assert error_with(net_loss) == approx(error, abs=1e-12)


def test_a_share_carries_the_error_of_the_books_weights():
    """A point loses 10 on equities, for certain. Its weight turns on the book's life loss, which has an error of 1."""
    keys = [*KEYS, ("net", "mortality"), ("gross", "mortality")]
    equity, life, correlation = 30, 40, 0.25
    sums = np.array([[100], [100 - equity], [900], [800], [100 - life], [800]]) + np.outer(np.eye(6)[4], NOISE)
    total = math.sqrt(equity**2 + 2 * correlation * equity * life + life**2)
    slope = correlation / total - (equity + correlation * life) * (life + correlation * equity) / total**3
    found = error_of(sums, keys).from_weights(np.array([[50.0, 40, 50, 40, 50, 50]]))
    assert found == approx([10 * abs(slope)], rel=0.2)  # It rests on 64 pairs of draws.
