"""Makes a workbook from a template: its sheets, its buttons' macros and the values of its formulas."""

import importlib
import tempfile
from collections.abc import Mapping
from pathlib import Path

from pyopenvba import ExcelFile

from xlsolv.books.layout.book import BookWriter
from xlsolv.books.template import Template
from xlsolv.errors import InputError
from xlsolv.hosts.excel.vba_text import module_text, source
from xlsolv.hosts.file.package import check_writable, replace_file
from xlsolv.hosts.file.row_heights import fit_checks
from xlsolv.hosts.file.workbook import FileWorkbook


def _vba_project(template: Template, sheets: int, macros: Mapping[str, str]) -> bytes:
    """Excel wants a module for each sheet, so the project is made for an empty workbook with as many."""
    empty = BookWriter(template)
    for number in range(sheets):
        empty.add_page(f"Sheet{number + 1}", "white", "")
    buttons = [f'\nPublic Sub {macro}()\n    XlsolvStart "{analysis}"\nEnd Sub\n' for macro, analysis in macros.items()]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "empty.xlsm")
        path.write_bytes(empty.finish())
        with ExcelFile(path) as file:
            file.add_vba_project().add_module("XlsolvButtons", module_text(source("buttons.bas") + "".join(buttons)))
            file.save()
        with ExcelFile(path) as file:
            return bytes(file.vba_project_bytes())


def workbook_bytes(template: Template, blank: bool = False) -> bytes:
    writer = BookWriter(template, blank)
    importlib.import_module(template.layout).lay_out(writer)
    data = writer.finish(_vba_project(template, len(writer.pages), writer.macros))
    if not template.stores_values:
        return data
    book = FileWorkbook(data, template.kind)
    book.recalculate()
    fit_checks(book)
    return book.to_bytes(all_charts=True)


def create_workbook(template: Template, path: Path, blank: bool = False) -> None:
    if path.suffix.casefold() != ".xlsm":
        raise InputError(f"{path} does not end in .xlsm, which a workbook with buttons must; use {path.stem}.xlsm.")
    if path.exists():
        raise InputError(f"{path} exists, and a new workbook never replaces one; choose another name, or delete it.")
    check_writable(path)
    replace_file(path, workbook_bytes(template, blank))
