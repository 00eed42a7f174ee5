"""Where each cell and range of the user's workbook is in the upgraded one."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from xlsolv.commands.upgrading.alignment import Revision
from xlsolv.commands.upgrading.landmarks import Landmarks, corner, holds
from xlsolv.commands.upgrading.survey import Survey
from xlsolv.inputs.cells import simplified
from xlsolv.sheets.workbook import LAST_COLUMN, LAST_ROW, Area
from xlsolv.xlsx.references import Address

_GONE = "today's sheets do not have"
_SCATTERED = "no longer stand together in that order"
_MIXED = "hold both xlsolv's cells and your own, which are now on different sheets"
_RESHAPED = "has other rows or columns than it had"
_REWRITTEN = "is part of a list whose rows the run writes, perhaps in another order"


class Moved(NamedTuple):
    area: Area | None
    remark: str = ""
    """Why there is no such area, or how it differs."""


class Relocation:
    def __init__(self, survey: Survey, fresh: Landmarks, revision: Revision, leftovers: Mapping[str, str]) -> None:
        """`leftovers` names, for each of xlsolv's sheets, the one that keeps what the user added to it."""
        self._survey, self._fresh, self._revision, self._leftovers = survey, fresh, revision, leftovers
        today = fresh.singles | fresh.reasons()
        self._singles = {cell: today.get(name) for name, cell in survey.singles.items()}
        self._ours = {name: [cell for cell in survey.origins if cell[0] == name] for name in survey.sheets}
        self._rooms = {name: replace(area, bottom=LAST_ROW) for name, area in survey.tables.items()}
        self._rooms |= {name: self._room(name) for name in survey.results}
        self._areas: dict[Area, Moved] = {}
        self._result_columns = {name: self._columns(name) for name in survey.results if name in fresh.areas}
        self.wanted: set[str] = set()
        """The sheets whose leftovers something refers to."""

    def _columns(self, name: str) -> dict[int, int]:
        def headings(marks: Landmarks) -> dict[str, int]:
            area = marks.areas[name]
            row = marks.book.read(replace(area, bottom=area.top))[0]
            return {simplified(text): column for text, column in zip(row, area.columns, strict=True) if text}

        now = headings(self._fresh)
        return {column: now[key] for key, column in headings(self._survey.marks).items() if key in now}

    def cell(self, cell: Address) -> Address | None:
        survey, (sheet, row, column) = self._survey, cell
        if sheet not in survey.sheets:
            return cell
        if cell in self._singles:
            return self._singles[cell]
        if survey.is_added(cell):
            return self._leftovers[sheet], row, column
        for name, area in survey.tables.items():
            if holds(self._rooms[name], cell) and (row <= area.bottom or cell not in survey.origins):
                now = self._fresh.areas[name]
                return now.sheet, row + now.top - area.top, column + now.left - area.left
        if cell in survey.origins:
            return self._revision.find(survey.origins[cell])
        for name, area in survey.results.items():
            if holds(self._rooms[name], cell) and column in self._result_columns.get(name, ()):
                now = self._fresh.areas[name]
                return now.sheet, row + now.top - area.top, self._result_columns[name][column]
        return None

    def _room(self, name: str) -> Area:
        """A list that was laid out with one row may grow to the end of its sheet."""
        area = self._survey.results[name]
        return replace(area, bottom=LAST_ROW) if len(self._survey.original.areas[name].rows) <= 2 else area

    def _telling_cells(self, area: Area) -> Iterator[Address]:
        """xlsolv's cells in the area, with the corners of a list standing for all of it."""
        survey = self._survey
        if area.is_cell and corner(area) in survey.origins:
            yield corner(area)
        elif not area.is_cell:
            yield from (cell for cell in self._ours[area.sheet] if holds(area, cell))
        for zone in self._rooms.values():
            if zone.overlaps(area):
                top, bottom = max(zone.top, area.top), min(zone.bottom, area.bottom)
                for column in range(max(zone.left, area.left), min(zone.right, area.right) + 1):
                    ends = {(area.sheet, row, column) for row in (top, bottom) if row == top or row < LAST_ROW}
                    yield from (each for each in ends if not survey.is_added(each))

    def area(self, area: Area) -> Moved:
        if area.sheet not in self._survey.sheets:
            return Moved(area)
        if area not in self._areas:
            self._areas[area] = self._area(area)
        return self._areas[area]

    def _area(self, area: Area) -> Moved:
        survey = self._survey
        found = {cell: self.cell(cell) for cell in self._telling_cells(area)}
        added = [cell for each in survey.added.get(area.sheet, ()) if holds(area, cell := (area.sheet, *each))]
        if not found:
            if not added and self._is_empty(area):
                return Moved(area)
            self.wanted.add(area.sheet)
            return Moved(replace(area, sheet=self._leftovers[area.sheet]))
        if not all(map(self._is_text, added)):
            return Moved(None, f"cells that {_MIXED}")
        pairs = {cell: now for cell, now in found.items() if now}
        if not pairs or not all(self._is_text(cell) for cell in found.keys() - pairs.keys()):
            return Moved(None, f"{'a cell' if area.is_cell else 'cells'} that {_GONE}")
        rows = sorted({(cell[1], now[1]) for cell, now in pairs.items()})
        columns = sorted({(cell[2], now[2]) for cell, now in pairs.items()})
        in_order = all(a[0] < b[0] and a[1] < b[1] for lines in (rows, columns) for a, b in pairwise(lines))
        if len(sheets := {now[0] for now in pairs.values()}) > 1 or not in_order:
            return Moved(None, f"cells that {_SCATTERED}")
        top, bottom = _stretched(area.top, area.bottom, rows, LAST_ROW)
        left, right = _stretched(area.left, area.right, columns, LAST_COLUMN)
        new = Area(sheets.pop(), top, left, bottom, right)
        rigid = all(b - top == a - area.top for a, b in rows) and all(b - left == a - area.left for a, b in columns)
        if added or len(pairs) < len(found) or not rigid or self._covers_more(new, set(pairs.values())):
            return Moved(new, _RESHAPED)
        return Moved(new, _REWRITTEN if self._picks_from_list(area) else "")

    def _is_empty(self, area: Area) -> bool:
        """On the fresh sheet of the same name, and for good."""
        lists = (replace(each, bottom=LAST_ROW) for each in self._fresh.lists.values())
        if area.sheet not in self._fresh.book.sheets or any(map(area.overlaps, lists)):
            return False
        return not any(holds(area, (area.sheet, *position)) for position in self._fresh.cells(area.sheet))

    def _is_text(self, cell: Address) -> bool:
        return isinstance(self._survey.value(cell), str) and cell[1:] not in self._survey.book.sheets[cell[0]].formulas

    def _covers_more(self, area: Area, known: set[Address]) -> bool:
        if area.is_cell:
            return False
        lists = [each for each in self._fresh.lists.values() if each.sheet == area.sheet]
        cells = ((area.sheet, *position) for position in self._fresh.cells(area.sheet))
        return any(
            holds(area, cell) and cell not in known and not any(holds(each, cell) for each in lists) for cell in cells
        )

    def _picks_from_list(self, area: Area) -> bool:
        return any(
            area.overlaps(rows) and (area.top > rows.top or area.bottom < rows.bottom) for rows in self._unsettled_lists
        )

    @cached_property
    def _unsettled_lists(self) -> list[Area]:
        """Rows that are known by a word may come in another order, and a run closes the gap of an inserted row."""
        found = []
        for area in self._survey.results.values():
            rows = replace(area, top=area.top + 1)
            keys = [key for (key,) in self._survey.book.read(replace(rows, right=rows.left))]
            if any(isinstance(key, str) for key in keys) or any(a is None and b is not None for a, b in pairwise(keys)):
                found.append(rows)
        return found


def _stretched(first: int, last: int, lines: list[tuple[int, int]], limit: int) -> tuple[int, int]:
    """Each end keeps its distance from the nearest known line; a whole column stays one."""
    if (first, last) == (1, limit):
        return first, last
    start, end = first + lines[0][1] - lines[0][0], last + lines[-1][1] - lines[-1][0]
    return max(start, 1), limit if last == limit else min(end, limit)
