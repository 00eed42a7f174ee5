"""Makes a workbook from a template: its sheets, its buttons' macros and the values of its formulas."""

import importlib
from pathlib import Path

from xlsolv.commands.menu import sheet_buttons
from xlsolv.functions.in_files import open_workbook
from xlsolv.inputs.errors import InputError
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.template import Template
from xlsolv.xlsx.buttons import vba_project
from xlsolv.xlsx.package import check_writable, replace_file
from xlsolv.xlsx.row_heights import fit_checks


def workbook_bytes(template: Template, blank: bool = False) -> bytes:
    writer = BookWriter(template, blank, sheet_buttons())
    importlib.import_module(template.layout).lay_out(writer)
    writer.add_choices()
    data = writer.finish(vba_project(template, len(writer.pages), writer.macros))
    if not template.stores_values:
        return data
    book = open_workbook(data, template.kind)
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
