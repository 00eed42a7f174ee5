"""The regimes' correlations and interest shocks against their sources."""

import numpy as np
import pytest

from tests.published import published
from xlsolv.standard_formula.regime import named_correlations, regime

LAW, QIS4 = published("regulation"), published("qis4")
INTEREST = LAW["interest"] | {"qis4": QIS4["unverified"]["interest"]}


@pytest.mark.parametrize("name", LAW["correlations"])
def test_correlations(name):
    rows, ours = LAW["correlations"][name], named_correlations(name)
    assert (list(ours.risks), ours.matrix) == (list(rows), list(rows.values()))


@pytest.mark.parametrize("matrix", ["bscr", "market", "life"])
@pytest.mark.parametrize("status", ["printed", "unverified"])
def test_qis4_correlations_and_which_are_unverified(status, matrix):
    for risk, row in QIS4[status]["correlations"][matrix].items():
        for other, correlation in row.items():
            ours = named_correlations(f"qis4.{matrix}").between(risk, other)
            assert (ours.value, bool(ours.status)) == (correlation, status == "unverified"), (risk, other)


@pytest.mark.parametrize("name", INTEREST)
def test_interest_shocks(name):
    def for_each_year(maturities, *columns):
        return [np.interp(range(1, 151), maturities, each) for each in columns]

    ours, theirs = regime(name).interest.columns, INTEREST[name]
    np.testing.assert_allclose(for_each_year(*ours.values()), for_each_year(*theirs.values()), atol=1e-9)
