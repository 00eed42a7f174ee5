"""Generates the templates, the worked examples and their docs afresh. That is most of the suite's time."""

import pytest

from workbooks import generate, kochanski

REPORTED_GAPS = {
    "single": [("Table 5, by source", "Equities fall, gross: risk"), ("Table 16, by source", "gross: risk")],
    "regular": [("Table 5, by source", "Interest rates rise, net: kickbacks")],
}
"""The docs mark these."""


@pytest.fixture(scope="module")
def fresh():
    return generate.generated_files()


@pytest.mark.parametrize("premium_type", ["single", "regular"])
def test_kochanskis_tables(fresh, premium_type):
    compared = list(kochanski.comparisons(premium_type, fresh[f"workbooks/kochanski-{premium_type}.xlsm"]))
    assert len(compared) == 128
    assert [(each.table, each.label) for each in compared if not each.agrees] == REPORTED_GAPS[premium_type]
    assert all(abs(each.ours - each.paper) < 0.05 for each in compared if not each.agrees)


def test_nothing_is_stale(fresh):
    stale = [name for name, data in fresh.items() if generate.is_stale(name, data)]
    assert stale == [], "Type: python -m workbooks.generate"
    kept = {f"{path.parent.name}/{path.name}" for path in generate.ROOT.glob("[tw]*s/*.xls[xm]")}
    assert kept <= fresh.keys()


def test_a_change_counts_as_stale(fresh):
    assert generate.is_stale("workbooks/kochanski-single.xlsm", fresh["workbooks/kochanski-regular.xlsm"])
