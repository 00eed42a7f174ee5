"""A command is declared once, and is then in every way in."""

import io
import json
import pydoc
import zipfile
from pathlib import Path
from typing import Annotated
from unittest import mock

import pytest
from lxml import etree
from typer.testing import CliRunner

import xlsolv
from tests.editing import parts
from tests.hosts.excel.stand_ins import vba_modules
from xlsolv import cli
from xlsolv.commands import REGISTER
from xlsolv.commands.parameters import FilePath
from xlsolv.commands.reference import reference_markdown
from xlsolv.commands.register import Asks, Button, Outcome, command
from xlsolv.hosts.ending import Ending
from xlsolv.hosts.installing.oxt import extension_bytes
from xlsolv.hosts.installing.xlam import addin_bytes
from xlsolv.hosts.jobs import perform
from xlsolv.inputs.progress import silent


@pytest.fixture
def file(tmp_path):
    with mock.patch.dict(REGISTER):

        @command("count lines", Button("Tools", "Count", "Help", on_sheet=("Inputs", "Count a file")))
        def count_lines(
            file: Annotated[FilePath, Asks("A text file.", "path", source="file to open")],
            *,
            skip_first: Annotated[bool, Asks("Without its heading.", "flag")] = False,
        ) -> Outcome[int]:
            """Count a file's lines."""
            lines = len(Path(file).read_text().splitlines()) - skip_first
            return Outcome(lines, f"{lines} lines.")

        (tmp_path / "three.txt").write_text("a\nb\nc\n")
        yield tmp_path / "three.txt"


def test_in_python_and_in_a_terminal(file):
    assert xlsolv.count_lines(file, skip_first=True) == 2
    done = CliRunner().invoke(cli.application(), ["count", "lines", str(file), "--skip-first"])
    assert (done.exit_code, done.output) == (0, "2 lines.\n")


def test_in_pythons_help(file):
    shown = pydoc.render_doc(xlsolv.count_lines, renderer=pydoc.plaintext)
    assert "count_lines(file: str | os.PathLike[str], *, skip_first: bool = False)\n" in shown
    assert "skip_first: Without its heading." in shown


def test_in_the_reference(file):
    assert "xlsolv count lines FILE [--skip-first]\n```\n\nCount a file's lines." in reference_markdown()


def test_on_the_ribbon(file):
    addin = addin_bytes("python")
    ribbon = etree.fromstring(zipfile.ZipFile(io.BytesIO(addin)).read("customUI/customUI.xml"))
    (button,) = ribbon.iterfind(".//{*}group[@label='Tools']/{*}button")
    assert [button.get(each) for each in ("label", "tag", "supertip")] == [
        "Count",
        "count_lines:",
        "Count a file's lines.",
    ]
    assert 'If job = "count_lines" Then XlsolvNeeds = "|file to open|"' in vba_modules(addin)["XlsolvCommands"]
    assert perform("count_lines", "", str(file), None, silent) == Ending("note", "3 lines.")


def test_in_calcs_menu(file):
    extension = zipfile.ZipFile(io.BytesIO(extension_bytes("python")))
    assert b'Commands?count_lines:</value></prop><prop oor:name="Title"><value>Count...' in extension.read("Addons.xcu")
    assert (
        json.loads(extension.read("pythonpath/xlsolv_calc/settings.json"))["needs"]["count_lines"][1] == "file to open"
    )


def test_on_a_sheet(file, tmp_path):
    book = xlsolv.new("standard-formula", tmp_path / "book.xlsm", blank=True)
    assert any(b"Count a file" in data for name, data in parts(book).items() if name.endswith(".vml"))
    assert 'XlsolvStart "count_lines"' in vba_modules(book.read_bytes())["XlsolvButtons"]


def test_only_installing_needs_a_terminal():
    assert {name for name, each in REGISTER.items() if not each.buttons} == {
        "addin_install",
        "addin_remove",
        "addin_build",
    }
