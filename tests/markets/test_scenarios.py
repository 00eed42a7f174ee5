"""The market's scenarios."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.unit_linked.reference import cir_bond
from xlsolv.markets.curves import discount_factors
from xlsolv.markets.inputs import ZeroRate
from xlsolv.markets.scenarios import BLOCK_PAIRS, ScenarioGenerator
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value

FLAT_NEGATIVE = (ZeroRate(10, -0.005),)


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
    case = Case().changed(paths=40_000, sampling="plain", term=12, **changes)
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


def test_scenarios_with_no_rate_volatility_are_those_with_next_to_none():
    found = []
    for volatility in (0, 1e-12):
        generator = ScenarioGenerator(Case().changed(rate_volatility=volatility, correlation=0.4).market, 1, 30)
        block = generator.block(0).copy()
        found.append((block, generator.follow(generator.normals(0), 0.01, block.copy())))
    for without, with_some in zip(*found, strict=True):
        np.testing.assert_allclose(without, with_some, rtol=1e-9)
