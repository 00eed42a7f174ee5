"""A run: read the inputs, calculate, write the results. A button and the command line share all of it."""

import datetime
import math
from collections.abc import Iterable
from dataclasses import dataclass

from xlsolv.books.catalogue import template_of
from xlsolv.books.contents import Contents
from xlsolv.books.reading import Inputs
from xlsolv.books.record import record_run
from xlsolv.books.template import Results, Template
from xlsolv.books.workbook import Area, Workbook
from xlsolv.books.writing import Changes
from xlsolv.cells import UNCALCULATED, Cell, quoted
from xlsolv.errors import InputError, Problem, Problems
from xlsolv.progress import Progress, silent


@dataclass(frozen=True)
class Report:
    template: Template
    inputs: Inputs
    results: Results


def _analyses(template: Template, asked: Iterable[str]) -> frozenset[str]:
    known = [each.name for each in template.analyses]
    names = {name.strip().casefold().replace("-", "_") for name in asked}
    for name in sorted(names - {*known, "all"}):
        remedy = f"use {', '.join(known)} or all" if known else "it has none"
        raise InputError(f'"{name}" is not an analysis of this workbook; {remedy}.')
    return frozenset(known if "all" in names else names)


def _agrees(shown: Cell, value: float | None, scale: float) -> bool:
    if value is None:
        return not isinstance(shown, float | int)
    return isinstance(shown, float | int) and math.isclose(shown, value, rel_tol=1e-9, abs_tol=scale)


def _check_formulas(contents: Contents, template: Template, results: Results) -> None:
    """The workbook's formulas must come to what the engine's own arithmetic does."""
    problems = Problems()
    largest = max((abs(value) for value in results.named.values() if value), default=0.0)
    for name, value in results.named.items():
        shown = contents.value(name)
        # A difference of two large amounts is exact only to their rounding.
        scale = 1e-12 * (largest if template.results[name].style == "money" else 1)
        if shown is not UNCALCULATED and not _agrees(shown, value, scale):
            message = (
                f"{name} shows {quoted(shown)}, but the inputs give {quoted(value)}. Its formula, or one that it "
                "uses, has been changed or typed over; restore it, or copy your inputs into a new workbook."
            )
            problems.append(Problem(message, place=str(contents.single(name))))
    problems.raise_any()


def failed_checks(contents: Contents) -> list[str]:
    if "checks" not in contents.names:
        return []
    area = contents.area("checks")
    rows = zip(area.rows, contents.values(area), strict=True)
    return [
        f'{Area.cell(area.sheet, row, area.left)}: the check "{line[0]}" fails.' for row, line in rows if "LOOK" in line
    ]


def result_changes(book: Workbook, template: Template, results: Results) -> Changes:
    changes = Changes(book)
    for name, value in results.cells.items():
        changes.put_single(name, value)
    for table in (*template.result_tables, *(table for each in template.analyses for table in each.tables)):
        if table.name in results.tables:
            changes.put_table(table, results.tables[table.name])
    return changes


def run_workbook(book: Workbook, analyses: Iterable[str] = (), progress: Progress = silent) -> Report:
    """Nothing is written until all is calculated, and a failure while writing puts the old results back."""
    book.recalculate()
    contents = Contents(book)
    template = template_of(contents)
    asked = _analyses(template, analyses)
    inputs = Inputs(contents, template, asked)
    if template.recorded:
        contents.values(contents.area("inputs_as_run"))  # Fetched now, in case the user types during the run.
    with inputs.located():
        results = template.calculate(inputs.values, asked, progress)
    results.warnings[:0] = inputs.warnings
    progress("Writing", 1.0)

    changes = result_changes(book, template, results)
    changes.refuse_formulas()
    if template.recorded:
        record_run(changes, template, inputs, results, datetime.datetime.now().astimezone())
    with changes.applied():
        written = Contents(book)
        _check_formulas(written, template, results)
        results.warnings += failed_checks(written)
    return Report(template, inputs, results)
