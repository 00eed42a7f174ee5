"""Performs a command for a button or a menu of either spreadsheet. Each job ends with something to tell the user."""

import tempfile
import traceback
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

import xlsolv.hosts.commands  # noqa: F401  # It adds its own to the register.
from xlsolv.commands import menu
from xlsolv.commands.register import Command, Outcome
from xlsolv.hosts.ending import Ending
from xlsolv.inputs.errors import InputError, RunCancelledError
from xlsolv.inputs.progress import Progress
from xlsolv.sheets.workbook import Area, Workbook

_STYLE = (
    "body{font:15px Calibri,Carlito,sans-serif;max-width:56em;margin:2em auto}td{padding:.2em 1em .2em 0}"
    "pre{font:inherit;white-space:pre-wrap}h1,h2{color:#14304F}"
)


class OpenWorkbook(Workbook, Protocol):
    def select(self, area: Area) -> None: ...


def _show(title: str, body: str) -> Ending:
    """In the browser, since a message box holds only a thousand characters."""
    path = Path(tempfile.mkdtemp(prefix="xlsolv-"), "xlsolv.html")
    head = f'<!doctype html><meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>'
    path.write_text(f"{head}<h1>{title}</h1>{body}", "utf-8")
    return Ending("quiet", "Shown in your browser") if webbrowser.open(path.as_uri()) else Ending("note", f"See {path}")


def _ending(command: Command, outcome: Outcome[Any]) -> Ending:
    if outcome.made:
        return Ending("open", str(outcome.made))
    if outcome.page:
        return _show(f"xlsolv {' '.join(command.words)}", outcome.page)
    if outcome.headline and not outcome.notes:
        return Ending("quiet", "Done")
    return Ending("note", "\n\n".join([outcome.headline or outcome.text, *outcome.notes]))


def _arguments(command: Command, detail: str, answer: str, book: Callable[[], OpenWorkbook]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for each in command.parameters:
        source, ending = each.asks.source, Path(each.asks.suggestion).suffix
        if source == "open workbook":
            given[each.name] = book()
        elif source in ("saved copy", "detail") and detail:
            given[each.name] = detail
        elif source in ("file to open", "file to save", "question"):
            given[each.name] = answer if answer.casefold().endswith(ending) else answer + ending
    return given


def performed(job: str, detail: str, answer: str, book: Callable[[], OpenWorkbook], progress: Progress) -> Ending:
    """`detail` is the button's own, or a copy that the spreadsheet has just saved, so that unsaved edits count."""
    command, button = menu.jobs()[job]
    given = {**button.presets(), **_arguments(command, detail, answer, book)}
    try:
        return _ending(command, command.perform(**given, **({"progress": progress} if command.takes_progress else {})))
    except InputError as error:
        opened, area = command.from_source("open workbook"), Area.shown_as(error.problems[0].place or "")
        if opened and area and not answer:  # With another file, the cell may be that file's.
            with suppress(Exception):  # A hidden sheet cannot be selected, and the message names the cell anyway.
                given[opened.name].select(area)
        raise
    finally:
        if command.from_source("saved copy"):
            Path(detail).unlink(missing_ok=True)


def perform(job: str, detail: str, answer: str, book: Callable[[], OpenWorkbook], progress: Progress) -> Ending:
    """As `performed`, but a failure is an ending too."""
    try:
        return performed(job, detail, answer, book, progress)
    except InputError as error:
        return Ending("error", str(error))
    except RunCancelledError:
        return Ending("quiet", "Cancelled; the results are as they were")
    except Exception as error:
        failure = "".join(traceback.format_exception_only(error)).strip()
        return Ending("error", f"xlsolv failed: {failure}\n\nIf a sheet is protected, unprotect it. Or try Doctor.")
