"""Reads a template's inputs by name, and says where each problem is."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from xlsolv.books.contents import Contents
from xlsolv.books.tables import ParsedTable, parse_table, sheet_cells, table_area
from xlsolv.books.template import InputTable, Template
from xlsolv.books.workbook import Area
from xlsolv.cells import is_blank, quoted
from xlsolv.errors import InputError, Problem, Problems


def input_table_area(contents: Contents, template: Template, table: InputTable) -> Area:
    names = [name for name in template.input_names if name != table.name]
    others = [Area.referred_to(contents.names.get(name, "")) for name in names]
    return table_area(contents, table, [area for area in others if area])


def _canonical(value: Any) -> str:
    # Spreadsheets keep 15 digits, so a saved copy must not count as changed for the sixteenth.
    return f"{value:.15g}" if isinstance(value, float | int) else repr(str(value))


class Inputs:
    """Every input that this run needs, read and checked. All the problems are reported together."""

    def __init__(self, contents: Contents, template: Template, analyses: frozenset[str]) -> None:
        self.contents, self._template = contents, template
        self.values: dict[str, Any] = {}
        self.areas: dict[str, Area] = {}
        self.tables: dict[str, ParsedTable] = {}
        problems, unread = Problems(), template.analysis_inputs(leaving_out=analyses)
        for single in template.inputs:
            if single.name not in unread:
                with problems.gathering(), self.located():
                    self.areas[single.name] = contents.single(single.name)
                    self.values[single.name] = single.read(contents.value(single.name))
        for table in template.tables:
            if table.name not in unread:
                with problems.gathering():
                    self.areas[table.name] = input_table_area(contents, template, table)
                    self.tables[table.name] = parse_table(table, sheet_cells(contents, self.areas[table.name]))
                    self.values[table.name] = tuple(self.tables[table.name].rows)
        problems.raise_any()

    @contextmanager
    def located(self) -> Iterator[None]:
        """Gives the model's complaints their cells."""
        try:
            yield
        except InputError as error:
            raise InputError(*map(self._with_place, error.problems)) from None

    def _with_place(self, problem: Problem) -> Problem:
        if problem.place is None and problem.name in self.tables:
            return replace(problem, place=self.tables[problem.name].place(problem.row, problem.column))
        if problem.place is None and problem.name in self.areas:
            return replace(problem, place=str(self.areas[problem.name]))
        return problem

    @property
    def warnings(self) -> Iterator[str]:
        for name, table in self.tables.items():
            for index in table.ignored:
                heading = table.cells.rows[0][index]
                column = "a column with no name" if is_blank(heading) else f"the column {quoted(heading)}"
                yield f"{table.cells.place(0, index)}: {column} of {name} is kept, but the model does not use it."

    @property
    def fingerprint(self) -> str:
        """SHA-256 of what the inputs mean, not of where they stand. Those of the analyses are left out."""
        digest = hashlib.sha256()
        for name in sorted(self.values.keys() - self._template.analysis_inputs()):
            rows = [vars(row) for row in self.values[name]] if name in self.tables else [{"": self.values[name]}]
            for row in rows:
                filled = (f"{key}={_canonical(value)}" for key, value in row.items() if value is not None)
                digest.update(f"{name}:{','.join(filled)}\n".encode())
        return digest.hexdigest()
