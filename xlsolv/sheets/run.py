"""A run: read the inputs, calculate, write the results. A button and the command line share all of it."""

import datetime
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import cast

from xlsolv.inputs.cells import UNCALCULATED, Cell, quoted
from xlsolv.inputs.errors import InputError, Problem, Problems
from xlsolv.inputs.progress import Progress, silent
from xlsolv.sheets.checking import calculated, given_reasons, notes_only, record_findings
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.formats import UPGRADE
from xlsolv.sheets.live import Live, StampedLast, as_they_stand
from xlsolv.sheets.reading import Inputs
from xlsolv.sheets.record import record_run
from xlsolv.sheets.status import Status, shown_status
from xlsolv.sheets.template import Results, Template
from xlsolv.sheets.workbook import Workbook
from xlsolv.sheets.writing import Changes


@dataclass(frozen=True)
class Report:
    template: Template
    inputs: Inputs
    results: Results
    status: Status


def _analyses(template: Template, asked: Iterable[str]) -> frozenset[str]:
    known = [each.name for each in template.analyses]
    names = {name.strip().casefold().replace("-", "_") for name in asked}
    for name in sorted(names - {*known, "all"}):
        remedy = f"use {', '.join(known)} or all" if known else "it has none"
        remedy += f". {UPGRADE.removesuffix('.')}" * (name in template.format_1.lacks)
        raise InputError(f'"{name}" is not an analysis of this workbook; {remedy}.')
    return frozenset(known if "all" in names else names)


def _agrees(shown: Cell, value: float | None, scale: float) -> bool:
    if value is None:
        return not isinstance(shown, float | int)
    return isinstance(shown, float | int) and math.isclose(shown, value, rel_tol=1e-9, abs_tol=scale)


def _disagreements(contents: Contents, template: Template, results: Results) -> Iterator[tuple[str, Cell]]:
    """Each named result whose formula does not come to what the engine's own arithmetic does, with what it shows."""
    largest = max((abs(value) for value in results.named.values() if value), default=0.0)
    for name, value in results.named.items():
        if name in template.results:
            shown = contents.value(name)
            # A difference of two large amounts is exact only to their rounding.
            scale = 1e-12 * (largest if template.results[name].style == "money" else 1)
            if shown is not UNCALCULATED and not _agrees(shown, value, scale):
                yield name, shown


def unshown_note(contents: Contents, template: Template, results: Results) -> list[str]:
    """Where a workbook of an earlier format shows other figures than the right ones."""
    wrong = dict(_disagreements(contents, template, results))
    if not wrong:
        return []
    named = [name for name in template.summary if name in wrong] or list(wrong)
    figures = "; ".join(f"{name} is {quoted(results.named[name])}, not {quoted(wrong[name])}" for name in named)
    if results.unshown:
        return [
            f"This workbook's own formulas cannot show the right figures, as {results.unshown}: {figures}. {UPGRADE}"
        ]
    return [f"This workbook's results are not those of today's methods: {figures}. Run it again."]


def _check_formulas(contents: Contents, template: Template, results: Results) -> None:
    problems = Problems()
    for name, shown in _disagreements(contents, template, results):
        message = (
            f"{name} shows {quoted(shown)}, but the inputs give {quoted(results.named[name])}. Its formula, or one "
            "that it uses, has been changed or typed over; restore it, or copy your inputs into a new workbook."
        )
        problems.append(Problem(message, place=str(contents.single(name))))
    problems.raise_any()


def result_changes(book: Workbook, template: Template, results: Results) -> Changes:
    changes = Changes(book)
    for name, value in results.cells.items():
        changes.put_single(name, value)
    for table in (*template.result_tables, *(table for each in template.analyses for table in each.tables)):
        if table.name in results.tables:
            changes.put_table(table, results.tables[table.name])
    return changes


def _written(
    book: Workbook, template: Template, inputs: Inputs, results: Results, reasons: Mapping[str, str]
) -> Report:
    changes = result_changes(book, template, results)
    results.warnings += record_findings(changes, template, inputs, results, reasons)
    changes.refuse_formulas()
    if template.recorded:
        record_run(changes, template, inputs, results, datetime.datetime.now().astimezone())
    with changes.applied():
        written = Contents(book)
        status = shown_status(written, template.version)
        if results.unshown:
            status.failed += unshown_note(written, template, results)
        else:
            _check_formulas(written, template, results)
    status.failed += notes_only(template, inputs, results)
    results.warnings += status.failed
    results.named["checks_failed"] = len(status.failed)
    return Report(template, inputs, results, status)


def run_template(
    book: Workbook,
    template: Template,
    analyses: Iterable[str] = (),
    progress: Progress = silent,
    accept: Mapping[str, str] | None = None,
    links: object = None,
) -> Report:
    """Nothing is written until all is calculated, and a failure while writing puts the old results back.

    In an open workbook, nothing is written if an input was changed meanwhile.

    `accept` gives a reason for each check of these names, should it fail.
    """
    book.recalculate()
    contents = Contents(book)
    asked = _analyses(template, analyses)
    inputs = Inputs(contents, template, asked, progress)
    reasons = given_reasons(template, inputs, accept or {})
    if template.recorded:
        contents.values(contents.area("inputs_as_run"))  # Fetched now, in case the user types during the run.
    results = calculated(template, inputs, asked, progress, links)
    results.warnings[:0] = inputs.warnings
    progress("Writing", 1.0)
    if not isinstance(book, Live):
        return _written(book, template, inputs, results, reasons)
    with book.held():
        book.recalculate()
        now = Contents(book)
        inputs = as_they_stand(now, template, inputs, asked)
        if template.recorded:
            book = cast(Workbook, StampedLast(book, now.single("run_time")))
        return _written(book, template, inputs, results, reasons)
