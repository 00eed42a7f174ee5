"""The macros behind a workbook's buttons."""

import tempfile
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

from pyopenvba import ExcelFile

from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.template import Template
from xlsolv.xlsx.vba_text import module_text


def vba_project(template: Template, sheets: int, macros: Mapping[str, str]) -> bytes:
    """Excel wants a module for each sheet, so the project is made for an empty workbook with as many."""
    empty = BookWriter(template)
    for number in range(sheets):
        empty.add_page(f"Sheet{number + 1}", "white", "")
    start = resources.files("xlsolv.xlsx").joinpath("buttons.bas").read_text("ascii")
    buttons = [f'\nPublic Sub {macro}()\n    XlsolvStart "{analysis}"\nEnd Sub\n' for macro, analysis in macros.items()]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "empty.xlsm")
        path.write_bytes(empty.finish())
        with ExcelFile(path) as file:
            file.add_vba_project().add_module("XlsolvButtons", module_text(start + "".join(buttons)))
            file.save()
        with ExcelFile(path) as file:
            return bytes(file.vba_project_bytes())
