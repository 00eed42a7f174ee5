"""The one-year VaR against a published case, closed forms and plain nesting."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from benchmarks.one_year import FENG_CUI_AND_LI, FREE, by_plain_nesting
from tests.unit_linked.cases import EURO
from workbooks.examples import synthetic_points
from xlsolv import InputError, udfs
from xlsolv.markets.inputs import ZeroRate
from xlsolv.unit_linked.analyses.one_year import POOR_FIT, RealWorld, one_year_var, proxy
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import ModelPoint

NORMAL = NormalDist()
WORST = NORMAL.inv_cdf(0.005)
STILL = replace(Case().changed(paths=20_000, rate_volatility=0, **FREE), curve=[ZeroRate(60, math.expm1(0.03))])


def put(fund, strike, years, rate=0.03, volatility=0.2):
    deviation, strike = volatility * math.sqrt(years), strike * math.exp(-rate * years)
    above = math.log(strike / fund) / deviation
    return strike * NORMAL.cdf(above + deviation / 2) - fund * NORMAL.cdf(above - deviation / 2)


@pytest.mark.parametrize(("confidence", "liability"), [(0.95, 25.4792), (0.995, 32.2475)])
def test_feng_cui_and_lis_first_case(confidence, liability):
    case, world = FENG_CUI_AND_LI
    found = one_year_var(case.changed(paths=20_000), replace(world, var_confidence=confidence))
    assert found.estimate.value == approx(liability - 17.8402, rel=0.01)
    assert found.misfit < POOR_FIT * found.scale


def test_a_charge_on_the_fund():
    """The value is linear in the fund, and with no volatility in the first year the loss is certain."""
    case = STILL.changed(policies=1, variable_charge=0.001, term=20)
    shares = 0.001 * 0.999 ** np.arange(240) * 100_000
    certain = one_year_var(case, RealWorld(0.05, 0)).estimate.value
    assert certain == approx(-shares @ np.expm1(0.05 * np.minimum(np.arange(240), 12) / 12), rel=0.01)
    draws = np.random.default_rng(1).normal((0.05 - 0.02) / 12, 0.2 / math.sqrt(12), (400_000, 12))
    levels = np.exp(np.c_[np.zeros(len(draws)), draws.cumsum(axis=1)])
    losses = shares.sum() - levels[:, :12] @ shares[:12] - levels[:, 12] * shares[12:].sum()
    found, quantile = one_year_var(case, RealWorld(0.05)), np.quantile(losses, 0.995)
    assert found.estimate.value == approx(quantile, rel=0.01)
    assert found.expected_shortfall == approx(losses[losses > quantile].mean(), rel=0.01)


@pytest.mark.parametrize(("months", "strike"), [(5, 100), (9, 70), (12, 90), (13, 100), (30, 80), (240, 150)])
def test_a_guarantee_that_ends_within_the_year_or_after_it(months, strike):
    in_force = {"term": 25, "elapsed_months": 300 - months, "fund_value": 100, "maturity_guarantee": strike}
    found, years = one_year_var(STILL.changed(policies=1, **in_force), RealWorld(0.04)), months / 12
    first = min(years, 1)
    fund = 100 * math.exp((0.03 + 0.04 - 0.02) * first + 0.2 * math.sqrt(first) * WORST)
    later = put(fund, strike, years - 1) if years > 1 else strike - fund
    assert found.estimate.value == approx(later * math.exp(-0.03 * first) - put(100, strike, years), rel=0.01)
    assert found.misfit < POOR_FIT * found.scale / 2
    forward = 100 * math.exp(0.04 * first)
    assert found.losses.mean() == approx(put(forward, strike, years) - put(100, strike, years), abs=0.03 * found.scale)


def test_a_fixed_payment_moves_with_the_short_rate_as_a_bond_does():
    from scipy.stats import ncx2

    terms = {"policies": 1, "premium": 0, "term": 10, "maturity_guarantee": 100, "rate_volatility": 0.08}
    case = Case().changed(paths=20_000, **FREE, **terms)
    rates, scale = case.market.rates, 0.08**2 * -math.expm1(-0.3) / (4 * 0.3)
    low = scale * ncx2.ppf(0.005, 4 * 0.3 * 0.045 / 0.08**2, 0.04 * math.exp(-0.3) / scale)
    (later,) = np.exp(replace(rates, short_rate=low).log_bond_prices(np.array([9.0])))
    first, whole = np.exp(rates.log_bond_prices(np.array([1.0, 10])))
    assert one_year_var(case, RealWorld()).estimate.value == approx(100 * (later * first - whole), rel=0.01)


def test_plain_nesting_agrees_where_lapses_follow_the_fund():
    saver = {"premium_type": "regular", "premium": 300, "elapsed_months": 41, "fund_value": 12_000, "term": 6}
    case = Case().changed(paths=20_000, variable_charge=0.001, dynamic_lapses=True, dynamic_high=3, **saver)
    world = RealWorld(0.04, var_confidence=0.9)
    found, plain = one_year_var(case, world).estimate, by_plain_nesting(case, world, 1500, 256)
    assert (
        abs(found.value - plain.value) < 3 * math.hypot(found.standard_error, plain.standard_error) < 0.2 * found.value
    )


def test_a_book_gives_one_result_on_any_number_of_threads():
    points = [replace(ModelPoint(**row), elapsed_months=12 * row["term"] - 20) for row in synthetic_points(40)]
    case = replace(EURO.changed(fund_volatility=0.2, rate_volatility=0.025), model_points=points)
    one, other = (one_year_var(case, RealWorld(), threads=threads) for threads in (1, 3))
    assert one.estimate == other.estimate and one.estimate.standard_error < 0.02 * one.estimate.value


def test_a_poor_fit_is_seen_and_widens_the_error(monkeypatch):
    case, world = FENG_CUI_AND_LI
    good, fitted = one_year_var(case, world), proxy.fitted

    def on_the_wrong_month(*given):
        right = fitted(*given)  # Its index may rise or fall with equities.
        return replace(right, weights=np.sign(right.weights.sum()) * np.eye(12)[6])

    monkeypatch.setattr(proxy, "fitted", on_the_wrong_month)
    poor = one_year_var(case, world)
    assert poor.misfit > POOR_FIT * poor.scale
    assert (
        poor.estimate.standard_error > abs(poor.estimate.value - good.estimate.value) / 3 > good.estimate.standard_error
    )


def test_the_formula_needs_a_risk_premium():
    points = [["id", "policies", "sex", "age", "term", "premium_type", "premium", "variable_charge"]]
    with pytest.raises(InputError, match="equity_risk_premium is not among the assumptions"):
        udfs.VAR_UNIT_LINKED([*points, ["A", 1, "male", 30, 2, "single", 1000, 0]], [["seed", 1]])
