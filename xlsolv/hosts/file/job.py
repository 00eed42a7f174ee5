"""A run on a closed file."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from xlsolv.books.catalogue import template_of
from xlsolv.books.contents import Contents
from xlsolv.books.edits import find_table, replace_table, set_values
from xlsolv.books.run import Report, run_workbook
from xlsolv.errors import InputError
from xlsolv.hosts.file.package import check_writable, read_file, replace_file
from xlsolv.hosts.file.row_heights import fit_checks
from xlsolv.hosts.file.table_files import read_table_file
from xlsolv.hosts.file.workbook import FileWorkbook
from xlsolv.progress import Progress, silent

_MOST_CELLS_NAMED, _LONGEST_LABEL = 8, 255


@contextmanager
def edited(path: Path, out: Path | None = None) -> Iterator[FileWorkbook]:
    """The file is written only if the body succeeds."""
    original, out = read_file(path), out or path
    book = FileWorkbook(original, str(path))
    template_of(Contents(book))
    if out.suffix.casefold() != path.suffix.casefold():
        raise InputError(
            f"{out} must end in {path.suffix}, as {path.name} does; Excel refuses a file with the wrong ending."
        )
    check_writable(out)
    yield book
    data = book.to_bytes()
    if out.exists() and out.samefile(path) and read_file(path) != original:
        raise InputError(f"{path} was saved by someone else meanwhile, and is left as they saved it; try again.")
    replace_file(out, data)


def run_file(
    path: Path,
    values: Mapping[str, object],
    tables: Mapping[str, Path],
    analyses: Iterable[str],
    out: Path | None = None,
    progress: Progress = silent,
    accept: Mapping[str, str] | None = None,
) -> Report:
    """Tables are replaced first, so that `values` apply to the new model points."""
    with edited(path, out) as book:
        template = template_of(Contents(book))
        for name, file in tables.items():
            table = find_table(template, name)
            replace_table(book, template, table, read_table_file(table, file))
            if table.name == "curve":  # The old label would vouch for the new curve's date.
                set_values(book, template, {"curve_source": f"From {file.name}"[:_LONGEST_LABEL]})
        if values:
            set_values(book, template, values)
        report = run_workbook(book, analyses, progress, accept)
        fit_checks(book)
    if book.emptied:
        cells = [str(area) for area in sorted(book.emptied)]
        more = f" and {len(cells) - _MOST_CELLS_NAMED:,} more" if len(cells) > _MOST_CELLS_NAMED else ""
        report.results.warnings.append(
            f"The formulas in {', '.join(cells[:_MOST_CELLS_NAMED])}{more} depend on this run, but only a spreadsheet "
            "can work them out. They are kept, and get their values when the workbook is next opened."
        )
    return report
