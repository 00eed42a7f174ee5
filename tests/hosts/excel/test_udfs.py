"""Each function through xlwings' real call_udf and converters, and through its VBA wrapper."""

import datetime
from decimal import Decimal

import numpy as np
import pytest
from pyopenvba.interpreter import VBAErrorValue

from tests.hosts.excel.stand_ins import COM_ERRORS_FROM, COM_MISSING, Com, Outside, excel_with, to_com
from xlsolv import InputError
from xlsolv.functions import REGISTER
from xlsolv.functions.grids import as_grid

PAPERS_VAR = -1.8449260743
EVERY_FUNCTION = pytest.mark.parametrize("function", REGISTER.values(), ids=REGISTER)


def as_sent(value):
    return tuple(map(as_sent, value)) if isinstance(value, list) else float(value) if type(value) is int else value


def call(xlwings, name, *values):
    left_out = [COM_MISSING] * (len(REGISTER[name.removeprefix("cell_")].arguments) - len(values))
    return xlwings.udfs.call_udf("xlsolv.udfs", name, (*values, *left_out))


def assert_close(found, expected):
    found, expected = (np.ravel(np.array(each, dtype=object)).tolist() for each in (found, expected))
    assert found == [each if isinstance(each, str) else pytest.approx(each, rel=1e-6) for each in expected]


@EVERY_FUNCTION
def test_the_example_gives_its_value(xlwings, function):
    for name in (function.name, f"cell_{function.name}"):
        assert_close(call(xlwings, name, *map(as_sent, function.example)), function.expected)


@EVERY_FUNCTION
@pytest.mark.parametrize(
    ("bad", "mark"),
    [
        (None, "2015"),
        (datetime.datetime(2026, 1, 1), "2015"),
        (COM_ERRORS_FROM + 2042, "2042"),
        (COM_ERRORS_FROM + 2007, "2007"),
        (COM_ERRORS_FROM + 2045, "2015"),
    ],
    ids=["blank", "date", "#N/A", "#DIV/0!", "#SPILL!"],
)
def test_no_argument_takes_a_blank_a_date_or_an_error(xlwings, function, bad, mark):
    for position in range(len(function.example)):
        values = [bad if index == position else as_sent(each) for index, each in enumerate(function.example)]
        ((result,),) = call(xlwings, f"cell_{function.name}", *values)
        assert result.startswith(f"#xlsolv!{mark}{function.name}: "), position
        with pytest.raises(InputError):
            call(xlwings, function.name, *values)


def test_currency_cells_come_as_decimals(xlwings):
    assert call(xlwings, "cell_SOLV_VAR", Decimal(10000), Decimal("0.05"), 0.01, 0.1, 0.025, 0.1) == [
        [pytest.approx(PAPERS_VAR)]
    ]


def test_rows_and_columns_keep_their_shape(xlwings):
    efficient = pytest.approx(0.0292129630)
    assert call(xlwings, "cell_EFFICIENT_I", ((27.0, 27.0),), 0.1, 0.0105) == [[efficient, efficient]]
    assert call(xlwings, "cell_EFFICIENT_I", (27.0, 27.0), 0.1, 0.0105) == [[efficient, efficient]]
    assert call(xlwings, "cell_EFFICIENT_I", ((27.0,), (27.0,)), 0.1, 0.0105) == [[efficient], [efficient]]


@pytest.fixture
def outside(xlwings, tmp_path):
    return Outside(xlwings, tmp_path)


@pytest.fixture
def excel(addin, outside):
    return excel_with(addin, outside)


def evaluated(excel, expression):
    excel.add_module(f"Function Probe()\nProbe = {expression}\nEnd Function", name="Probing")
    return excel.interpreter.run("Probe")


@EVERY_FUNCTION
def test_the_wrapper_runs_on_cells(excel, function):
    sheet, ranges = Com(excel.application).ActiveSheet, []
    for index, value in enumerate(function.example):
        grid = as_grid("", value)
        ranges.append(f"A{100 * index + 1}:{chr(64 + len(grid[0]))}{100 * index + len(grid)}")
        sheet.Range(ranges[-1]).Value = as_sent(grid)
    arguments = ", ".join(f'Range("{each}")' for each in ranges)
    assert_close(to_com(evaluated(excel, f"{function.name}({arguments})")), function.expected)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("SOLV_VAR(10000, 0.05, 0.01, 0.1, 0.025, 0.1, , 2)", pytest.approx(2 * PAPERS_VAR)),
        ("SOLV_VAR(10000, 0.05, 0.01, 0.1, 0.025, 0.1, 99.5)", VBAErrorValue(2015)),
        ('SOLV_VAR(10000, 0.05, Range("Z9"), 0.1, 0.025)', VBAErrorValue(2015)),
        ("SOLV_VAR(CVErr(2007), 0.05, 0.01, 0.1, 0.025)", VBAErrorValue(2007)),
        ("SCR_AGG(Array(1, CVErr(2023)), 1)", VBAErrorValue(2023)),
        ("EFFICIENT_I(2, 0.1, 0.01)", VBAErrorValue(2042)),
        ("EFFICIENT_I(Array(27, 2), 0.1, 0.01)(1)", VBAErrorValue(2042)),
        ("EFFICIENT_I(Array(27, 2), Application.Transpose(Array(0.1, 0.2)), 0.01)(1, 1)", VBAErrorValue(2042)),
    ],
)
def test_real_errors_go_in_and_come_out(excel, expression, expected):
    assert evaluated(excel, expression) == expected


def test_a_currency_cell_keeps_all_its_digits(excel):
    cell = Com(excel.application).ActiveSheet.Range("A1")
    cell.Value, cell.NumberFormat = 0.123456789, "$#,##0.00"
    assert evaluated(excel, 'SCR_AGG(Range("A1"), 1)') == 0.123456789


def test_without_python_a_cell_shows_an_error(excel, outside):
    outside.python_is_there = False
    assert evaluated(excel, "EFFICIENT_I(27, 0.1, 0.01)") == VBAErrorValue(2015)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("EFFICIENT_I(2, 0.1, 0.01)", "EFFICIENT_I: g is 2, so"),
        ("SOLV_DEMAND(100, 27, EFFICIENT_I(2, 0.1, 0.01))", "EFFICIENT_I: g is 2, so"),
        ("CVErr(2007)", "This error does not come from an xlsolv function."),
        ("EFFICIENT_I(27, 0.1, 0.01)", ""),
    ],
)
def test_a_cell_says_why_it_failed(excel, formula, reason):
    """The model's sheets cannot call VBA, so the cell is a class whose formula is VBA."""
    members = {
        "Cells(i, j)": "Set Cells = Me",
        "Worksheet()": "Set Worksheet = Me",
        "HasFormula()": "HasFormula = True",
    }
    members |= {"Formula()": 'Formula = "="', "Value2()": f"Value2 = {formula}", "Evaluate(x)": f"Evaluate = {formula}"}
    code = "".join(f"Public Function {head}\n{body}\nEnd Function\n" for head, body in members.items())
    excel.add_module(code, name="OneCell", kind="class")
    evaluated(excel, "SOLV_DEMAND(-1, 27, 0)")  # Its reason must not be left over.
    found = evaluated(excel, "XlsolvWhy(New OneCell)")
    assert found.startswith(reason)
    assert bool(found) == bool(reason)


def test_the_wizard_gets_help_that_excel_can_hold(excel, outside):
    excel.run("XlsolvDescribeFunctions")
    assert set(outside.described) == {f"xlsolv.xlam!{name}" for name in (*REGISTER, "SOLV_WHY")}
    assert outside.described["xlsolv.xlam!SOLV_VAR"][7] == "Confidence level. If left out: 0.995."
    assert "ρ" in outside.described["xlsolv.xlam!SCR_AGG"][0]
    assert all(0 < len(text) <= 255 for texts in outside.described.values() for text in texts)
