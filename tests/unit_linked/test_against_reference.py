"""The tuned engine against the plain model, path by path and stress by stress."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.unit_linked.reference import present_value_of_profits, scenario, stressed_value
from xlsolv.markets.inputs import ZeroRate
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import Assumptions, LapseRate, ModelPoint
from xlsolv.unit_linked.valuation import value

REGULAR = {"premium_type": "regular", "premium": 300, "variable_charge": 0.0015}
NEGATIVE_CURVE = (ZeroRate(1, -0.006), ZeroRate(10, -0.001), ZeroRate(60, 0.02))
HIGH_LAPSES = (LapseRate(1, 0.5), LapseRate(2, 0.1), LapseRate(3, 0.8))
CASES = {
    "the paper's single": Case().changed(fund_floor=False, mass_lapse="first_year"),
    "the paper's regular": Case().changed(fund_floor=False, mass_lapse="first_year", **REGULAR),
    "dynamic and correlated": Case().changed(dynamic_lapses=True, correlation=-0.6, sex="female", rate_volatility=0.2),
    "exhausted": Case().changed(age=70, term=25, fund_volatility=0.4, fixed_charge=150),
    "below zero": Case().changed(age=70, term=25, fund_volatility=0.4, fixed_charge=150, fund_floor=False),
    "solvency ii": replace(Case().changed(regime="sii", symmetric_adjustment=-0.04, **REGULAR), curve=NEGATIVE_CURVE),
    "paid-up and long-lived": Case().changed(regime="sii", term=12, fixed_expense=40, death_multiple=1, **REGULAR),
    "lapses past the cap": replace(Case().changed(regime="sii", term=4), lapse_rates=HIGH_LAPSES),
}


def assert_as_the_reference(case):
    valuation = value(case.changed(control_variate=False))
    markets = [scenario(case, path) for path in range(case.assumptions.paths)]
    by_path = [sum(present_value_of_profits(case, point, each) for point in case.model_points) for each in markets]
    assert valuation.outcome.path_pvfp == pytest.approx(by_path, rel=1e-9, abs=1e-3)
    for index, (basis, stress) in enumerate(valuation.keys):
        expected = [stressed_value(case, point, markets, stress, basis == "net") for point in case.model_points]
        assert valuation.outcome.by_point[:, index] == pytest.approx(expected, rel=1e-9, abs=1e-3), (basis, stress)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_stress_on_every_path(case):
    assert_as_the_reference(case.changed(paths=5))


@st.composite
def policies(draw, name):
    def maybe(low, high):
        return draw(st.none() | st.floats(low, high))

    term = draw(st.integers(1, 6))
    elapsed = draw(st.integers(0, 12 * term - 1))
    return ModelPoint(
        id=name,
        policies=draw(st.integers(1, 1000)),
        sex=draw(st.sampled_from(["male", "female"])),
        age=draw(st.integers(0, 95)),
        term=term,
        premium_type=draw(st.sampled_from(["single", "regular"])),
        premium=draw(st.floats(1, 1e4)),
        variable_charge=draw(st.floats(0, 0.003)),
        premium_frequency=draw(st.sampled_from([None, 1, 2, 4])),
        premium_term=draw(st.none() | st.integers(1, term)),
        elapsed_months=elapsed,
        fund_value=draw(st.floats(0, 1e5)) if elapsed else None,
        maturity_guarantee=maybe(0, 1e5),
        equity_share=maybe(0, 1),
        fund_fee=maybe(0, 0.03),
        acquisition_charge=maybe(0, 0.3),
        variable_expense=maybe(0, 0.001),
        lapse_fee_multiple=maybe(0, 3),
        death_multiple=maybe(1, 2),
        death_premiums=draw(st.sampled_from([None, "paid", "none"])),
        death_sum=maybe(0, 1e5),
        risk_participation=maybe(0, 1),
        lapse_multiple=maybe(0, 2),
        fixed_expense=maybe(0, 100),
        can_be_paid_up=draw(st.sampled_from([None, True, False])),
    )


@settings(max_examples=25)
@given(
    policies("a"), policies("b"), st.sampled_from(["qis4", "sii"]), st.booleans(), st.booleans(), st.integers(0, 10**15)
)
def test_any_book_in_force(first, second, regime, floor, dynamic, seed):
    given = Assumptions(
        regime=regime, paths=4, seed=seed, fund_floor=floor, dynamic_lapses=dynamic, acquisition_years=2
    )
    assert_as_the_reference(Case(given, [first, second]))
