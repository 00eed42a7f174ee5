"""The risk margin against the full calculation: each later year valued on its own."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.unit_linked import reference
from tests.unit_linked.cases import EURO, SAVER
from tests.unit_linked.test_against_reference import policies
from xlsolv.markets.inputs import ZeroRate
from xlsolv.unit_linked.inputs import DeathRates, LapseRate, ModelPoint
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.valuation import value

VOLATILE = EURO.changed(fund_volatility=0.2, rate_volatility=0.025, term=6)


@pytest.mark.parametrize(
    ("changes", "margin", "rounding"),
    [
        ({}, 7_601_814, 1),
        ({"term": 12}, 617_000, 500),
        ({"term": 15}, 1_623_000, 500),
        ({"term": 20}, 3_507_000, 500),
        ({"term": 15, "maturity_guarantee": 140_000}, 6_690_000, 5000),
    ],
)
def test_it_is_what_an_independent_model_finds(changes, margin, rounding):
    valuation = value(EURO.changed(**changes))
    assert (valuation.risk_margin, valuation.risk_margin_standard_error) == (
        pytest.approx(margin, abs=rounding),
        pytest.approx(0, abs=1e-3),
    )


def assert_as_in_full(case):
    valuation, scrs = value(case), reference.scrs_by_year(case)
    assert valuation.unhedgeable_by_year == pytest.approx(scrs, rel=1e-7, abs=1e-3)
    assert valuation.risk_margin == pytest.approx(reference.risk_margin(case, scrs), rel=1e-7, abs=1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        SAVER | {"term": 12, "fixed_expense": 10},
        SAVER | {"term": 10, "death_premiums": "total", "maturity_guarantee": 12_000, "mass_lapse": "first_year"},
        {"regime": "sii2027", "term": 19, "age": 60, "variable_expense": 0.0005},
    ],
    ids=["paid-up", "guaranteed", "tapered to the floor"],
)
def test_every_years_scr_is_the_full_one(changes):
    assert_as_in_full(EURO.changed(**changes))


@settings(max_examples=15)
@given(policies("a"), policies("b"), st.sampled_from(["sii", "sii2027"]), st.booleans())
def test_any_book_in_force(first, second, regime, dynamic):
    case = EURO.changed(regime=regime, dynamic_lapses=dynamic, acquisition_years=2)
    assert_as_in_full(replace(case, model_points=[first, second]))


def test_a_book_of_several_tasks_is_as_its_policies_in_one():
    points = [ModelPoint(id=str(row), policies=100, term=3 if row < 17 else 7) for row in range(20)]
    grouped = [ModelPoint(id="short", policies=1700, term=3), ModelPoint(id="long", policies=300, term=7)]
    apart, together = (value(replace(EURO, model_points=each)) for each in (points, grouped))
    assert apart.unhedgeable_by_year == pytest.approx(together.unhedgeable_by_year)


@pytest.mark.parametrize(("regime", "rate", "decay"), [("sii", 0.06, 1), ("sii2027", 0.0475, 0.96), ("qis4", 0, 1)])
def test_by_hand(regime, rate, decay):
    """With level expenses, no income, no exits and no interest, only expense and operational risk are left."""
    free = dict.fromkeys(("fixed_charge", "kickback_rate", "expense_inflation"), 0)
    case = EURO.changed(regime=regime, death_multiple=1, death_premiums="none", **free)
    no_deaths = [DeathRates(age, 0, 0) for age in range(100)]
    valuation = value(replace(case, mortality=no_deaths, lapse_rates=[LapseRate(1, 0)], curve=[ZeroRate(150, 0)]))
    held = [
        sum(40_000 * (1.1 * 1.01 ** (month / 12) - 1) for month in range(1, 12 * (30 - year) + 1)) + 0.25 * 480_000
        for year in range(30)
    ]
    margin = rate * sum(max(decay**year, 0.5) * scr for year, scr in enumerate(held))
    assert valuation.risk_margin == pytest.approx(margin)
    assert valuation.best_estimate == pytest.approx(940e6 + 48 * 30 * 10_000)
    assert valuation.solvency_ratio == pytest.approx((-48 * 30 * 10_000 - margin) / valuation.scr)


@pytest.mark.parametrize(
    "changes",
    [{"maturity_guarantee": 110_000}, SAVER | {"term": 9, "dynamic_lapses": True}],
    ids=["guarantee", "saver"],
)
def test_with_volatility_each_year_is_a_valuation_of_the_policies_then_expected(changes):
    case = VOLATILE.changed(paths=40_000, rate_volatility=0, **changes)
    valuation, scrs = value(case), []
    for year, in_force in enumerate(valuation.yearly(Item.OPENING_POLICIES)[1:], 1):
        fund = valuation.yearly(Item.CLOSING_FUND)[year - 1] / in_force
        later = reference.later_case(case, year, [(case.model_points[0], in_force, fund)])
        scrs.append(value(later.changed(seed=year, paths=10_000)).capital.unhedgeable)
    assert valuation.unhedgeable_by_year[1:] == pytest.approx(scrs, rel=0.015)


@pytest.mark.parametrize(
    "changes",
    [{"variable_expense": 0.0005}, {"maturity_guarantee": 110_000}, SAVER | {"term": 9, "dynamic_lapses": True}],
    ids=["single", "guarantee", "saver"],
)
def test_the_standard_error_matches_the_scatter_over_seeds(changes):
    runs = [value(VOLATILE.changed(paths=1000, seed=seed, **changes)) for seed in range(60)]
    reported = math.sqrt(np.mean([run.risk_margin_standard_error**2 for run in runs]))
    assert np.std([run.risk_margin for run in runs], ddof=1) == pytest.approx(reported, rel=0.25)


@pytest.mark.parametrize(
    "changes", [{"term": 1}, {"lapse_multiple": 10, "dynamic_lapses": True}, {"fixed_charge": 5000}]
)
def test_policies_that_end_leave_or_run_dry(changes):
    case = replace(EURO.changed(term=4).changed(**changes), lapse_rates=[LapseRate(1, 0.1), LapseRate(2, 0.9)])
    assert_as_in_full(replace(case, model_points=[*case.model_points, ModelPoint(id="none", policies=0, term=3)]))
