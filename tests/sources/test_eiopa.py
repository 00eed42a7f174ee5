"""Importing a curve: from EIOPA's own workbooks where they are at hand, and from small ones in their layout."""

import pytest

import xlsolv
from tests.editing import command, parts, repack, stored
from tests.published.eiopa_workbook import CURVES, write_sampled_curves
from tests.shared import shared_file, shared_rows
from xlsolv import InputError
from xlsolv.sources.eiopa import read_eiopa_curve


def eiopas_own(folder, year, currency):
    """The workbook, and the currency's maturities with its rates of each kind."""
    file = shared_file(f"data/eiopa/EIOPA_RFR_{year}1231_Term_Structures.xlsx")
    where = {"date": f"{year}-12-31", "currency": currency}
    rows = [row for row in shared_rows("data/eiopa/eiopa_curves.csv") if where.items() <= row.items()]
    rates = {kind: [row[f"spot_{kind}"] for row in rows] for kind in ("no_va", "with_va")}
    return file, [row["maturity"] for row in rows], rates


def in_its_layout(folder, year, currency):
    rates = {kind: curve["spot"] for kind, curve in CURVES[str(year)][currency].items()}
    return write_sampled_curves(folder / "curves.xlsx", year), CURVES["maturities"], rates


def with_sheets_reversed(file, out):
    contents = parts(file)
    before, _, rest = contents["xl/workbook.xml"].partition(b"<sheets>")
    sheets, _, after = rest.partition(b"</sheets>")
    reordered = b"".join(each + b"/>" for each in sheets.split(b"/>")[-2::-1])
    repack(out, contents | {"xl/workbook.xml": before + b"<sheets>" + reordered + b"</sheets>" + after})
    return out


@pytest.mark.filterwarnings("ignore:(?s).*the check")
@pytest.mark.parametrize("source", [eiopas_own, in_its_layout])
@pytest.mark.parametrize(
    ("kind", "year", "country", "currency", "va"),
    [("standard-formula", 2025, "germany", "EUR", True), ("unit-linked", 2022, "CH", "CHF", False)],
)
def test_a_curve_comes_from_eiopas_workbook_whatever_it_is_called(
    new_book, tmp_path, source, kind, year, country, currency, va
):
    file, maturities, rates = source(tmp_path, year, currency)
    download, path = with_sheets_reversed(file, tmp_path / "download (1)"), new_book(kind)
    done = command("import", "curve", path, download, "--country", country, "--va" if va else "--no-va")
    assert f"{year}-12-31" in done.stdout, done.stderr
    columns = (rates["with_va"], rates["no_va"]) if va else (rates["no_va"], [None] * len(maturities))
    expected = zip(maturities, *columns, strict=True)
    assert stored(path, "curve")[1:] == [pytest.approx(list(row), abs=1e-12) for row in expected]
    assert stored(path, "ufr") == (0.033 if va else 0.0245)
    assert xlsolv.run(path, set={} if va else {"paths": 4000})["scr"] > 0
    with pytest.raises(InputError, match="its countries are: Euro, Austria"):
        xlsolv.import_curve(path, download, country="Atlantis")


@pytest.mark.parametrize("country", ["UK", "Great Britain"])
def test_a_country_is_found_by_a_name_that_the_workbook_does_not_use(tmp_path, country):
    curve = read_eiopa_curve(write_sampled_curves(tmp_path / "curves.xlsx", 2022), country, with_va=False)
    assert curve.country == "United Kingdom"
    assert [rate for _, rate in curve.rows] == CURVES["2022"]["GBP"]["no_va"]["spot"]
