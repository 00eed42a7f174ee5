"""One status everywhere, reasons that lapse, and the blank edition."""

import json
import re
import shutil

import openpyxl
import pytest

import xlsolv
from tests.books.unit_linked_company import as_files, company
from tests.editing import cells, command, edit, stored
from tests.shared import ROOT
from xlsolv import ChecksFailedError, InputError
from xlsolv.books.catalogue import template

REASON = "=Agreed with the chief actuary"


def line(path, name):
    headings, *rows = stored(path, "checks_table")
    return next(dict(zip(headings, row, strict=True)) for row in rows if name in row)


def type_reason(path, name, reason):
    def change(book):
        row = next(row for row in cells(book, "checks_table") if row[7].value == name)
        row[5].value, row[5].data_type = reason, "s"

    edit(path, change)


def status_lines(path):
    sheets = openpyxl.load_workbook(path, data_only=True)
    return {sheet["B3"].value.partition(" Run at")[0] for sheet in sheets if "Run at" in str(sheet["B3"].value)}


def audit(path):
    return " ".join(str(row[0]) for row in openpyxl.load_workbook(path)["Audit"].values)


@pytest.fixture
def doubtful(book):
    with pytest.warns(UserWarning, match="or 12% a year"):
        assert xlsolv.run(book, set={"variable_charge": 0.01}, analyses=["solvency1"])["checks_failed"] == 1
    return book


def test_a_row_grows_to_show_its_findings(book):
    def height():
        sheets = openpyxl.load_workbook(book)
        row = next(row for row in cells(sheets, "checks_table") if row[7].value == "rates")
        return sheets["Checks"].row_dimensions[row[0].row].height

    before = height()
    with pytest.warns(UserWarning, match="seldom"):
        xlsolv.run(book, set=dict.fromkeys(("equity_share", "risk_participation", "expense_participation"), 0.005))
    assert height() >= before + 25  # Two more lines.


def test_a_column_that_seems_meant_for_the_model_fails_a_check(tmp_path):
    book, (values, tables) = xlsolv.new("unit-linked", tmp_path / "own.xlsm", blank=True), company("savings")
    tables["model_points"] = [row | {"Guaranteed amount": 9000, "Broker": "B"} for row in tables["model_points"]]
    with pytest.warns(UserWarning, match="does not use it|unused_columns"):
        assert xlsolv.run(book, set=values, tables=as_files(tables, tmp_path))["checks_failed"] == 1
    finding = line(book, "unused_columns")["What was found, and what to do"]
    assert ('"Guaranteed amount", which is not used, and no maturity_guarantee' in finding, "Broker" in finding) == (
        True,
        False,
    )
    with pytest.warns(UserWarning, match="does not use it|whole maturity_guarantee"):
        assert xlsolv.run(book, set={"maturity_guarantee": 9000})["checks_failed"] == 0


def test_setting_a_shared_input_says_whose_own_figures_it_replaces(tmp_path):
    book, (values, tables) = xlsolv.new("unit-linked", tmp_path / "own.xlsm", blank=True), company("savings")
    tables["model_points"] = [row | {"fixed_charge": 1.5} for row in tables["model_points"]]
    with pytest.warns(UserWarning, match="fixed_charge now holds for all model points. It replaces what 3 of them"):
        xlsolv.run(book, set=values, tables=as_files(tables, tmp_path))


def test_a_failed_check_shows_everywhere(doubtful, tmp_path):
    assert status_lines(doubtful) == {"Look at the Checks sheet: 1 check fails."}
    assert stored(doubtful, "checks_failed") == 1
    finding = line(doubtful, "monthly")["What was found, and what to do"]
    assert re.fullmatch(r"'Model points'!I8: variable_charge is 1% .* every month\. Divide .* by 12\.", finding)
    for arguments in (["run"], ["verify"], ["handover", tmp_path / "copy.xlsx"]):
        done = command(arguments[0], doubtful, *arguments[1:], "--strict")
        assert (done.returncode, "1 check fails." in done.stdout, finding in done.stdout + done.stderr) == (
            1,
            True,
            True,
        )
    done = command("run", doubtful, "--json")
    assert (done.returncode, json.loads(done.stdout)["checks_failed"], done.stderr.count("Note:")) == (0, 1, 1)
    assert status_lines(tmp_path / "copy.xlsx") == status_lines(doubtful)
    assert finding in audit(tmp_path / "copy.xlsx")
    verdict = xlsolv.verify(tmp_path / "copy.xlsx")
    assert (verdict.disagreements, verdict.checks_failed) == ([], 1)
    with pytest.raises(ChecksFailedError, match="12% a year"):
        xlsolv.run(doubtful, strict=True)


def test_a_right_workbook_is_green_under_strict(book):
    done = command("run", book, "--strict")
    assert (done.returncode, done.stderr, "Every check passes." in done.stdout) == (0, "", True)
    assert status_lines(book) == {"Up to date."}


def test_a_reason_holds_until_its_own_figures_change(doubtful, tmp_path):
    type_reason(doubtful, "monthly", REASON)
    assert xlsolv.handover(doubtful, tmp_path / "copy.xlsx").checks_failed == 0
    assert status_lines(tmp_path / "copy.xlsx") == {"Up to date, with 1 accepted on the Checks sheet."}
    assert f'accepted, for the reason "{REASON}"' in audit(tmp_path / "copy.xlsx")
    assert REASON in str(xlsolv.verify(doubtful))

    assert xlsolv.run(doubtful, set={"age": 35}, strict=True)["checks_failed"] == 0
    with pytest.warns(UserWarning) as notes:
        assert xlsolv.run(doubtful, set={"variable_charge": 0.011})["checks_failed"] == 1
    assert "has lapsed" in str(notes[0].message)
    shown = line(doubtful, "monthly")
    assert (shown["Result"], shown["Your reason to accept it"], shown["Lapsed reason"]) == ("LOOK", None, REASON)


@pytest.mark.parametrize("name", ["monthly", "shocks"])
def test_a_reason_given_beforehand_accepts_nothing(book, name):
    type_reason(book, name, "Whatever comes")
    with pytest.raises(ChecksFailedError, match=rf"\({name}\) fails"):
        xlsolv.run(book, set={"variable_charge": 0.01, "qis4_mortality": 0.2}, strict=True)


def test_blanks_are_no_reason(doubtful):
    type_reason(doubtful, "monthly", "   ")
    assert xlsolv.verify(doubtful).checks_failed == 1


def test_a_command_can_give_the_reason(book):
    done = command("run", book, "--set=qis4_mortality=0.2", "--accept", f"shocks={REASON}", "--strict")
    assert (done.returncode, done.stderr, REASON in done.stdout) == (0, "", True)
    assert line(book, "shocks")["Your reason to accept it"] == REASON
    with pytest.raises(ChecksFailedError):
        xlsolv.run(book, set={"qis4_mortality": 0.01}, strict=True)
    for accept, message in (({"shock": "x"}, "no check that can be accepted"), ({"shocks": " "}, "is blank")):
        with pytest.raises(InputError, match=message):
            xlsolv.run(book, accept=accept)


def test_a_finding_that_was_typed_over_is_found(doubtful, tmp_path):
    def erase(book):
        next(row for row in cells(book, "checks_table") if row[7].value == "monthly")[1].value = 0

    edit(doubtful, erase)
    verdict = xlsolv.verify(doubtful)
    assert (verdict.checks_failed, "shows 0 findings, but the inputs give 1" in str(verdict)) == (1, True)


def test_format_1_gets_the_findings_as_notes(tmp_path):
    path = shutil.copy(ROOT / "tests" / "formats" / "1" / "unit-linked.xlsm", tmp_path)
    done = command("run", path, "--set=variable_charge=0.01", "--set=regime=qis4", "--json", "--strict")
    assert (done.returncode, json.loads(done.stdout)["checks_failed"]) == (1, 1)
    assert re.search("12% a year.*xlsolv upgrade", done.stderr)
    assert xlsolv.handover(path, tmp_path / "copy.xlsx").checks_failed == xlsolv.verify(path).checks_failed == 1
    assert status_lines(tmp_path / "copy.xlsx") == {"Look at the Audit sheet."}
    assert xlsolv.verify(tmp_path / "copy.xlsx").disagreements == []
    with pytest.raises(InputError, match="xlsolv upgrade"):
        xlsolv.run(path, accept={"monthly": "So be it"})


@pytest.mark.parametrize("kind", ["unit-linked", "standard-formula", "group", "guarantee"])
def test_a_blank_workbook_says_what_it_needs_and_gives_no_figure(kind, tmp_path):
    path = tmp_path / "blank.xlsm"
    assert command("new", kind, path, "--blank").returncode == 0
    before, done = path.read_bytes(), command("run", path)
    assert (done.returncode, done.stdout, path.read_bytes()) == (2, "", before)
    assert all(f"{name} is blank" in done.stderr for name in ("undertaking", "valuation_date", "currency"))
    assert "more." not in done.stderr
    book = openpyxl.load_workbook(path, data_only=True)
    assert not any(isinstance(cells(book, name).value, float | int) for name in template(kind).results)
    texts = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert not re.search(r"Example |Synthetic|made.up|Paper, Table 2|As supplied", texts)


def test_a_blank_unit_linked_workbook_needs_only_what_plays_a_part(tmp_path):
    path, (values, tables) = xlsolv.new("unit-linked", tmp_path / "own.xlsm", blank=True), company("bonds")
    assert stored(path, "sii_mortality", "fixed_charge", "mortality_factor") == [0.15, None, None]
    for row in tables["model_points"]:
        row["fund_fee"] = values["fund_fee"]
    del values["fund_fee"], values["acquisition_years"]
    assert xlsolv.run(path, set=values, tables=as_files(tables, tmp_path), strict=True)["scr"] > 0
    assert stored(path, "fund_fee", "dynamic_high", "curve_source") == [None, None, "From curve.csv"]
    assert xlsolv.verify(path).disagreements == []
    for asked in ({"set": {"dynamic_lapses": True}}, {"analyses": ["dynamic_lapses"]}):
        with pytest.raises(InputError, match="dynamic_high is blank"):
            xlsolv.run(path, **asked)
    with pytest.raises(InputError, match="acquisition_years is blank"):
        xlsolv.run(path, set={"premium_type": "regular"})
