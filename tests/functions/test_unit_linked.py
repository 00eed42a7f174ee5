"""SCR_UNIT_LINKED and PVFP_UNIT_LINKED."""

from unittest import mock

import pytest

import xlsolv
from xlsolv import InputError
from xlsolv.functions import unit_linked_ranges
from xlsolv.udfs import PVFP_UNIT_LINKED, SCR_UNIT_LINKED
from xlsolv.unit_linked import risk_margin
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value

HEADER = ["id", "policies", "sex", "age", "term", "premium_type", "premium", "variable_charge"]
SINGLE = [HEADER, ["A", 10_000, "male", 30, 30, "single", 100_000, 0]]
REGULAR = [HEADER, ["A", 10_000, "male", 30, 30, "regular", 305, 0.0015]]
PAPER = [["regime", "qis4"], ["mass_lapse", "first_year"], ["fund_floor", False]]


@pytest.mark.parametrize(("points", "scr", "pvfp"), [(SINGLE, 14.98e6, 39.69e6), (REGULAR, 14.82e6, 40.00e6)])
def test_the_papers_cases_within_a_thousandth_of_a_long_run(points, scr, pvfp):
    long = value(Case().changed(paths=100_000, seed=99, **dict(PAPER), **dict(zip(*points, strict=True))))
    assert (long.scr, long.pvfp) == (pytest.approx(scr, rel=0.015), pytest.approx(pvfp, rel=0.007))
    for seed in range(5):
        named = [*PAPER, ["seed", seed]]
        found = SCR_UNIT_LINKED(points, named), PVFP_UNIT_LINKED(points, named)
        assert found == pytest.approx((long.scr, long.pvfp), rel=0.001)


@pytest.mark.filterwarnings("ignore:.*he check ")
def test_it_gives_the_workbooks_figures(book, tmp_path):
    curve = [["maturity", "rate"], [1, 0.01], [30, 0.03]]
    lapses = [["Policy year", "Rate"], [1, "4%"], [None, None]]
    for name, rows in (("curve", curve), ("lapse_rates", lapses[:2])):
        (tmp_path / name).write_text("\n".join(",".join(map(str, row)) for row in rows))
    tables = {name: tmp_path / name for name in ("curve", "lapse_rates")}
    results = xlsolv.run(book, set={"regime": "sii", "age": 40}, tables=tables)
    across = [["Name", "Paths", None, "age"], ["Value", 4000, None, 40]]
    for name in ("scr", "solvency_ratio", "net_lapse", "net_longevity", "risk_margin", "risk_margin_se"):
        assert SCR_UNIT_LINKED(SINGLE, across, name, curve, lapses) == results[name]


def test_a_model_points_own_figure_beats_the_assumption():
    own = [[*HEADER, "kickback_rate"], [*SINGLE[1], 0.002]]
    assert PVFP_UNIT_LINKED(own, [["kickback_rate", 0.009]]) == PVFP_UNIT_LINKED(SINGLE, [["kickback_rate", 0.002]])


def test_one_simulation_serves_until_an_input_changes():
    with mock.patch.object(unit_linked_ranges, "value", wraps=value) as simulated:
        first = SCR_UNIT_LINKED(SINGLE, [["seed", 71], ["paths", 100]])
        PVFP_UNIT_LINKED(SINGLE, [["paths", 100], ["seed", 71]])
        assert simulated.call_count == 1
        assert SCR_UNIT_LINKED([HEADER, [*SINGLE[1][:-1], 1e-9]], [["seed", 71], ["paths", 100]]) != first


def test_later_years_are_simulated_only_for_a_result_that_needs_them_and_only_once():
    named = [["seed", 72], ["paths", 100]]
    with mock.patch.object(risk_margin, "_later_values", wraps=risk_margin._later_values) as simulated:
        scr, pvfp = SCR_UNIT_LINKED(SINGLE, named), PVFP_UNIT_LINKED(SINGLE, named)
        assert simulated.call_count == 0
        margin, ratio = (SCR_UNIT_LINKED(SINGLE, named, name) for name in ("risk_margin", "solvency_ratio"))
        assert simulated.call_count == 1
    assert ratio == (pvfp - margin) / scr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((SINGLE, [["fund_volatilty", 0.1]]), "did you mean fund_volatility"),
        ((SINGLE, [["fund_volatility", None]]), "fund_volatility is blank"),
        ((SINGLE, [["fund_volatility", 20]]), "for 20% enter 0.2"),
        ((SINGLE, [[None, 0.2]]), "the name blank"),
        ((SINGLE, [["seed", 1], ["Seed", 2]]), "seed twice"),
        ((SINGLE, [["seed", 1, 2]]), "two columns"),
        ((SINGLE, [["paths", 5e6]]), "at most 1,388,888 paths"),
        ((SINGLE, [["paths", 100], ["tolerance", 1e-6]]), "100 paths leave a standard error"),
        ((SINGLE, [["paths", 100], ["regime", "qis4"]], "risk_margin"), "under this regime enter one of"),
        ((SINGLE[1:],), "needs the column id"),
        ((SINGLE[:1],), "no rows"),
        (([HEADER, ["A", 1, "x", 30, 30, "single", 1, 0]],), r'model_points \(row 2, column 3\): sex is "x"'),
        (([[*HEADER, "floor"], [*SINGLE[1], 1]],), 'no column "floor"'),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        SCR_UNIT_LINKED(*arguments)
