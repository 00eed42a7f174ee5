"""The record of a run: when, with what, and a copy of its inputs, against which the status line compares."""

import datetime

from xlsolv.inputs.cells import Cell, Grid, simplified
from xlsolv.inputs.errors import InputError, Problem
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.reading import Inputs
from xlsolv.sheets.template import Column, Results, ResultTable, Template
from xlsolv.sheets.writing import Changes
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


def inputs_as_run(contents: Contents) -> dict[Cell, tuple[Cell, Cell]]:
    """Each input as it was run, and as it is now."""
    area = contents.area("inputs_as_run")
    headings, *lines = contents.values(area)
    keys, wanted = list(map(simplified, headings)), ("Input", "As run", LIVE_HEADING)
    if not set(map(simplified, wanted)) <= set(keys):
        raise InputError(
            Problem(f"the run record needs its columns {', '.join(wanted)}; restore them.", place=str(area))
        )
    name, then, now = (keys.index(simplified(each)) for each in wanted)
    return {line[name]: (line[then], line[now]) for line in lines}


def _record_inputs(changes: Changes, template: Template, inputs: Inputs) -> None:
    rows: Grid = [[name, now] for name, (_, now) in inputs_as_run(inputs.contents).items() if name in inputs.values]
    changes.put_table(recorded_inputs(template), rows, clearing=False)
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
