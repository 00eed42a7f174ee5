"""Reads a template's inputs by name, and says where each problem is."""

import functools
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from xlsolv.inputs.cells import is_blank, quoted
from xlsolv.inputs.declared import Input
from xlsolv.inputs.errors import InputError, Problem, Problems
from xlsolv.inputs.progress import Progress, silent
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.tables import ParsedTable, parse_table, sheet_cells, table_area
from xlsolv.sheets.template import EDITION, EXAMPLE_EDITION, InputTable, Template
from xlsolv.sheets.workbook import Area

_MOST_NOTES = 3
_LONG_TABLE = 10_000
"""Rows. Fetching and checking them each take long enough for a chance to cancel between."""


def input_table_area(contents: Contents, template: Template, table: InputTable) -> Area:
    names = [name for name in template.input_names if name != table.name]
    others = [Area.referred_to(contents.names.get(name, "")) for name in names]
    return table_area(contents, table, [area for area in others if area])


def _canonical(value: Any) -> str:
    # Spreadsheets keep 15 digits, so a saved copy must not count as changed for the sixteenth.
    return f"{value:.15g}" if isinstance(value, float | int) else repr(str(value))


def _spelt(key: str, values: list[Any]) -> list[str]:
    spellings = {value: "" if value is None else f"{key}={_canonical(value)}" for value in set(values)}
    return [spellings[value] for value in values]


class Inputs:
    """Every input that this run needs, read and checked. All the problems are reported together."""

    def __init__(
        self, contents: Contents, template: Template, analyses: frozenset[str], progress: Progress = silent
    ) -> None:
        self.contents, self._template = contents, template
        self.values: dict[str, Any] = dict(template.later_inputs)
        self.values[EDITION] = contents.value(EDITION) if EDITION in contents.names else EXAMPLE_EDITION
        self.areas: dict[str, Area] = {}
        self.tables: dict[str, ParsedTable] = {}
        unread = template.analysis_inputs(leaving_out=analyses)
        singles = [each for each in template.inputs if each.name not in unread]
        tables = [each for each in template.tables if each.name not in unread]
        faults = {each.name: Problems() for each in singles}
        blank: dict[str, Input] = {}
        for single in singles:
            with faults[single.name].gathering():
                self.areas[single.name] = contents.single(single.name)
                if is_blank(contents.value(single.name)):
                    blank[single.name] = single
                self.values[single.name] = contents.read(single)
        for table in tables:
            with faults.setdefault(table.name, Problems()).gathering():
                self._read_table(table, progress)
        for name in template.unused(self.values, analyses):
            if name in blank and faults.pop(name, Problems()):
                self.values[name] = blank[name].read(blank[name].default)  # The model wants a figure, and ignores it.
        with self.located():
            problems = Problems(problem for found in faults.values() for problem in found)
            Problems([*problems, *template.still_needed(self.values)]).raise_any()

    def _read_table(self, table: InputTable, progress: Progress) -> None:
        self.areas[table.name] = input_table_area(self.contents, self._template, table)
        cells = sheet_cells(self.contents, self.areas[table.name])
        if len(cells.rows) > _LONG_TABLE:
            progress("Reading", 0.25)
        self.tables[table.name] = parse_table(table, cells)
        self.values[table.name] = tuple(self.tables[table.name].rows)
        if table.needed and not self.values[table.name]:
            raise InputError(Problem(f"the table {table.name} is empty; {table.needed}.", table.name))

    @contextmanager
    def located(self) -> Iterator[None]:
        """Gives the model's complaints their cells."""
        try:
            yield
        except InputError as error:
            raise InputError(*map(self._with_place, error.problems)) from None

    def place(self, name: str | None, row: int | None = None, column: str | None = None) -> str | None:
        if name in self.tables:
            return self.tables[name].place(row, column)
        return str(self.areas[name]) if name in self.areas else None

    def _with_place(self, problem: Problem) -> Problem:
        return replace(problem, place=problem.place or self.place(problem.name, problem.row, problem.column))

    @property
    def warnings(self) -> Iterator[str]:
        for name, table in self.tables.items():
            headings = {index: table.cells.rows[0][index] for index in table.ignored}
            if len(headings) > _MOST_NOTES:
                listed = ", ".join(map(quoted, headings.values()))
                yield f"{table.place(None, None)}: {name} keeps the columns {listed}, but the model does not use them."
                continue
            for index, heading in headings.items():
                column = "a column with no name" if is_blank(heading) else f"the column {quoted(heading)}"
                yield f"{table.cells.place(0, index)}: {column} of {name} is kept, but the model does not use it."

    @functools.cached_property
    def fingerprint(self) -> str:
        """SHA-256 of what the inputs mean, not of where they stand. Those of the analyses are left out."""
        digest = hashlib.sha256()
        for name in sorted(set(self._template.input_names) - self._template.analysis_inputs()):
            columns = self.tables[name].values if name in self.tables else {"": [self.values[name]]}
            for row in zip(*(_spelt(key, values) for key, values in columns.items()), strict=True):
                digest.update(f"{name}:{','.join(filter(None, row))}\n".encode())
        return digest.hexdigest()
