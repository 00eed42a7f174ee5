"""Right unit-linked companies pass every check, and a slip that matters draws a refusal or a check."""

import re

import pytest

from tests.books.unit_linked_company import KINDS, company
from tests.shared import ROOT
from xlsolv import InputError
from xlsolv.books.catalogue import template
from xlsolv.inputs.progress import silent
from xlsolv.sheets.common_reviews import common_doubts
from xlsolv.sheets.template import EDITION

TEMPLATE = template("unit-linked")
SLIPS = {
    "blank": lambda value: None,
    "flipped": lambda value: -value,
    **{f"times {factor:g}": lambda value, factor=factor: value * factor for factor in (1000, 100, 0.01, 0.001)},
}


def run(values, tables, edition="blank"):
    """The ratio, and the names of the checks that fail."""
    start = TEMPLATE.blank if edition == "blank" else {each.name: each.default for each in TEMPLATE.inputs}
    given = {**start, **values, "paths": 64}
    read = {EDITION: edition} | {each.name: each.read(given.get(each.name, each.default)) for each in TEMPLATE.inputs}
    for table in TEMPLATE.tables:
        rows = [table.row_type(**row) for row in tables[table.name]] if table.name in tables else table.default
        read[table.name] = tuple(rows)
    results = TEMPLATE.calculate(read, frozenset(), silent)
    doubts = results.doubts | common_doubts(TEMPLATE, read, frozenset())
    return results.named["solvency_ratio"], {key for key, found in doubts.items() if found}


def is_number(value):
    return isinstance(value, float | int) and value != 0


def slipped(values, tables):
    for slip, change in SLIPS.items():
        for name, value in values.items():
            if is_number(value) and name != "paths":
                yield name, slip, values | {name: change(value)}, tables
        for name, rows in tables.items():
            for column in (each for each, value in rows[0].items() if is_number(value)):
                changed = [row | {column: change(row[column])} for row in rows]
                yield column, slip, values, tables | {name: changed}
                at = 0 if name == "model_points" else len(rows) // 2 if name == "mortality" else min(4, len(rows) - 2)
                yield column, f"{slip} in one row", values, tables | {name: [*rows[:at], changed[at], *rows[at + 1 :]]}
    for name in tables:
        yield name, "emptied", values, tables | {name: []}


def listed_in_the_manual():
    section = (ROOT / "docs" / "unit-linked.md").read_text("utf-8").partition("### What no check can see")[2]
    return set(re.findall(r"`(\w+)`", " ".join(re.findall(r"(?m)^\| (.*?) \|", section.partition("\n## ")[0]))))


@pytest.mark.parametrize("kind", KINDS)
def test_right_companies_pass(kind):
    assert [run(*company(kind, seed))[1] for seed in range(8)] == [set()] * 8


@pytest.mark.parametrize("kind", KINDS)
def test_a_slip_that_moves_the_ratio_is_seen_or_listed(kind):
    right, unseen = run(*company(kind))[0], []
    for name, slip, values, tables in slipped(*company(kind)):
        try:
            ratio, failed = run(values, tables)
        except InputError:
            continue
        if not failed and abs(ratio - right) > 0.1:
            unseen.append((name, slip, round(ratio - right, 2)))
    assert [each for each in unseen if each[0] not in listed_in_the_manual()] == []


def changed(column=None, **values):
    own, tables = company("savings")
    if column:
        name, heading, change = column
        tables[name] = [row | {heading: change(row[heading])} for row in tables[name]]
    return own | values, tables


def dated(label):
    values, tables = changed(("curve", "rate", lambda rate: rate + 0.001))
    return values | {"curve_source": label}, tables


def with_table(name, change):
    values, tables = company("savings")
    return values, tables | {name: change(tables[name])}


@pytest.mark.parametrize(
    "inputs",
    [
        changed(("lapse_rates", "rate", lambda rate: 0), lapse_multiple=0),
        with_table("lapse_fees", lambda rows: [{"policy_year": 1, "fee": 0.02}]),
        with_table("lapse_fees", lambda rows: [*rows[:-1], {"policy_year": 5, "fee": 0.01}]),
        with_table("model_points", lambda rows: [rows[0] | {"fund_value": 15 * rows[0]["fund_value"]}, *rows[1:]]),
        dated("EIOPA_RFR_20251231, of 05/01/2026"),
    ],
    ids=["no surrender", "a level fee", "a fee that stays", "a transfer in", "a curve of the date"],
)
def test_unusual_but_right_books_pass(inputs):
    assert run(*inputs)[1] == set()


@pytest.mark.parametrize(
    ("check", "inputs"),
    [
        ("monthly", changed(("model_points", "variable_charge", lambda rate: 12 * rate))),
        ("monthly", changed(fixed_expense=54)),
        ("monthly", changed(fixed_charge=24)),
        ("rates", changed(("lapse_rates", "rate", lambda rate: rate / 12))),
        ("rates", changed(("lapse_rates", "rate", lambda rate: 0))),
        ("curve_date", dated("From curve_20221231.csv")),
        ("curve_date", dated("From curve 31.12.2022.csv")),
        ("lapse_fees", with_table("lapse_fees", lambda rows: rows[:-1])),
        ("extrapolation", changed(currency="SEK", regime="sii2027")),
        ("extrapolation", changed(currency="SEK", regime="sii2027", first_smoothing_point=10)),
        ("amounts", changed(("model_points", "premium", lambda premium: premium / 12))),
        ("monthly", changed(fixed_charge=600, fixed_expense=50, currency="SEK")),
        ("monthly", changed(variable_expense=0.0012)),
        ("amounts", changed(("model_points", "premium", lambda premium: 12 * premium))),
        ("amounts", changed(("model_points", "fund_value", lambda fund: 2000 * fund))),
        ("mortality", changed(("mortality", "male", lambda rate: 1 - rate))),
        ("rates", changed(fund_volatility=0.002)),
        ("rates", changed(kickback_rate=0.012)),
        ("income_and_outgo", changed(fixed_expense=0, variable_expense=0)),
        ("basis", changed(mass_lapse="first_year")),
        ("basis", changed(fund_floor=False)),
        ("tolerance", changed(tolerance=1e-6)),
        ("currency", changed(currency="Euro")),
        ("currency", changed(currency="kEUR")),
        ("regime_date", changed(regime="sii2027")),
        ("regime_date", changed(regime="qis4")),
        ("regime_date", changed(valuation_date="2027-01-30")),
        ("curve_date", changed(valuation_date="2026-03-31")),
        ("curve_date", changed(currency="SEK")),
        ("curve", with_table("curve", lambda rows: [])),
    ],
)
def test_each_slip_has_its_check(check, inputs):
    assert check in run(*inputs)[1]


def test_the_papers_assumptions_do_not_stay_unnoticed():
    tables = company("savings")[1]
    assert run({}, {}, "example")[1] == run({"term": 20, "fund_fee": 0.01}, {}, "example")[1] == set()
    assert run({}, {"mortality": tables["mortality"]}, "example")[1] == {"papers_assumptions"}
    assert run({"mortality_factor": 0.9}, {"mortality": tables["mortality"]}, "example")[1] == set()
    assert run({}, {"model_points": tables["model_points"]}, "example")[1] == {"papers_assumptions"}


def test_a_company_typed_over_the_example_passes_unless_something_is_left():
    values, tables = company("savings")
    values |= {"regime": "sii"}
    assert run(values, tables, "example")[1] == set()
    neutral = {"undertaking", "valuation_date", "currency", "paths", "regime", "variable_expense", "death_premiums"}
    for name in values.keys() - neutral - {"symmetric_adjustment"}:
        assert "example" in run({key: values[key] for key in values if key != name}, tables, "example")[1], name
    for name in tables.keys() - {"curve"}:
        assert "example" in run(values, {key: tables[key] for key in tables if key != name}, "example")[1], name
    pasted_over = [*tables["lapse_rates"], *map(vars, TEMPLATE.tables[1].default[3:])]
    assert run(values, tables | {"lapse_rates": pasted_over}, "example")[1] == {"example"}
