"""Workbooks as earlier releases saved them. The files are never regenerated."""

import shutil

import pytest

import xlsolv
from tests.books.editing import stored
from tests.shared import ROOT
from xlsolv.books.catalogue import KINDS, template, template_of
from xlsolv.books.contents import Contents
from xlsolv.books.template import FORMAT_VERSION
from xlsolv.hosts.file.workbook import FileWorkbook

KEPT = sorted((ROOT / "tests" / "formats").glob("*/*.xlsm"))


def test_each_kind_is_kept_in_todays_format():
    assert {path.stem for path in KEPT if path.parent.name == str(FORMAT_VERSION)} == set(KINDS)


@pytest.mark.parametrize("path", KEPT, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_it_opens_and_gives_the_results_that_it_holds(path, tmp_path):
    assert template_of(Contents(FileWorkbook(path.read_bytes(), path.name))) is template(path.stem)
    assert stored(path, "xlsolv_format") == int(path.parent.name)
    if template(path.stem).results:
        assert xlsolv.verify(path).disagreements == []
        results = xlsolv.run(shutil.copy(path, tmp_path), out=tmp_path / "again.xlsm")
        assert any(results.values())
        xlsolv.handover(tmp_path / "again.xlsm", tmp_path / "copy.xlsx")
