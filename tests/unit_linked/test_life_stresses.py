"""Solvency II's mass lapse, longevity and choice of scenario."""

from dataclasses import replace

import pytest

from tests.unit_linked.cases import EURO, SAVER
from tests.unit_linked.reference import present_value_of_profits, riskless_market
from xlsolv.markets.inputs import ZeroRate
from xlsolv.unit_linked.analyses.linearity import linearity
from xlsolv.unit_linked.analyses.single_equivalent import single_equivalent, value_together
from xlsolv.unit_linked.calibration import legal_calibration
from xlsolv.unit_linked.capital import capital
from xlsolv.unit_linked.inputs import DeathRates, LapseRate, ModelPoint
from xlsolv.unit_linked.valuation import value


@pytest.mark.parametrize("regime", ["sii", "sii2027"])
@pytest.mark.parametrize(("expense", "charge"), [(4, 5_282_480), (10, 6_980_826)])
def test_going_paid_up_costs_what_an_independent_model_finds(regime, expense, charge):
    valuation = value(EURO.changed(regime=regime, fixed_expense=expense, **SAVER))
    assert valuation.capital.net.charges["lapse"] == pytest.approx(charge, abs=1)


def test_a_policy_that_cannot_be_paid_up_is_surrendered():
    assert value(EURO.changed(can_be_paid_up=False, **SAVER)).capital.net.charges["lapse"] == pytest.approx(
        4_050_622, abs=1
    )


def mixed_book():
    saver = EURO.changed(**SAVER).model_points[0]
    own = {"fixed_charge": 0, "death_multiple": 1.01, "death_premiums": "none"}
    points = [
        replace(saver, id="stops", **own),
        replace(saver, id="may not", can_be_paid_up=False, **own),
        replace(saver, id="has stopped", premium_term=2, fund_value=50_000, **own),
        ModelPoint(id="loses money", fixed_expense=200, death_multiple=1, death_premiums="none"),
    ]
    return replace(EURO, model_points=points)


def test_each_model_point_leaves_in_its_own_worst_way():
    valuation = value(mixed_book())
    mass, longevity = (valuation.keys.index(("net", name)) for name in ("lapse_mass", "longevity"))
    assert valuation.outcome.paid_up[:, mass].tolist() == [True, False, False, False]
    assert valuation.outcome.spared[:, mass].tolist() == [False, False, False, True]
    assert valuation.outcome.spared[:, longevity].tolist() == [True, True, True, False]
    assert valuation.sources(("net", "lapse_mass"))[[0, 1, 4]].sum() == pytest.approx(
        valuation.scenario_pvfp["net", "lapse_mass"]
    )


def test_longevity_by_hand():
    """The only flow is an expense of 10 a month for a year, for each survivor of a death rate of 30% or 24%."""
    free = dict.fromkeys(("fixed_charge", "kickback_rate", "expense_inflation", "lapse_multiple"), 0)
    case = EURO.changed(term=1, fixed_expense=10, mortality_factor=1, death_multiple=1, death_premiums="none", **free)
    case = replace(case, mortality=[DeathRates(30, 0.3, 0.3)], curve=[ZeroRate(150, 0)])
    charges = value(case).capital.net.charges
    assert (charges["longevity"], charges["mortality"]) == (pytest.approx(10_000 * 10 * 0.06 * 5.5), 0)
    assert ("net", "longevity") not in value(case.changed(regime="qis4")).keys


def test_the_lapse_shocks_move_the_yearly_rate():
    case = replace(EURO.changed(term=5, lapse_fee_multiple=0), lapse_rates=[LapseRate(1, 0.3)])
    risen = replace(case, lapse_rates=[LapseRate(1, 0.45)])
    assert value(case).scenario_pvfp["net", "lapse_up"] == pytest.approx(value(risen).pvfp, rel=1e-12)


def test_the_analyses_stress_each_model_point_as_the_valuation_did():
    valuation = value(mixed_book())
    found, charges = linearity(valuation), valuation.capital.net.charges
    assert valuation.capital.net.scenarios["lapse"] == "lapse_down"
    for risk, losses in found.by_risk.items():
        assert (losses[0], max(losses[-1], 0)) == (0, pytest.approx(charges[risk]))
    alone = [(basis, {"lapse_mass": 1.0}) for basis in ("net", "gross")]
    pvfp, _ = value_together(valuation, alone, "", lambda stage, done: None)
    assert pvfp == pytest.approx([valuation.scenario_pvfp[basis, "lapse_mass"] for basis in ("net", "gross")])


def test_those_who_go_paid_up_bear_the_other_stresses_too():
    case = EURO.changed(**SAVER)
    valuation = value(case)
    (pvfp,), _ = value_together(valuation, [("net", {"lapse_mass": 0.5, "expense": 1.0})], "", lambda stage, done: None)
    dearer = case.changed(fixed_expense=4.4, expense_inflation=0.03)
    paying, stopped = (
        present_value_of_profits(dearer, dearer.model_points[0], riskless_market(dearer), stress)
        for stress in ("base", "paid_up")
    )
    assert pvfp == pytest.approx(0.8 * paying + 0.2 * stopped)
    assert valuation.pvfp - single_equivalent(valuation).pvfp["net"] > 0.5 * valuation.capital.net.charges["lapse"]


@pytest.mark.parametrize(
    ("net", "chosen"), [((2, 0, 2), "lapse_up"), ((0, 0, 0), "lapse_mass"), ((0, 1, 0), "lapse_down")]
)
def test_of_tied_net_losses_the_first_counts_and_with_none_the_gross_decide(net, chosen):
    names, pvfp = ("lapse_up", "lapse_down", "lapse_mass"), {("net", "base"): 10, ("gross", "base"): 20}
    for basis, losses in (("net", net), ("gross", (3, 1, 5))):
        pvfp |= {(basis, name): pvfp[basis, "base"] - loss for name, loss in zip(names, losses, strict=True)}
    found = capital(pvfp, 0, legal_calibration("sii"))
    assert (found.net.scenarios["lapse"], found.gross.scenarios["lapse"]) == (chosen, chosen)
