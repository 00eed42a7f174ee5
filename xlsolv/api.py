"""The command line's jobs, from Python."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from xlsolv.errors import ChecksFailedError
from xlsolv.progress import Progress, silent

if TYPE_CHECKING:
    from xlsolv.hosts.sharing.difference import Difference
    from xlsolv.hosts.sharing.handover import Handover
    from xlsolv.hosts.sharing.verify import Verdict
    from xlsolv.hosts.upgrading.notes import Upgrade

FilePath = str | PathLike[str]


def _path(given: FilePath | None) -> Path | None:
    return None if given is None else Path(given)


def new(kind: str, path: FilePath, *, blank: bool = False) -> Path:
    """Makes a workbook, such as "unit-linked", with the example in it or `blank`. It never replaces a file."""
    from xlsolv.books.catalogue import template  # Here and below: `import xlsolv` must stay quick.
    from xlsolv.hosts.new_book import create_workbook

    create_workbook(template(kind), Path(path), blank)
    return Path(path)


def run(
    book: FilePath,
    *,
    set: Mapping[str, object] | None = None,
    tables: Mapping[str, FilePath] | None = None,
    analyses: Iterable[str] = (),
    out: FilePath | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    accept: Mapping[str, str] | None = None,
    strict: bool = False,
) -> dict[str, float | None]:
    """Runs a workbook as `xlsolv run` does, and gives its named results.

    Bad input raises `InputError`. A failed check is a warning, or with `strict` a `ChecksFailedError`.
    """
    from xlsolv.hosts.cluster import cluster
    from xlsolv.hosts.file.job import run_file

    files = {name: Path(file) for name, file in (tables or {}).items()}
    asked = [analyses] if isinstance(analyses, str) else analyses
    with cluster(scheduler):
        report = run_file(Path(book), set or {}, files, asked, _path(out), progress, accept)
    if strict and report.status.failed:
        raise ChecksFailedError("\n".join(report.status.failed))
    for message in report.results.warnings:
        warnings.warn(message, stacklevel=2)
    return report.results.named


def import_curve(
    book: FilePath,
    file: FilePath,
    *,
    country: str | None = None,
    with_va: bool | None = None,
    out: FilePath | None = None,
) -> list[str]:
    """As `xlsolv import curve`. Says what it did."""
    from xlsolv.hosts import imports
    from xlsolv.hosts.file.job import edited

    with edited(Path(book), _path(out)) as opened:
        return imports.import_curve(opened, Path(file), country, with_va)


def import_unit_linked(
    book: FilePath, file: FilePath, *, out: FilePath | None = None, progress: Progress = silent
) -> list[str]:
    """As `xlsolv import unit-linked`. Says what it did."""
    from xlsolv.hosts import imports
    from xlsolv.hosts.file.job import edited

    with edited(Path(book), _path(out)) as opened:
        return imports.import_unit_linked(opened, Path(file), progress)


def upgrade(book: FilePath, out: FilePath) -> "Upgrade":
    """As `xlsolv upgrade`. Its `notes` say what could not be carried over, and `old_results` what BOOK showed."""
    from xlsolv.hosts.upgrading import job

    return job.upgrade(Path(book), Path(out))


def handover(book: FilePath, out: FilePath) -> "Handover":
    """As `xlsolv handover`."""
    from xlsolv.hosts.sharing.handover import hand_over

    return hand_over(Path(book), Path(out))


def verify(book: FilePath, *, progress: Progress = silent) -> "Verdict":
    """As `xlsolv verify`. The verdict's `disagreements` is empty if all is well."""
    from xlsolv.hosts.sharing import verify

    return verify.verify(Path(book), progress)


def diff(
    first: FilePath, second: FilePath, *, out: FilePath | None = None, progress: Progress = silent
) -> "Difference":
    """As `xlsolv diff`."""
    from xlsolv.hosts.sharing import difference, difference_book

    found = difference.difference(Path(first), Path(second), progress)
    if out is not None:
        difference_book.write_difference(found, Path(out))
    return found
