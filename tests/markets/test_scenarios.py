"""Random numbers, elementary functions and the market's scenarios."""

import math
from dataclasses import replace

import numba
import numpy as np
import pytest
from scipy import stats

from tests.unit_linked.reference import cir_bond
from xlsolv.markets.curves import discount_factors
from xlsolv.markets.inputs import ZeroRate
from xlsolv.markets.scenarios import BLOCK_PAIRS, ScenarioGenerator
from xlsolv.numerics import elementary, normals
from xlsolv.numerics.lanes import lane_array, load, store
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value

FLAT_NEGATIVE = (ZeroRate(10, -0.005),)


@numba.njit
def philox(a, b, c, d, key):
    return normals._philox(a, b, c, d, key)


@pytest.mark.parametrize(
    ("word", "expected"),
    [(0, "6627e8d5 e169c58d bc57ac4c 9b00dbd8"), (0xFFFFFFFF, "408f276d 41c83b0e a20bc7c6 6d5451fd")],
)
def test_philox_gives_its_authors_known_answers(word, expected):
    found = philox(*[np.uint64(word)] * 4, np.uint64(word << 32 | word))
    assert " ".join(f"{each:08x}" for each in found) == expected


@numba.njit
def apply_all(x, found):
    for row in range(len(x)):
        lanes = load(x, (row,))
        cos, sin = elementary.cos_sin(lanes)
        for index, each in enumerate((elementary.exp(80.0 * lanes), elementary.log(lanes + 0.5), cos, sin)):
            store(found, (index, row), each)


def test_elementary_functions_match_numpys():
    x, found = lane_array(500), lane_array(4, 500)
    x[:] = np.random.default_rng(1).uniform(-0.5, 0.5, x.shape)
    apply_all(x, found)
    np.testing.assert_allclose(found[0], np.exp(80 * x), rtol=1e-14)
    expected = [np.log(x + 0.5), np.cos(2 * np.pi * x), np.sin(2 * np.pi * x)]
    np.testing.assert_allclose(found[1:], expected, rtol=0, atol=2e-10)


def test_the_normals_are_normal_and_independent():
    drawn, other_seed = lane_array(250, 2, 500), lane_array(250, 2, 500)
    normals.fill_normals(1, 0, drawn)
    normals.fill_normals(2, 0, other_seed)
    assert stats.kstest(drawn.ravel(), "norm").pvalue > 0.001
    assert stats.binomtest(int((abs(drawn) > 4).sum()), drawn.size, 2 * stats.norm.sf(4)).pvalue > 0.001
    for neighbour in (*(np.roll(drawn, 1, axis) for axis in (0, 2, 3)), other_seed, drawn[:, ::-1]):
        for power in (1, 2):
            assert abs(np.corrcoef(drawn.ravel() ** power, neighbour.ravel() ** power)[0, 1]) < 4 * math.sqrt(
                2 / drawn.size
            )


def test_equities_have_their_volatility_and_their_correlation_with_the_rate():
    generator = ScenarioGenerator(Case().changed(correlation=-0.7, fund_volatility=0.3).market, 1, 1)
    months = np.concatenate([generator.block(first)[0].copy() for first in range(0, 20_000, BLOCK_PAIRS)])
    interest, excess = -np.log(months[:, 0].ravel()), np.log(months[:, 1].ravel())
    assert excess.std() * math.sqrt(12) == pytest.approx(0.3, rel=0.02)
    assert np.corrcoef(interest, excess)[0, 1] == pytest.approx(-0.7, abs=0.015)


@pytest.mark.parametrize(
    "changes",
    [{}, {"mean_reversion": 0.1, "long_run_rate": 0.1, "rate_volatility": 0.5}],
    ids=["paper", "Feller fails"],
)
def test_bond_and_equity_prices_are_unbiased(changes):
    case = Case().changed(paths=40_000, term=12, **changes)
    tests = value(case).martingale_tests
    assert [each.market for each in tests["bond"]] == pytest.approx(
        [cir_bond(case.assumptions, years) for years in range(2, 13, 2)]
    )
    for each in (*tests["bond"], *tests["equity"]):
        assert abs(each.simulated.value - each.market) < 3.5 * each.simulated.standard_error < 0.02


def test_a_negative_curve_is_repriced():
    case = replace(Case().changed(paths=4000, term=10), curve=FLAT_NEGATIVE)
    assert discount_factors(case.risk_free, np.array([10.0])) == pytest.approx(1.051403, abs=5e-7)
    simulated = value(case).martingale_tests["bond"][-1].simulated
    assert abs(simulated.value - 0.995**-10) < 3 * simulated.standard_error < 0.001


@pytest.mark.parametrize("curve", [(), FLAT_NEGATIVE])
def test_zero_volatility_reprices_exactly(curve):
    case = replace(Case().changed(paths=4, term=10, rate_volatility=0), curve=curve)
    by_hand = 0.995**-10 if curve else math.exp(-0.45 + 0.005 * -math.expm1(-3) / 0.3)
    assert value(case).martingale_tests["bond"][-1].simulated.value == pytest.approx(by_hand, rel=1e-13)
