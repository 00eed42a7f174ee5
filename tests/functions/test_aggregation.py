import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlsolv import InputError, udfs

MODULES = [["market", 100], ["default", 20], ["life", 50], ["health", 10], ["nonlife", 30]]
RISKS = ("interest", "equity", "mortality", "lapse", "expense")


def across(rows):
    return [list(each) for each in zip(*rows, strict=True)]


@pytest.mark.parametrize(
    ("charges", "total"),
    [
        ((0.28, 24.21, 0.43, 9.66, 1.32), 28.6435),
        ((0, 12.66, 0.13, 4.85, 0.68), 14.8567),
        ((11.15, 0.14, 0.84, 21.64, 1.32), 27.3652),
        ((5.79, 0.08, 0.30, 11.75, 0.74), 14.7038),
    ],
)
def test_kochanskis_charges(charges, total):
    labelled = across([RISKS, charges])
    market, life = udfs.SCR_AGG(labelled[:2], "qis4.market"), udfs.SCR_AGG(labelled[2:], "qis4.life")
    assert udfs.SCR_AGG([["life", life], ["market", market]], "qis4.bscr") == pytest.approx(total, abs=5e-5)


@pytest.mark.parametrize(
    ("charges", "factors"),
    [
        ((0.28, 24.21, 0.43, 9.66, 1.32), (0.011, 0.936, 0.042, 0.570, 0.346)),
        ((11.15, 0.14, 0.84, 21.64, 1.32), (0.612, 0.008, 0.048, 0.917, 0.508)),
    ],
)
def test_kochanskis_table_15(charges, factors):
    assert udfs.SES_FACTORS([RISKS, charges], "qis4") == [pytest.approx(factors, abs=6e-4)]


@pytest.mark.parametrize(
    "charges",
    [
        MODULES,
        across(MODULES),
        [row[::-1] for row in MODULES],
        [
            [" Non-Life ", "30"],
            [None, None],
            ["LIFE", 50],
            ["Market", 100],
            ["health", 10],
            ["Counterparty default", 20],
        ],
    ],
)
def test_labelled_charges_in_any_layout(charges):
    assert udfs.SCR_AGG(charges, "SII.bscr") == pytest.approx(144.39529078, abs=1e-8)


def test_a_labelled_matrix_is_matched_by_label_and_a_plain_one_by_position():
    matrix = [[None, "c", "a", "b"], ["a", 0, 1, 0.5], ["b", 0, 0.5, 1], ["c", 1, 0, 0]]
    assert udfs.SCR_AGG([["c", 4], ["a", 3]], matrix) == 5
    assert udfs.SCR_AGG([[3], [4]], [[1, 1], [1, 1]]) == udfs.SCR_AGG([3, 4], [[1, 1], [1, 1]]) == 7


@given(st.lists(st.floats(1, 1e12), min_size=5, max_size=5), st.floats(0.01, 100), st.randoms(use_true_random=False))
def test_aggregation_is_homogeneous_subadditive_unordered_and_fully_allocated(amounts, scale, shuffler):
    charges = [[name, amount] for (name, _), amount in zip(MODULES, amounts, strict=True)]
    total = udfs.SCR_AGG(charges, "sii.bscr")
    assert max(amounts) <= total <= sum(amounts)
    shuffler.shuffle(charges)
    assert udfs.SCR_AGG([[name, scale * amount] for name, amount in charges], "sii.bscr") == pytest.approx(
        scale * total
    )
    shares = (
        amount * factor for (_, amount), (factor,) in zip(charges, udfs.SCR_FACTORS(charges, "sii.bscr"), strict=True)
    )
    assert sum(shares) == pytest.approx(total)


@pytest.mark.parametrize(
    ("charges", "correlation", "message"),
    [
        ([["market", -1]], "sii.bscr", "is -1"),
        ([["market", None]], "sii.bscr", "is blank"),
        ([["market", "#REF!"], ["life", 1]], "sii.bscr", "#REF!"),
        ([["markt", 1]], "sii.bscr", 'the label "markt"'),
        ([["life", 1], ["Life", 2]], "sii.bscr", "twice"),
        ([[1, 2, 3, 4, 5]], "sii.bscr", "needs labels"),
        (MODULES, "sii.nothing", "no matrix of sii"),
        ([[1, 2, 3]], [[1, 0], [0, 1]], "there are 3 charges"),
        ([[1, 2]], [[1, 0, 0], [0, 1, 0]], "square"),
        ([[1, 2]], [[1, None], [0.5, 1]], "is blank"),
        ([[1, 2]], [[1, 0.4], [0.5, 1]], "symmetric"),
        ([[1, 2]], [[0.9, 0], [0, 1]], "diagonal"),
        ([[1, 2]], [[1, 25], [25, 1]], "is 25"),
        ([[1, 2, 3]], [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], "not positive semi-definite"),
    ],
)
def test_refusals(charges, correlation, message):
    with pytest.raises(InputError, match=message):
        udfs.SCR_AGG(charges, correlation)


def test_the_functions_load_without_the_heavy_libraries():
    code = "import sys, xlsolv.hosts.calc.worker; print({'numba', 'numpy', 'pandas', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
