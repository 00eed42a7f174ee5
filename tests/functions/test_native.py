"""The native formulas against the Python functions, in IronCalc: as named LAMBDAs, and rewritten for a copy."""

import ironcalc
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlsolv.functions import REGISTER
from xlsolv.functions.calls import call_from_cell
from xlsolv.functions.grids import as_grid
from xlsolv.inputs.cells import CellError
from xlsolv.sharing.lambda_edition import lambda_edition
from xlsolv.sharing.rewriting import NotNativeError, Operand, rewritten
from xlsolv.sheets.workbook import Area
from xlsolv.xlsx.formula_text import literal, tokens

CLOSED_FORMS = {name: each for name, each in REGISTER.items() if each.native and name != "SCR_AGG"}
MODULES = [["Market", 100], ["default", 20], ["life", 50], [None, None], ["Non-life", 30]]
LABELLED = [[None, "a", "b", "c"], ["a", 1, 0.5, 0], ["b", 0.5, 1, 0.25], ["c", 0, 0.25, 1]]
PLAIN = [row[1:] for row in LABELLED[1:]]


def across(rows):
    return [list(each) for each in zip(*rows, strict=True)]


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    path = tmp_path_factory.mktemp("lambda") / "edition.xlsx"
    path.write_bytes(lambda_edition())
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")
    model.add_sheet("T")
    return model


def both_ways(edition, name, values, then=None):
    """The results by LAMBDA and by a formula rewritten for `values`, once the cells hold `then`."""
    model, operands, filled = edition, {}, [(1, 1), (1, 2), (2, 1), (2, 2)]
    for index, (value, later) in enumerate(zip(values, then or values, strict=True)):
        grid = as_grid("", value)
        area = Area.cell("T", 10 + 20 * index, 1).sized(len(grid), len(grid[0]))
        operands[area.reference] = Operand(grid, area)
        for position, cell in zip(area.cells(), (each for row in as_grid("", later) for each in row), strict=True):
            if cell is not None:
                model.set_user_input(1, *position, str(cell))
                filled.append(position)
    call = f"{name}({','.join(operands)})"
    try:
        native = rewritten(tokens(call), lambda parts: operands.get(parts[0].text))
    except NotNativeError:
        native = "#VALUE!"
    for row, formula in enumerate((call, native), 1):
        model.update_cell_with_formula(1, row, 1, f"={formula}")
    model.evaluate()
    found = [[model.get_cell_value(1, row, column) for column in (1, 2)] for row in (1, 2)]
    for position in filled:
        model.clear_cell_contents(1, *position)
    return [[each for each in row if each is not None] for row in found]


def expected(name, values):
    result = call_from_cell(name, values)
    cells = result[0] if isinstance(result, list) else [result]
    return [each.code if isinstance(each, CellError) else pytest.approx(each, rel=1e-9, abs=1e-12) for each in cells]


@pytest.mark.parametrize("function", CLOSED_FORMS.values(), ids=CLOSED_FORMS)
def test_each_argument_good_and_bad(edition, function):
    assert both_ways(edition, function.name, function.example) == [expected(function.name, function.example)] * 2
    whole = function.filled(*function.example)
    for position in range(len(whole)):
        for other in (None, "text", True, CellError("#DIV/0!"), -2, 0, 0.3, 1, 2.5, 99.5, "qis4", "sii2027"):
            values = [other if index == position else each for index, each in enumerate(whole)]
            assert both_ways(edition, function.name, values) == [expected(function.name, values)] * 2, values


@settings(max_examples=100)
@given(st.sampled_from(list(CLOSED_FORMS)), st.lists(st.floats(0.5, 1.004), min_size=9, max_size=9))
def test_near_the_examples(edition, name, factors):
    whole = REGISTER[name].filled(*REGISTER[name].example)
    values = [
        each if isinstance(each, str) else float(f"{each * factor:.4g}")
        for each, factor in zip(whole, factors, strict=False)
    ]
    assert both_ways(edition, name, values) == [expected(name, values)] * 2


@pytest.mark.parametrize(
    "values",
    [
        (MODULES, "sii.bscr"),
        (across(MODULES), "qis4.bscr"),
        ([row[::-1] for row in MODULES], "SII.bscr"),
        ([["spread", 3], ["Interest rate", 4]], "sii2027.market_down"),
        ([["type 2", 3]], "sii.equity"),
        ([[1], [2], [3]], PLAIN),
        ([[1, 2, 3]], LABELLED),
        ([["c", 4], ["a", 3]], LABELLED),
        ([["c", "a"], [4, 3]], [row[1:] for row in LABELLED]),
        ([["x", 1], ["y", 2], ["z", 3]], PLAIN),
        ([[3, 4]], [[1, 1], [1, 1]]),
        ([[1, 2, 3, 4, 5]], "sii.bscr"),
        ([["market", 1], ["Market", 2]], "sii.bscr"),
        ([["markt", 1]], "sii.bscr"),
        (MODULES, "sii.nothing"),
        ([[1, 2]], PLAIN),
    ],
)
def test_aggregation_in_every_layout(edition, values):
    assert both_ways(edition, "SCR_AGG", values) == [expected("SCR_AGG", values)] * 2


@pytest.mark.parametrize(
    "later",
    [
        ([[1, -2, 3]], PLAIN),
        ([[1, None, 3]], PLAIN),
        ([[1, 2, 3]], [[1, 0.4, 0], *PLAIN[1:]]),
        ([[1, 2, 3]], [[0.9, 0.5, 0], *PLAIN[1:]]),
        ([[1, 2, 3]], [[1, 0.5, None], *PLAIN[1:]]),
        ([[1, 2, 3]], [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]),
    ],
)
def test_aggregation_refuses_cells_that_go_bad_afterwards(edition, later):
    assert both_ways(edition, "SCR_AGG", ([[1, 2, 3]], PLAIN), later) == [["#VALUE!"]] * 2


def test_a_copy_refuses_a_label_changed_afterwards(edition):
    assert both_ways(edition, "SCR_AGG", ([["life", 1]], "sii.bscr"), ([["health", 1]], "sii.bscr")) == [
        [1],
        ["#VALUE!"],
    ]


@given(st.text(max_size=30), st.floats(-0.5, 0.5), st.sampled_from(["-{}", "2^{}", "{}^2", "1-{}*3", "SUM({},1)"]))
def test_rewriting_keeps_texts_and_precedence(text, r, around):
    call = f"EFFICIENT_I(20+7, 0.1 ,{literal(r)})"
    formula = rewritten(tokens(f"{around.format(call)}&{literal(f'SOLV_VAR({text}')}"), lambda parts: None)
    assert formula.endswith(literal(f"SOLV_VAR({text}"))
    model = ironcalc.create("", "en", "UTC", "en")
    for row, each in enumerate(
        (formula.partition('&"SOLV')[0], around.format(f"({literal(25 / 27 * 1.1 * (1 + r) - 1)})")), 1
    ):
        model.update_cell_with_formula(0, row, 1, f"={each}")
    model.evaluate()
    assert model.get_cell_value(0, 1, 1) == pytest.approx(model.get_cell_value(0, 2, 1))
