"""The modules against published figures, and against the Regulation worked by hand."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.published import published
from xlsolv import InputError, udfs

LAW, INSURERS = published("regulation"), published("insurers")


@pytest.mark.parametrize("insurer", INSURERS)
def test_an_insurers_published_bscr_follows_from_its_modules(insurer):
    modules = [list(each) for each in INSURERS[insurer]["modules"].items()]
    assert udfs.SCR_AGG(modules, "sii.bscr") == pytest.approx(INSURERS[insurer]["bscr"], abs=2)


def test_the_default_risk_example():
    case = published("default_example")
    type1 = udfs.SCR_DEFAULT_TYPE1(case["losses_given_default"], case["steps"])
    type2 = udfs.SCR_DEFAULT_TYPE2(case["overdue"], case["other_receivables"])
    together = udfs.SCR_AGG([["type 1", type1], ["type 2", type2]], "sii.default")
    assert {"type1": type1, "type2": type2, "together": together} == pytest.approx(case["charges"], rel=1e-12)


@pytest.mark.parametrize(
    ("step", "charge"), [(3, 3 * math.sqrt(0.0024 * 0.9976)), (4, 5 * math.sqrt(0.012 * 0.988)), ("unrated", 1)]
)
def test_one_counterparty_has_a_bernoulli_loss_in_each_band(step, charge):
    assert udfs.SCR_DEFAULT_TYPE1(1, step) == pytest.approx(charge)


def test_premium_and_reserve_risk_from_the_annexes_by_matrix_algebra():
    sigma_premium, reinsurance_factor, sigma_reserve = np.array(list(LAW["nonlife_segments"].values())).T
    matrix = np.array(list(LAW["correlations"]["sii.nonlife_segments"].values()))
    premium, reserve = np.random.default_rng(1).uniform(0, 100, (2, 12))
    div = np.array([0.4, 0.5, 1, 0.7, 0.9, 1, 1, 0.3, 1, 1, 1, 1])
    p, r = premium * sigma_premium * reinsurance_factor, reserve * sigma_reserve
    each = np.sqrt(p * p + p * r + r * r) * (0.75 + 0.25 * div)
    for segments in (list(range(1, 13)), list(LAW["nonlife_segments"])):
        assert udfs.SCR_PREMIUM_RESERVE(segments, premium, reserve, div) == pytest.approx(
            3 * math.sqrt(each @ matrix @ each)
        )
    assert udfs.SCR_PREMIUM_RESERVE("Motor vehicle liability", 100, 0, 1, "sii", 1) == pytest.approx(30)


def test_every_band_of_the_spread_table():
    for kind, steps in LAW["spread"].items():
        for step, bands in steps.items():
            ends = [start for start, _, _ in bands[1:]] + [150]
            for (start, a, b), end in zip(bands, ends, strict=True):
                for duration in (start + 1.5, end):
                    found = udfs.SCR_SPREAD(1, int(step) if step.isdigit() else step, duration, kind)
                    assert found == pytest.approx(min(1, a + b * (duration - start))), (kind, step, duration)
    assert udfs.SCR_SPREAD([1, 1], 2, 4, ["covered_bond", "government_bond"]) == pytest.approx(0.056)


def test_every_equity_category():
    for category, (shock, weight) in LAW["equity"].items():
        name = category if weight else f"{category}_type2"
        assert udfs.SCR_EQUITY(name, 1, -0.05) == pytest.approx(shock - 0.05 * weight)
    assert udfs.SCR_EQUITY(["type2", "infrastructure"], [100, 100]) == pytest.approx(79)
    assert udfs.SCR_EQUITY(["type1", "type2"], [100, 100], 0, "qis4") == pytest.approx(
        math.sqrt(32**2 + 45**2 + 1.5 * 32 * 45)
    )


def test_the_symmetric_adjustment_stops_at_each_regimes_limit():
    assert [udfs.SCR_SYMMETRIC_ADJUSTMENT(50, 100, regime) for regime in ("sii", "sii2027")] == [-0.1, -0.13]


def test_concentration_treats_each_kind_by_its_article():
    lines = [("State", 500, 3, "government_bond"), ("Bank", 200, 1, "covered_bond"), ("bank ", 50, 1, "bond")]
    lines += [("Tower", 150, "unrated", "property"), ("Abroad", 100, 2, "other_government_bond")]
    issuers, values, steps, kinds = zip(*lines, strict=True)
    assert udfs.SCR_CONCENTRATION(issuers, values, steps, None, kinds) == pytest.approx(
        0.12 * math.hypot(50, 20, 50, 70)
    )


@given(
    st.lists(
        st.tuples(st.sampled_from("ABCD"), st.floats(1, 1e9), st.integers(0, 6), st.floats(0, 40)),
        min_size=1,
        max_size=12,
    ),
    st.data(),
)
def test_row_order_does_not_matter_and_charges_scale(rows, data):
    def charges(lines, scale):
        issuers, values, steps, durations = zip(*lines, strict=True)
        values = [scale * each for each in values]
        found = (
            udfs.SCR_SPREAD(values, steps, durations),
            udfs.SCR_CONCENTRATION(issuers, values, steps),
            udfs.SCR_DEFAULT_TYPE1(values, steps),
        )
        assert max(found) <= sum(values) * (1 + 1e-12)
        return [each / scale for each in found]

    assert charges(data.draw(st.permutations(rows)), 4) == pytest.approx(charges(rows, 1))


def test_shares_add_up_through_the_levels():
    life = [["lapse", 30], ["expense", 10], ["longevity", 20]]
    modules = [["market", 100], ["life", udfs.SCR_AGG(life, "sii.life")]]
    (market,), (of_life,) = udfs.SCR_ALLOCATE(modules, "sii.bscr")
    assert market + np.sum(udfs.SCR_ALLOCATE(life, "sii.life", of_life)) == pytest.approx(
        udfs.SCR_AGG(modules, "sii.bscr")
    )


def test_a_stress_that_raises_own_funds_costs_zero():
    assert (udfs.SCR_STRESS(100, 120), udfs.SCR_LIFE(100, ["mortality", "expense"], [120, 93])) == (0, 7)


def test_operational_risk_is_capped_and_qis4_sets_health_apart():
    assert udfs.SCR_OPERATIONAL(10, 1000, 0, 0, 0, 4) == pytest.approx(3 + 1)
    assert udfs.SCR_OPERATIONAL(1e4, 0, 0, 1000, 1000, 0, None, None, "qis4", 0, 1000) == pytest.approx(3 + 20 + 2)


def test_the_mcr_keeps_to_its_corridor_and_floor():
    assert udfs.MCR_TOTAL([[10, 30, 60]], 100, [[4], [50]]) == [[25, 30, 45], [50, 50, 50]]
    assert udfs.MCR_NONLIFE("legal_expenses", 1000, -5, "sii2027") == pytest.approx(52)


def test_the_2027_taper():
    tapered = sum(max(0.96**year, 0.5) for year in range(25))
    assert udfs.SCR_RISK_MARGIN([100] * 25 + [None], 0, "sii2027") == pytest.approx(4.75 * tapered)


def test_tiers_for_the_mcr_and_when_tier_1_is_gone():
    assert udfs.SCR_ELIGIBLE_FUNDS(80, 0, 30, 20, 50, "mcr") == [[90, 80, 0, 10, 0]]
    assert udfs.SCR_ELIGIBLE_FUNDS(-5, 10, 0, 30, 100) == [[20, -5, 0, 10, 15]]


def test_the_matrix_function_feeds_the_aggregation():
    assert udfs.SCR_AGG([["spread", 3], ["interest", 4]], udfs.SCR_MATRIX("market_down", "sii2027")) == pytest.approx(
        31**0.5
    )
    assert ["property", 0.2, "QIS4 Technical Specifications", "unverified"] in udfs.SCR_TABLE("parameters", "qis4")


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("SCR_DEFAULT_TYPE1", ([1, 2], [1, 7]), "is 7; enter 0, 1"),
        ("SCR_DEFAULT_TYPE1", ([1, 2], [1, "-1"]), 'is "-1"'),
        ("SCR_DEFAULT_TYPE1", ([1, 2], [1, 2.5]), "is 2.5"),
        ("SCR_DEFAULT_TYPE1", ([1, 2], [1, None]), "is blank"),
        ("SCR_DEFAULT_TYPE1", ([1, 2, 3], [1, 2]), "give as many of each"),
        ("SCR_DEFAULT_TYPE1", (-1, 1), "lgd is -1"),
        ("SCR_DEFAULT_TYPE1", (1, 1, "qis4"), "regime is qis4, for which xlsolv holds no"),
        ("SCR_SPREAD", (1, 1, 5, "government_bond", "qis4"), "holds no spread"),
        ("SCR_PREMIUM_RESERVE", (1, 1, 1, 1, "qis4"), "holds no"),
        ("SCR_PREMIUM_RESERVE", (13, 1, 1), "segment is 13"),
        ("SCR_PREMIUM_RESERVE", ("1.2", 1, 1), 'segment is "1.2"'),
        ("SCR_PREMIUM_RESERVE", ([1, "motor_liability"], [1, 1], [1, 1]), "twice"),
        ("SCR_PREMIUM_RESERVE", (6, 1, 1, 0.5), "Annex III sets it to 1"),
        ("SCR_EQUITY", ("type1", 1, 0.12), "between -0.1 and 0.1"),
        ("SCR_CONCENTRATION", ("A", 100, 1, 50), "less than the lines"),
        ("SCR_LIFE", (100, ["mortality", "Mortality"], [90, 80]), "twice"),
        ("SCR_RISK_MARGIN", ([100, None, 50], 0.02), "is blank"),
        ("SCR_OPERATIONAL", (1, 0, 0, 0, 0, 0, None, None, "sii", 5), "add SLT to life"),
        ("SCR_PARAMETER", ("mass_laps",), "try mass_lapse"),
    ],
)
def test_refusals(name, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(udfs, name)(*arguments)
