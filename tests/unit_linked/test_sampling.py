"""Sobol points, streams and samples, against plain paths and against the scatter over seeds."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.sampling import policies
from xlsolv.inputs.errors import RunCancelledError
from xlsolv.unit_linked import risk_margin, simulation
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import Assumptions, ModelPoint
from xlsolv.unit_linked.sampled import sample_of
from xlsolv.unit_linked.valuation import value


def book(count, **given):
    """Policies near their end, a third of them guaranteed at about their fund."""
    points = []
    for number, row in enumerate(policies(count)):
        ending = {"elapsed_months": 12 * row["term"] - 14 - number % 23}
        ending["maturity_guarantee"] = row["maturity_guarantee"] and row["fund_value"]
        points.append(ModelPoint(**row | ending))
    return Case(Assumptions(regime="sii", **given), points)


def gap(first, second, figure):
    """In standard errors."""
    errors = (getattr(each, f"{figure}_standard_error") for each in (first, second))
    return abs(getattr(first, figure) - getattr(second, figure)) / math.hypot(*errors)


@pytest.mark.parametrize("dynamic", [False, True])
def test_few_paths_in_streams_agree_with_many_plain_ones_in_any_order(dynamic):
    case = book(280, paths=32, dynamic_lapses=dynamic, correlation=0.3)
    ours, plain = value(case), value(case.changed(paths=3000, sampling="plain"))
    backwards = value(replace(case, model_points=case.model_points[::-1]))
    assert max(gap(each, plain, figure) for each in (ours, backwards) for figure in ("scr", "pvfp", "risk_margin")) < 3
    assert ours.scr_standard_error < 0.01 * ours.scr
    assert ours.outcome.path_pvfp.std() == approx(plain.outcome.path_pvfp.std(), rel=0.1)


def test_the_errors_of_a_book_and_of_its_points_match_the_scatter_over_seeds(monkeypatch):
    monkeypatch.setattr(risk_margin, "SAMPLED_POINTS", 32)
    case = book(80, paths=32)
    runs = [value(case.changed(seed=seed)) for seed in range(50)]
    for figure in ("pvfp", "scr", "risk_margin"):
        reported = math.sqrt(np.mean([getattr(run, f"{figure}_standard_error") ** 2 for run in runs]))
        assert 0.7 < np.std([getattr(run, figure) for run in runs], ddof=1) / reported < 1.4, figure
    scatter = np.std([(run.outcome.by_point[:, 0], run.allocated_scr) for run in runs], axis=0, ddof=1)
    reported = np.sqrt(np.mean(np.square([run.errors_by_point for run in runs]), axis=0))
    assert np.median(scatter / reported, axis=1) == approx([1, 1], rel=0.2)
    assert (scatter / reported).max() < 2


def test_a_sample_gives_the_books_totals_and_takes_its_giants_for_certain():
    case = book(600)
    case = replace(case, model_points=[replace(case.model_points[0], policies=900), *case.model_points[1:]])
    funds = case.columns["policies"] * case.columns["fund_value"]
    samples = [sample_of(case.changed(seed=seed), 100) for seed in range(30)]
    totals = [each.weights @ funds[each.rows] for each in samples]
    assert abs(np.mean(totals) - funds.sum()) < 3 * np.std(totals) / math.sqrt(len(totals))
    assert all(each.weights[each.rows == 0].tolist() == [1] for each in samples)
    assert sample_of(case, 600) is None


def test_a_tolerance_keeps_its_paths_and_gives_what_those_paths_give(monkeypatch):
    projected, run = [], simulation._run

    def watched(pieces, *others):
        projected.extend(2 * len(each.pairs) for each in pieces if each.parcel.recipe.periods)
        return run(pieces, *others)

    tolerance = value(book(300, paths=256)).relative_error / 2
    monkeypatch.setattr(simulation, "_run", watched)
    monkeypatch.setattr("xlsolv.unit_linked.valuation._PROBED", 4)
    found = value(book(300, tolerance=tolerance))
    paths = found.case.assumptions.paths
    assert paths > 256 and sum(projected) == 19 * paths and found.relative_error <= tolerance
    fixed = value(found.case)
    assert (found.scr, found.scr_standard_error) == approx((fixed.scr, fixed.scr_standard_error), rel=1e-10)
    assert found.outcome.ledger == approx(fixed.outcome.ledger, rel=1e-10)


def test_a_case_with_other_paths_is_valued_as_one_made_with_them():
    first = book(20, paths=16)
    value(first)
    given = {"paths": 64, "seed": 9, "sampling": "plain", "control_variate": False}
    assert value(first.changed(**given)).scr == value(book(20, **given)).scr
    assert first.assumptions == book(20, paths=16).assumptions


def test_the_guarantees_of_a_large_book_can_be_cancelled(monkeypatch):
    def cancel(stage, done):
        if stage == "Guarantees":
            raise RunCancelledError

    monkeypatch.setattr("xlsolv.unit_linked.valuation._STREAMS_A_REPORT", 2)
    found = value(book(100, paths=16), cancel)
    with pytest.raises(RunCancelledError):
        _ = found.guarantee_intrinsic_value


def test_with_fixed_paths_the_scr_is_smooth_in_a_guarantee_and_a_charge():
    for name, start in (("maturity_guarantee", 100_000), ("variable_charge", 0.001)):
        case = Case().changed(paths=512, term=10, maturity_guarantee=100_000)
        steps = np.diff([value(case.changed(**{name: start * (1 + step * 1e-4)})).scr for step in range(4)])
        assert steps == approx(np.full(3, steps.mean()), rel=0.02)


@pytest.mark.parametrize(
    "guarantee",
    [{"premium_type": "regular", "premium": 300, "maturity_guarantee": 36_000}, {"age": 60, "death_sum": 150_000}],
    ids=["at maturity", "on death"],
)
def test_sobol_points_cut_a_guarantees_error_with_no_bias(guarantee):
    case = Case().changed(paths=8192, term=10, **guarantee)
    ours, plain = value(case), value(case.changed(sampling="plain", paths=65_536))
    assert max(gap(ours, plain, "scr"), gap(ours, plain, "pvfp")) < 3
    assert ours.scr_standard_error < 2 * plain.scr_standard_error


@pytest.mark.parametrize(("rows", "paths"), [(1, 4096), (272, 32)])
def test_the_control_variate_adds_little_error_where_risk_premiums_exhaust_the_fund(rows, paths):
    point = {"age": 62, "term": 15, "elapsed_months": 24, "premium": 50_000, "fund_value": 50_000, "death_sum": 150_000}
    case = Case().changed(regime="sii", paths=paths, **point)
    case = replace(case, model_points=[replace(case.model_points[0], id=str(row)) for row in range(rows)])
    assert value(case).scr_standard_error < 1.5 * value(case.changed(control_variate=False)).scr_standard_error


def test_cash_flows_on_the_first_paths_stand_for_all():
    case = Case().changed(paths=2 * simulation.LEDGER_PATHS + 5, term=2)
    found, plain = value(case), value(case.changed(sampling="plain"))
    assert found.first_year_expenses == approx(plain.first_year_expenses)
    assert found.outcome.path_pvfp.mean() == approx(found.pvfp, rel=1e-3)
