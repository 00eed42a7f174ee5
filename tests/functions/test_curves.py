"""Curves against EIOPA's own, and against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.published import published
from xlsolv import InputError, udfs

CURVES = published("eiopa_curves")
YEARS = CURVES["maturities"]
LIQUID = YEARS[:20]
EUR_CURVES = pytest.mark.parametrize(
    ("year", "curve"), [(year, curve) for year in ("2022", "2024", "2025") for curve in ("no_va", "with_va")]
)


def eiopa(year, curve):
    return [CURVES[year]["EUR"][curve][each] for each in ("spot", "qb", "ufr", "alpha")]


@EUR_CURVES
def test_eiopas_curve_from_its_qb_vector(year, curve):
    rates, qb, ufr, alpha = eiopa(year, curve)
    assert udfs.RFR_FROM_QB(LIQUID, qb, YEARS, ufr, alpha) == [pytest.approx(rates, abs=1e-5)]


@EUR_CURVES
def test_eiopas_curve_from_its_rounded_liquid_rates(year, curve):
    rates, _, ufr, alpha = eiopa(year, curve)
    for chosen in (alpha, None):
        assert udfs.RFR_SMITH_WILSON(LIQUID, rates[:20], YEARS, ufr, chosen) == [pytest.approx(rates, abs=1e-4)]


@EUR_CURVES
def test_eiopas_alpha_from_zero_rates_and_from_swaps(year, curve):
    _, qb, ufr, alpha = eiopa(year, curve)
    (exact,) = udfs.RFR_FROM_QB(LIQUID, qb, YEARS, ufr, alpha)
    prices = (1 + np.array(exact[:20])) ** -np.arange(1, 21)
    swaps = (1 - prices) / prices.cumsum()
    assert udfs.RFR_ALPHA(LIQUID, exact[:20], ufr) == pytest.approx(alpha, abs=1.1e-6)
    assert udfs.RFR_SMITH_WILSON_SWAPS(LIQUID, swaps, YEARS, ufr) == [pytest.approx(exact, abs=1e-7)]


def test_half_yearly_swaps_are_priced_at_par():
    dates = np.arange(1, 21) / 2
    (rates,) = udfs.RFR_SMITH_WILSON_SWAPS([2, 10], [0.02, 0.035], dates, 0.033, None, 2)
    prices = (1 + np.array(rates)) ** -dates
    assert [0.01 * prices[:4].sum() + prices[3], 0.0175 * prices.sum() + prices[-1]] == pytest.approx([1, 1], abs=1e-12)


@pytest.mark.parametrize("currency", ["EUR", "GBP", "USD", "CHF"])
@pytest.mark.parametrize("way", ["up", "down"])
def test_eiopas_shocked_curves_of_2022(currency, way):
    curve = CURVES["2022"][currency]["no_va"]
    assert udfs.RFR_SHOCK(YEARS, curve["spot"], way) == [pytest.approx(curve[way], abs=1e-5)]


def test_eiopas_example_of_the_2027_method():
    example = published("eiopa_2027_example")
    maturities, quoted, weights = (example["given"][each] for each in ("maturities", "rates", "weights"))
    rates, ufr, expected = np.array(quoted) - example["credit_risk_adjustment"], example["ufr"], example["expected"]
    targets = expected["maturities"]
    assert udfs.RFR_EXTRAPOLATE(maturities, rates, targets, ufr, weights) == [
        pytest.approx(expected["basic"], abs=5e-6)
    ]
    for way in ("up", "down"):
        (found,) = udfs.RFR_SHOCK(maturities, rates, way, "sii2027", ufr, weights, targets)
        shocked = np.array(expected[way])
        assert np.round(abs(found - shocked), 12).max() <= 5e-6  # One is exactly 0.010665, published as 0.01067.


def test_negative_rates():
    assert [udfs.RFR_SHOCK(1, -0.004, way) for way in ("up", "down")] == pytest.approx([0.006, -0.004])
    assert udfs.RFR_SHOCK([1, 2], [-0.004, 0.004], "down", "sii2027") == [
        pytest.approx([-0.0125, 0.004 * 0.49 - 0.0099])
    ]


@given(st.permutations([(1, 0.01), (5, 0.02), (10, 0.025), (30, 0.03)]), st.floats(0, 14), st.floats(15, 30))
def test_discounting_forwards_and_duration_agree_in_any_order(quotes, start, end):
    curve = [list(each) for each in zip(*quotes, strict=True)]
    ((first, last),) = udfs.RFR_DISCOUNT(*curve, [start, end])
    assert (1 + udfs.RFR_FORWARD(*curve, start, end)) ** (end - start) == pytest.approx(first / last)
    flows = ([0, 5, 30], [3, 40, 100])
    moved = [udfs.RFR_PV(*flows, curve[0], np.array(curve[1]) + each) for each in (-1e-6, 0, 1e-6)]
    assert udfs.RFR_DURATION(*flows, *curve, True) == pytest.approx((moved[0] - moved[2]) / 2e-6 / moved[1])


def test_interest_risk_is_never_a_gain():
    flows = (10, 100, 0, 10, 0.02)
    assert udfs.SCR_INTEREST(*flows) == pytest.approx(100 / 1.02**10 - 100 / 1.03**10)
    assert udfs.SCR_INTEREST(*flows, "sii", "down") == 0


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("RFR_SHOCK", ([1, 30], [0.02, 0.03], "up", "sii2027"), "give ufr and llfr_weights"),
        ("RFR_SHOCK", ([1, 2], [2.5, 3], "up"), "for 2.5% enter 0.025"),
        ("RFR_SHOCK", ([1, 2], [0.02, None], "up"), r"rates \(row 1, column 2\) is blank"),
        ("RFR_SHOCK", ([1, 2], 0.02, "up"), "give as many of each"),
        ("RFR_SMITH_WILSON", ([1, 1], [0.02, 0.03], 5, 0.033), "has 1 twice"),
        ("RFR_SMITH_WILSON", ([1, 2], [0.02, 0.03], 5, 3.3), "ufr is 3.3"),
        ("RFR_SMITH_WILSON", ([19, 20], [0.02, 0.2], 60, 0.033, 0.05), "no positive price"),
        ("RFR_SMITH_WILSON_SWAPS", ([1.5], [0.02], 5, 0.033), "no coupon date"),
        ("RFR_EXTRAPOLATE", ([15, 20], [0.02, 0.02], 30, 0.033, [0, 0.9]), "add up to 0.9"),
        ("RFR_EXTRAPOLATE", ([15, 25], [0.02, 0.02], 30, 0.033, [0, 1]), "not among the maturities"),
        ("RFR_PV", (40, 100, 30, 0.02), "the curve ends at 30 years"),
        ("RFR_DURATION", ([1, 1], [5, -5], 30, 0.02), "no duration"),
    ],
)
def test_refusals(name, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(udfs, name)(*arguments)
