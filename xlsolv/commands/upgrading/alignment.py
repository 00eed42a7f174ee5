"""Which cell of one workbook is which cell of another, by their names, row labels and column headings."""

import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher

from xlsolv.commands.upgrading.landmarks import Landmarks, paired_sheets
from xlsolv.sheets.workbook import Area
from xlsolv.xlsx.references import Address
from xlsolv.xlsx.sheet import Position


def _paired_labels(first: Mapping[Position, str], second: Mapping[Position, str]) -> dict[Position, Position]:
    """A label that occurs once is known anywhere; one such as "Total" is known by its neighbours."""
    counts, other_counts = Counter(first.values()), Counter(second.values())
    ours = [position for position, text in first.items() if text in other_counts]
    theirs = [position for position, text in second.items() if text in counts]
    once = {text: position for position, text in second.items() if counts[text] == other_counts[text] == 1}
    pairs: dict[Position, Position] = {}
    matcher = SequenceMatcher(None, [first[each] for each in ours], [second[each] for each in theirs], autojunk=False)
    for start, other_start, size in matcher.get_matching_blocks():
        run = ours[start : start + size]
        if any(counts[first[each]] == other_counts[first[each]] for each in run):
            pairs.update(zip(run, theirs[other_start : other_start + size], strict=True))
    return pairs | {position: once[text] for position, text in first.items() if text in once}


class _Lines:
    """Where a sheet's rows, or its columns, have gone."""

    def __init__(self, pairs: list[tuple[int, int]]) -> None:
        votes: defaultdict[int, Counter[int]] = defaultdict(Counter)
        for line, other in pairs:
            votes[line][other] += 1
        self._shifts = {line: tally.most_common(1)[0][0] - line for line, tally in votes.items()}
        self._known = sorted(self._shifts)

    def find(self, line: int) -> int | None:
        """One with no landmark of its own has moved as its neighbours have, if they agree."""
        if line in self._shifts:
            return line + self._shifts[line]
        at = bisect.bisect(self._known, line)
        shifts = {self._shifts[each] for each in self._known[max(at - 1, 0) : at + 1]}
        return line + shifts.pop() if len(shifts) == 1 else None


def _landmark_pairs(first: Landmarks, second: Landmarks, sheets: Mapping[str, str]) -> dict[Address, Address]:
    pairs = {
        (sheet, *position): (other, *found)
        for sheet, other in sheets.items()
        for position, found in _paired_labels(first.labels(sheet), second.labels(other)).items()
    }
    return pairs | {cell: second.singles[name] for name, cell in first.singles.items() if name in second.singles}


def _lines(pairs: Mapping[Address, Address], sheet: str, other: str) -> tuple[_Lines, _Lines]:
    on_it = [(cell, found) for cell, found in pairs.items() if (cell[0], found[0]) == (sheet, other)]
    return _Lines([(a[1], b[1]) for a, b in on_it]), _Lines([(a[2], b[2]) for a, b in on_it])


def _block_pairs(block: Area, now: Area, edited: Landmarks) -> Iterator[tuple[Address, Address]]:
    """A block of formulas grows over the rows and columns that are inserted in it."""
    rows, columns = list(now.rows), list(now.columns)
    formulas = edited.book.sheets[now.sheet].formulas
    if len(rows) != len(block.rows):
        rows = [row for row in rows if any((row, column) in formulas for column in columns)]
    if len(columns) != len(block.columns):
        columns = [column for column in columns if any((row, column) in formulas for row in rows)]
    if (len(rows), len(columns)) == (len(block.rows), len(block.columns)):
        for row, column in block.cells():
            yield (block.sheet, row, column), (now.sheet, rows[row - block.top], columns[column - block.left])


def as_edited(original: Landmarks, edited: Landmarks) -> tuple[dict[str, str], dict[Address, Address]]:
    """Where the user has put each sheet and each cell of the original."""
    sheets = paired_sheets(original, edited, same_blocks=True)
    landmarks = _landmark_pairs(original, edited, sheets)
    pairs, taken = dict(landmarks), set(landmarks.values())

    def add(cell: Address, found: Address) -> None:
        if cell not in pairs and found not in taken:
            pairs[cell] = found
            taken.add(found)

    for name, block in original.blocks.items():
        for cell, found in _block_pairs(block, edited.blocks[name], edited) if name in edited.blocks else ():
            add(cell, found)
    for name, area in original.areas.items():
        now = edited.areas.get(name)
        if now and name not in original.lists and now == now.sized(len(area.rows), len(area.columns)):
            for position, found_at in zip(area.cells(), now.cells(), strict=True):
                add((area.sheet, *position), (now.sheet, *found_at))
    for sheet, other in sheets.items():
        rows, columns = _lines(pairs, sheet, other)
        for row, column in original.cells(sheet):
            if (new_row := rows.find(row)) and (new_column := columns.find(column)):
                add((sheet, row, column), (other, new_row, new_column))
    return sheets, pairs


class Revision:
    """Where today's layout has each cell of the original. Where there is doubt, it has none."""

    def __init__(self, original: Landmarks, fresh: Landmarks, sheets: Mapping[str, str]) -> None:
        self._original, self._fresh, self._sheets = original, fresh, sheets
        self._pairs = _landmark_pairs(original, fresh, sheets)
        self._named = set(original.singles.values())
        self._in_row: defaultdict[tuple[str, int], list[Address]] = defaultdict(list)
        labels = ((sheet, *position) for sheet in original.book.sheets for position in original.labels(sheet))
        for cell in sorted({*labels, *self._named}):
            self._in_row[cell[:2]].append(cell)
        self._rows = {sheet: _lines(self._pairs, sheet, other)[0] for sheet, other in sheets.items()}
        self._filled_rows = {name: {row for row, _ in sheet.values} for name, sheet in original.book.sheets.items()}

    def find(self, cell: Address) -> Address | None:
        if cell in self._pairs or cell in self._in_row[cell[:2]]:
            return self._pairs.get(cell)
        beside = self._beside(cell)
        if beside and (heading := self._heading(cell)):
            above = self._pairs.get(heading)
            beside = (*beside[:2], above[2]) if above and above[0] == beside[0] else None
        if beside and (beside in self._fresh.named_cells or beside[1:] in self._fresh.book.sheets[beside[0]].values):
            return beside
        return None

    def _beside(self, cell: Address) -> Address | None:
        """As far from its row's label as it was; or from a named cell of its row, if the label is worded anew."""
        sheet, row, column = cell
        marks = self._in_row[sheet, row]
        before = [each for each in marks if each[2] < column]
        for mark in (*before[-1:], *before[:1], *(each for each in marks if each in self._named)):
            if found := self._pairs.get(mark):
                return found[0], found[1], found[2] + column - mark[2]
        if before or sheet not in self._sheets or not (new_row := self._rows[sheet].find(row)):
            return None
        return self._sheets[sheet], new_row, column

    def _heading(self, cell: Address) -> Address | None:
        """The nearest label above it, in the same block of rows. Rows 1 to 4 hold the sheet's title."""
        sheet, row, column = cell
        for above in range(row - 1, 4, -1):
            if (above, column) in self._original.labels(sheet):
                return sheet, above, column
            if above not in self._filled_rows[sheet]:
                break
        return None
