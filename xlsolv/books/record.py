"""The record of a run: when, with what, and a copy of its inputs, against which the status line compares."""

import datetime

from xlsolv.books.reading import Inputs
from xlsolv.books.template import Column, Results, ResultTable, Template
from xlsolv.books.writing import Changes
from xlsolv.cells import simplified
from xlsolv.errors import InputError, Problem
from xlsolv.version import __version__

LIVE_HEADING = "Now"
"""Beside the recorded inputs, a formula shows each as it is now; for a table, how many cells are filled."""


def recorded_inputs(template: Template) -> ResultTable:
    return ResultTable("inputs_as_run", (Column("Input", "text"), Column("As run", "general")), template.input_names)


def recorded_analyses(template: Template) -> ResultTable:
    names = tuple(each.name for each in template.analyses)
    return ResultTable("analyses_as_run", (Column("Analysis", "text"), Column("Run at", "text")), names)


def copy_name(table: str) -> str:
    return f"{table}_as_run"


def _record_inputs(changes: Changes, template: Template, inputs: Inputs) -> None:
    table = recorded_inputs(template)
    headings, *lines = inputs.contents.values(inputs.contents.area(table.name))
    keys = [simplified(heading) for heading in headings]
    if not {"input", simplified(LIVE_HEADING)} <= set(keys):
        message = f'the run record needs its columns "Input" and "{LIVE_HEADING}"; restore those headings.'
        raise InputError(Problem(message, place=str(inputs.contents.area(table.name))))
    live = {line[keys.index("input")]: line[keys.index(simplified(LIVE_HEADING))] for line in lines}
    changes.put_table(table, [[name, live.get(name)] for name in inputs.values], clearing=False)
    for name, parsed in inputs.tables.items():
        changes.replace_range(copy_name(name), changes.contents.area(copy_name(name)), parsed.cells.rows)
        if changes.contents.area(name) == inputs.contents.area(name):  # Unless it was moved during the run.
            changes.move_name(name, inputs.areas[name])


def record_run(changes: Changes, template: Template, inputs: Inputs, results: Results, time: datetime.datetime) -> None:
    """Also empties each analysis that was made from other inputs, so that no two sheets disagree."""
    stamp, fingerprint = time.isoformat(sep=" ", timespec="seconds"), inputs.fingerprint
    earlier = (changes.contents.value("input_hash"), changes.contents.value("run_version"))
    outdated = earlier != (fingerprint, __version__)
    for name, value in {"run_time": stamp, "run_version": __version__, "input_hash": fingerprint}.items():
        changes.put_single(name, value)
    _record_inputs(changes, template, inputs)
    if template.analyses:
        changes.put_table(recorded_analyses(template), [[name, stamp] for name in results.analyses], clearing=outdated)
    for analysis in template.analyses:
        if outdated and analysis.name not in results.analyses:
            for table in analysis.tables:
                changes.put_table(table, [])
