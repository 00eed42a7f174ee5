"""`xlsolv upgrade`."""

import io
import zipfile
from importlib.resources import files
from pathlib import Path

from xlsolv.books import catalogue
from xlsolv.commands.new_book import workbook_bytes
from xlsolv.commands.upgrading.conversion import Conversion
from xlsolv.commands.upgrading.macros import own_macros
from xlsolv.commands.upgrading.notes import Upgrade
from xlsolv.commands.upgrading.parts import MAIN
from xlsolv.functions.in_files import open_workbook
from xlsolv.inputs.errors import InputError
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.template import BLANK_EDITION, EDITION, FORMAT_VERSION, Template
from xlsolv.xlsx.package import check_writable, read_file, replace_file
from xlsolv.xlsx.workbook import FileWorkbook


def _check_out(out: Path) -> None:
    if out.suffix.casefold() != ".xlsm":
        raise InputError(f"{out} does not end in .xlsm, which a workbook with buttons must; use {out.stem}.xlsm.")
    if out.exists() or out.is_symlink():
        raise InputError(f"{out} exists, and an upgrade never replaces a file; choose another name.")
    check_writable(out)


def _opened(data: bytes, path: Path) -> FileWorkbook:
    if zipfile.is_zipfile(io.BytesIO(data)) and b"application/vnd.oasis.opendocument" in data[:200]:
        raise InputError(f"{path} is an OpenDocument file; save it from Calc as .xlsm or .xlsx, and upgrade that.")
    book = open_workbook(data, str(path))
    if not book.root.tag.startswith(f"{{{MAIN}}}"):
        raise InputError(f"{path} is saved as Strict Open XML; save it as .xlsm, and upgrade that.")
    return book


def _headlines(book: FileWorkbook, template: Template) -> Upgrade:
    contents = Contents(book)

    def shown(name: str) -> object:
        try:
            return contents.value(name)
        except InputError:
            return None

    figures = {name: value for name in template.summary if isinstance(value := shown(name), float)}
    stale = " Inputs had been changed since." if shown("inputs_changed") else ""
    return Upgrade(
        old_results=figures,
        old_status=f"They are from the run at {shown('run_time')}.{stale}" if shown("run_time") else "",
        headings={name: template.results[name] for name in figures},
        needs_run=template.recorded,
    )


def upgrade(path: Path, out: Path) -> Upgrade:
    data = read_file(path)
    book = _opened(data, path)
    contents = Contents(book)
    template = catalogue.template_of(contents)
    _check_out(out)
    if template.stores_values:
        book.recalculate()  # For formulas that a program has saved without their values.
    blank = EDITION in contents.names and contents.value(EDITION) == BLANK_EDITION
    today = catalogue.template(template.kind)
    original = fresh = workbook_bytes(today, blank)
    if template.version < FORMAT_VERSION:
        original = files(__package__).joinpath(f"format_{template.version}", f"{template.kind}.xlsm").read_bytes()
    report = _headlines(book, template)
    report.notes += own_macros(data)
    upgraded = Conversion(book, template, original, today, fresh).finish(report, path.name)
    _check_out(out)
    replace_file(out, upgraded)
    return report
