"""Supplied scenario sets, made here without the code under test."""

import math
import shutil
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import xlsolv
from benchmarks.one_year import FREE
from tests.editing import stored
from tests.unit_linked.test_one_year_var import put
from xlsolv import InputError
from xlsolv.markets.inputs import ZeroRate
from xlsolv.markets.supplied import monthly
from xlsolv.markets.supplied_review import scenario_doubts
from xlsolv.sources.scenarios import read_series
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value

CURVE = [ZeroRate(30, math.expm1(0.03))]


def made(paths=2000, years=5, step=12, drift=0.0, rate=0.03):
    """Deflators and a lognormal index, by [step, path]."""
    times = np.arange(12 * years // step + 1)[:, None] * step / 12
    shocks = np.random.default_rng(1).normal(0, 0.3 * math.sqrt(step / 12), (len(times), paths)) * (times > 0)
    return np.exp(-rate * times) * np.ones(paths), 100 * np.exp((rate + drift - 0.045) * times + shocks.cumsum(axis=0))


def lines(heading="scenario,year,deflator,equity"):
    deflators, index = made(5, 2)
    return [heading, *(f"{k + 1},{t},{deflators[t, k]},{index[t, k]}" for k in range(5) for t in range(3))]


def written(folder, rows, name="set.csv"):
    (folder / name).write_text("\r\n".join(rows) + "\r\n")
    return folder / name


@pytest.mark.parametrize("step", [1, 12])
def test_a_guarantee_on_a_mixed_fund_costs_black_and_scholes_price_also_under_a_shock(step):
    terms = {"policies": 1, "term": 5, "elapsed_months": 5, "fund_value": 100, "maturity_guarantee": 110}
    case = Case().changed(paths=20_000, equity_share=0.5, fund_volatility=0, **FREE, **terms)
    case = replace(case, curve=CURVE, scenarios=monthly(*made(20_000, step=step), step))
    found, years = value(case), 55 / 12
    assert abs(found.guarantee_cost - put(100, 110, years, 0.03, 0.15)) < 3 * found.pvfp_standard_error < 0.4
    shocked = math.log1p(case.interest_shocks.shocked(case.risk_free, "down")(np.array([years]))[0])
    assert -found.scenario_pvfp["net", "interest_down"] == approx(put(100, 110, years, shocked, 0.15), rel=0.02)


def test_more_paths_than_the_set_has_are_refused_when_only_the_paths_change():
    case = replace(Case().changed(paths=10, term=5), scenarios=monthly(*made(10), 12))
    with pytest.raises(InputError, match="paths is 12, but the scenario set has 10"):
        case.changed(paths=12)


@pytest.mark.parametrize(
    ("given", "words"),
    [({}, ""), ({"drift": 0.04}, "deflated index misses"), ({"rate": 0.031}, "deflator misses the curve")],
)
def test_a_real_world_set_or_another_curve_fails(given, words):
    doubts = scenario_doubts(monthly(*made(**given), 12), replace(Case(), curve=CURVE).risk_free, 60)
    assert [words in each.found for each in doubts] == [True] * bool(words)


def test_each_layout_gives_the_same_numbers(tmp_path):
    deflators, index = made(5, 2)
    moodys = "Trial,Timestep,ESG.Economies.USD.Deflator,ESG.Economies.EUR.Deflator,"
    moodys += ",".join(f"ESG.Assets.EquityAssets.{name}.TotalReturnIndex" for name in ("E_USD", "E_EUR"))
    doubled = [moodys, *("{},{},1,{},1,{}".format(*row.split(",")) for row in lines()[1:])]
    wide = (["0;1;2", *(";".join(map(str, row)).replace(".", ",") for row in each.T)] for each in (index, deflators))
    for paths, name, step in (
        ([written(tmp_path, [lines()[0], *lines()[:0:-1]])], None, 12),
        ([written(tmp_path, [row.replace(",", ";").replace(".", ",") for row in lines()], "german.csv")], None, 12),
        ([written(tmp_path, doubled, "moodys.csv")], "E_EUR", None),
        ([written(tmp_path, rows, f"{number}.csv") for number, rows in enumerate(wide)], None, None),
    ):
        found = read_series(paths, "EUR", name)
        assert (found.deflators, found.levels, found.step) == (approx(deflators), approx(index), step)
    with pytest.raises(InputError, match="name one with --index"):
        read_series([tmp_path / "moodys.csv"], "EUR", None)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: rows[:5] + rows[6:], "no rows for scenario 2 at year 1"),
        (lambda rows: [*rows, rows[5]], "2 rows for scenario 2 at year 1"),
        (lambda rows: rows[:4] + rows[7:], "scenario 3 follows 1"),
        (lambda rows: [row for row in rows if row[1:4] != ",0,"], "add the rows for time 0"),
        (lambda rows: [row.replace(",2,", ",3,") for row in rows], "year 3 follows 1"),
        (lambda rows: [*rows[:-1], "5,2,0.9,"], "line 16, column 4"),
        (lambda rows: [*rows[:-1], "5,2,0.9,nan"], "line 16, column 4"),
        (lambda rows: [*rows[:-1], "5,2,0.9,1,050"], "line 16, has 5 values"),
        (lambda rows: [*rows[:-1], "5,2,0.9,-0.05"], "give levels, and not returns"),
        (lambda rows: rows[:1], "no rows of numbers"),
    ],
)
def test_a_set_with_a_gap_is_refused(tmp_path, change, words):
    with pytest.raises(InputError, match=words):
        read_series([written(tmp_path, change(lines()))], "EUR", None)


def test_our_own_scenarios_come_back_and_their_file_is_watched(new_book, tmp_path):
    book, file = new_book(), tmp_path / "ours.csv"
    own = xlsolv.run(book, set={"term": 8, "paths": 2000, "equity_share": 0.6}, analyses=["one_year_var"])
    assert stored(book, "one_year_var", "scr_with_var") == approx([own["one_year_var"], own["scr_with_var"]])
    assert stored(book, "run_status").startswith("Up to date.")
    xlsolv.export_scenarios(book, file, yearly=True)
    xlsolv.import_scenarios(book, file)
    (tmp_path / "moved").mkdir()
    book, file = (shutil.move(each, tmp_path / "moved") for each in (book, file))
    theirs = xlsolv.run(book)
    for name in ("pvfp", "scr"):
        assert own[f"{name}_se"] < abs(theirs[name] - own[name]) + theirs[f"{name}_se"] < 4 * theirs[f"{name}_se"]
    assert "the scenarios of ours.csv, sha256:" in stored(book, "run_sampling")
    for settings, analyses, words in (({"term": 9}, [], "end after 96 months"), ({}, ["one_year_var"], "new paths")):
        with pytest.raises(InputError, match=words):
            xlsolv.run(book, set=settings, analyses=analyses)
    with (tmp_path / "moved/ours.csv").open("a") as changed:
        changed.write("\n")
    with pytest.raises(InputError, match=r"ours\.csv has changed since it was imported"):
        xlsolv.run(book)


def test_the_cash_account_does_not_pass_for_equities():
    deflators, curve = made()[0], replace(Case(), curve=CURVE).risk_free
    (doubt,) = scenario_doubts(monthly(deflators, 1 / deflators, 12), curve, 60)
    assert "a volatility of 0%" in doubt.found
