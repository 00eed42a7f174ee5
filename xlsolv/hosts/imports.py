"""Takes another file into a workbook, open or closed. Each says what it did."""

from pathlib import Path

from xlsolv.books import curve_import
from xlsolv.books.catalogue import template_of
from xlsolv.books.contents import Contents
from xlsolv.books.edits import find_table
from xlsolv.books.workbook import Workbook
from xlsolv.hosts.file.eiopa import read_eiopa_curve
from xlsolv.hosts.file.package import read_file
from xlsolv.hosts.file.workbook import FileWorkbook
from xlsolv.progress import Progress


def import_curve(book: Workbook, file: Path, country: str | None = None, with_va: bool | None = None) -> list[str]:
    """What is not given is as the workbook's inputs say."""
    contents = Contents(book)
    find_table(template_of(contents), "curve")
    choices = zip(curve_import.curve_inputs(None), (country, with_va), strict=False)
    place, adjusted = (each.read(contents.value(each.name) if given is None else given) for each, given in choices)
    return curve_import.import_curve(book, read_eiopa_curve(file, place, adjusted))


def import_unit_linked(book: Workbook, file: Path, progress: Progress) -> list[str]:
    from xlsolv.books.standard_formula import unit_linked_import  # It loads the engine.

    return unit_linked_import.import_unit_linked(book, FileWorkbook(read_file(file), str(file)), progress)
