"""The package's own figures against the files that they were taken from."""

import numpy as np
import pytest

from tests.shared import shared_rows
from workbooks.kochanski import PUBLISHED
from xlsolv.markets.curves import sample_curve
from xlsolv.mortality import dav2008t
from xlsolv.standard_formula.regime import named_correlations, regime


def columns(rows, *names):
    return [tuple(row[name] for row in rows) for name in names]


def test_dav_2008_t():
    assert [dav2008t().male, dav2008t().female] == columns(
        shared_rows("data/mortality/dav2008t.csv"), "qx_male_1st", "qx_female_1st"
    )


def test_the_sample_curve():
    rows = [
        row
        for row in shared_rows("data/eiopa/eiopa_curves.csv")
        if (row["date"], row["currency"]) == ("2025-12-31", "EUR")
    ]
    assert [sample_curve().maturities, sample_curve().rates] == columns(rows, "maturity", "spot_no_va")


@pytest.mark.parametrize(
    "name",
    ["sii2027.market_down"]
    + [f"sii.{each}" for each in ("bscr", "default", "equity", "health", "health_segments", "health_slt", "life")]
    + [f"sii.{each}" for each in ("market_down", "market_up", "nonlife", "nonlife_segments")],
)
def test_correlations(name):
    rows, ours = shared_rows(f"data/regulation/{name.replace('.', '_corr_')}.csv"), named_correlations(name)
    assert (list(ours.risks), ours.matrix) == (list(rows[0])[1:], [list(row.values())[1:] for row in rows])


def test_qis4_correlations_and_which_are_unverified():
    for row in shared_rows("data/regulation/qis4_correlations.csv"):
        ours = named_correlations(f"qis4.{row['matrix']}").between(row["risk_a"], row["risk_b"])
        assert (ours.value, bool(ours.status)) == (row["correlation"], row["status"] == "unverified")


@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("qis4", ("up", "down")),
        ("sii", ("up", "down")),
        ("sii2027", ("s_up", "s_down", "b_up", "b_down", "floor_down")),
    ],
)
def test_interest_shocks(name, theirs):
    maturities, *expected = columns(shared_rows(f"data/regulation/{name}_interest_shocks.csv"), "maturity", *theirs)
    knots, *ours = regime(name).interest.columns.values()
    np.testing.assert_allclose([np.interp(maturities, knots, each) for each in ours], expected, atol=1e-9)


def test_kochanskis_published_figures():
    for row in shared_rows("reference/kochanski_pvfp.csv"):
        basis = "net" if row["profit_sharing"] == "yes" else "gross"
        assert PUBLISHED[row["premium_type"]][basis][row["scenario"]] == list(row.values())[3:]
    for row in shared_rows("reference/kochanski_sweeps.csv"):
        name = "term" if row["table"] < 11 else "lapse_multiple"
        assert [row[name], row["pvfp"], row["scr"]] in PUBLISHED[row["premium_type"]]["sweeps"][name]
