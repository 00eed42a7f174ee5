"""What the buttons and menus of both spreadsheets do. Each job ends with something to tell the user."""

import tempfile
import traceback
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

from xlsolv.books.workbook import Area, Workbook
from xlsolv.errors import InputError, RunCancelledError
from xlsolv.progress import Progress


class OpenWorkbook(Workbook, Protocol):
    def select(self, area: Area) -> None: ...


class Ending(NamedTuple):
    """`quiet` goes on the status bar, `note` and `error` into a message box, and `open` names a file."""

    kind: Literal["quiet", "note", "error", "open"]
    text: str


def run_open_workbook(book: OpenWorkbook, analysis: str, progress: Progress) -> Ending:
    from xlsolv.books.run import run_workbook
    from xlsolv.hosts.cluster import chosen_scheduler, cluster

    progress("Reading", 0.0)
    try:
        with cluster(chosen_scheduler()):
            report = run_workbook(book, [analysis] if analysis else [], progress)
    except InputError as error:
        if area := Area.shown_as(error.problems[0].place or ""):
            with suppress(Exception):  # A hidden sheet cannot be selected, and the message names the cell anyway.
                book.select(area)
        raise
    if notes := report.results.warnings:
        return Ending("note", "\n\n".join([f"The run is done. {report.status}", *notes]))
    return Ending("quiet", "Done")


def _import(job: str, book: OpenWorkbook, file: Path, progress: Progress) -> Ending:
    from xlsolv.hosts import imports

    said = (
        imports.import_curve(book, file) if job == "import_curve" else imports.import_unit_linked(book, file, progress)
    )
    return Ending("note", "\n".join([*said, "Now click Run."]))


def _xlsm(file: str) -> str:
    return file if file.casefold().endswith(".xlsm") else f"{file}.xlsm"


def _new(kind: str, file: str, blank: bool) -> Ending:
    from xlsolv.api import new

    return Ending("open", str(new(kind, _xlsm(file), blank=blank)))


def _share(job: str, copy: Path, file: str, progress: Progress) -> Ending:
    """These work on a copy that the host has just saved, so unsaved edits count."""
    from xlsolv import api

    try:
        if job == "handover":
            out = file if file.casefold().endswith(".xlsx") else f"{file}.xlsx"
            return Ending("note", f"{api.handover(copy, out)}\nWritten to {out}.")
        if job == "upgrade":
            said = f"{api.upgrade(copy, _xlsm(file))}\nWritten to {_xlsm(file)}."
            return _show("xlsolv upgrade", f"<pre>{escape(said)}</pre>")
        if job == "verify":
            verdict = api.verify(copy, progress=progress)
            return (
                _show("xlsolv verify", f"<pre>{escape(str(verdict))}</pre>")
                if verdict.disagreements or verdict.checks_failed
                else Ending("note", str(verdict))
            )
        shown = Path(tempfile.mkdtemp(prefix="xlsolv-"), "difference.xlsx")
        api.diff(file, copy, out=shown, progress=progress)
        return Ending("open", str(shown))
    finally:
        copy.unlink(missing_ok=True)


def _show(title: str, body: str) -> Ending:
    """In the browser, since a message box holds only a thousand characters."""
    path = Path(tempfile.mkdtemp(prefix="xlsolv-"), "xlsolv.html")
    style = "body{font:15px Calibri,Carlito,sans-serif;max-width:56em;margin:2em auto}td{padding:.2em 1em .2em 0}"
    style += "pre{font:inherit;white-space:pre-wrap}"
    head = f'<!doctype html><meta charset="utf-8"><title>{title}</title><style>{style}h1,h2{{color:#14304F}}</style>'
    path.write_text(f"{head}<h1>{title}</h1>{body}", "utf-8")
    return Ending("quiet", "Shown in your browser") if webbrowser.open(path.as_uri()) else Ending("note", f"See {path}")


def _help() -> Ending:
    from xlsolv.hosts.reference import reference_html

    return _show("xlsolv functions", reference_html())


def _doctor() -> Ending:
    from xlsolv.hosts.computer import Computer
    from xlsolv.hosts.doctor import examine

    return _show("xlsolv doctor", "".join(f"<p>{escape(str(finding))}</p>" for finding in examine(Computer())))


def perform(job: str, detail: str, file: str, book: Callable[[], OpenWorkbook], progress: Progress) -> Ending:
    """`detail` is an analysis, a kind of workbook or a saved copy. `file` is the one that the user chose."""
    jobs: dict[str, Callable[[], Ending]] = {
        "run": lambda: run_open_workbook(book(), detail, progress),
        "new": lambda: _new(detail, file, blank=True),
        "example": lambda: _new(detail, file, blank=False),
        "import_curve": lambda: _import(job, book(), Path(file), progress),
        "import_unit_linked": lambda: _import(job, book(), Path(file), progress),
        **dict.fromkeys(("handover", "verify", "diff", "upgrade"), lambda: _share(job, Path(detail), file, progress)),
        "help": _help,
        "doctor": _doctor,
    }
    try:
        return jobs[job]()
    except InputError as error:
        return Ending("error", str(error))
    except RunCancelledError:
        return Ending("quiet", "Cancelled; the results are as they were")
    except Exception as error:
        failure = "".join(traceback.format_exception_only(error)).strip()
        return Ending("error", f"xlsolv failed: {failure}\n\nIf a sheet is protected, unprotect it. Or try Doctor.")
