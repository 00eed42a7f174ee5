"""What each formula refers to, and so which formulas a change reaches."""

import bisect
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from xlsolv.sheets.workbook import LAST_COLUMN, Area
from xlsolv.xlsx.formula_text import Token, tokens
from xlsolv.xlsx.sheet import Formula

Address = tuple[str, int, int]
_INDIRECT = {"INDIRECT", "OFFSET"}
_SIMPLE_COLUMN = re.compile(r"\[(\[#This Row\],)?\[?([^\[\]#]*)\]?\]", re.IGNORECASE)


def area_token(area: Area) -> Token:
    return Token("area", area.reference, area.address, area.sheet)


@dataclass(frozen=True)
class ListTable:
    """An Excel table: its data rows, and its column names in lower case."""

    data: Area
    columns: list[str]


@dataclass
class Resolved:
    """A formula whose names and table references are replaced by the cells that they mean."""

    formula: Formula
    parts: list[Token] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    named: list[Token] = field(default_factory=list)
    """Those that came from the text of defined names."""
    indirect: bool = False
    """It works out its references as it goes, so it may read any cell."""
    understood: bool = True


@dataclass(frozen=True)
class Resolver:
    sheets: list[str]
    names: Mapping[tuple[str | None, str], str]
    """By (the sheet that owns it or None, the name in lower case)."""
    tables: Mapping[str, ListTable]

    def resolve(self, formula: Formula) -> Resolved:
        resolved = Resolved(formula)
        self._add(resolved, formula.text, ())
        return resolved

    def _sheet(self, name: str) -> str | None:
        return next((sheet for sheet in self.sheets if sheet.casefold() == name.casefold()), None)

    def _add(self, resolved: Resolved, text: str, inside: tuple[str, ...]) -> None:
        parts = tokens(text)
        resolved.named += parts if inside else []
        for token in parts:
            if token.kind == "area":
                # A relative reference in a name moves with the cell that uses it.
                resolved.understood &= not inside or "$" in token.value
                self._add_area(resolved, token)
            elif token.kind == "table":
                self._add_table(resolved, token)
            elif token.kind == "name" and token.value.upper() not in ("TRUE", "FALSE"):
                self._add_name(resolved, token, inside)
            else:
                resolved.indirect |= token.text == ":" or (
                    token.kind == "function" and token.value.upper() in _INDIRECT
                )
                if token.kind == "function" and self.names.get((None, token.value.casefold())):  # A named LAMBDA.
                    self._add_name(resolved, token, inside)
                    resolved.understood = False
                resolved.parts.append(replace(token, text=token.value) if token.kind == "error" else token)

    @staticmethod
    def _refer(resolved: Resolved, area: Area) -> None:
        resolved.areas.append(area)
        resolved.parts.append(area_token(area))

    def _add_area(self, resolved: Resolved, token: Token) -> None:
        ends = [self._sheet(name) for name in (token.sheet or resolved.formula.area.sheet).split(":")]
        resolved.understood &= len(ends) == 1 and None not in ends
        if None not in ends:
            first, *_, last = sorted(self.sheets.index(str(end)) for end in ends * 2)
            for sheet in self.sheets[first : last + 1]:
                self._refer(resolved, Area.parse(sheet, token.value))

    def _add_name(self, resolved: Resolved, token: Token, inside: tuple[str, ...]) -> None:
        name, owner = token.value.casefold(), self._sheet(token.sheet or resolved.formula.area.sheet)
        meaning = self.names.get((owner, name)) or self.names.get((None, name))
        if token.sheet and owner is None and token.sheet != "[0]":
            resolved.understood = False
        elif meaning and name not in inside:
            plain = Area.referred_to(meaning) is not None
            resolved.parts += [] if plain else tokens("(")
            self._add(resolved, meaning, (*inside, name))
            resolved.parts += [] if plain else tokens(")")
        elif name in self.tables:
            self._refer(resolved, self.tables[name].data)
        else:
            resolved.understood &= name.startswith("_xlpm.")
            resolved.parts.append(token)

    def _add_table(self, resolved: Resolved, token: Token) -> None:
        name, _, rest = token.value.partition("[")
        table = self.tables.get(name.casefold())
        if table is None:
            resolved.understood = False
            return
        area, match = table.data, _SIMPLE_COLUMN.fullmatch(f"[{rest}")
        if match and match[2].casefold() in table.columns:
            column = area.left + table.columns.index(match[2].casefold())
            area = replace(area, left=column, right=column)
            if match[1]:
                area = replace(area, top=resolved.formula.area.top, bottom=resolved.formula.area.top)
        elif rest != "]":
            resolved.understood = False
            area = replace(area, top=max(area.top - 1, 1), bottom=area.bottom + 1)
        self._refer(resolved, area)


def reached(formulas: Mapping[Address, Resolved], changed: Iterable[Address]) -> set[Address]:
    """The formulas that depend on the changed cells, however indirectly."""
    readers: defaultdict[tuple[str, int], defaultdict[tuple[int, int], list[Address]]]
    readers = defaultdict(lambda: defaultdict(list))
    of_cell: defaultdict[Address, list[Address]] = defaultdict(list)
    for address, resolved in formulas.items():
        for area in resolved.areas:
            if area.is_cell:
                of_cell[area.sheet, area.top, area.left].append(address)
            else:
                for column in (0,) if len(area.columns) == LAST_COLUMN else area.columns:
                    readers[area.sheet, column][area.top, area.bottom].append(address)

    found: set[Address] = set()
    wave = list(changed)
    hit = [address for address, resolved in formulas.items() if resolved.indirect and wave]
    while wave:
        rows_by_column = defaultdict(list)
        for sheet, row, column in wave:
            hit += of_cell.pop((sheet, row, column), [])
            rows_by_column[sheet, column].append(row)
            rows_by_column[sheet, 0].append(row)
        for key, rows in rows_by_column.items():
            rows.sort()
            for top, bottom in list(readers.get(key, ())):
                if bisect.bisect_left(rows, top) < bisect.bisect_right(rows, bottom):
                    hit += readers[key].pop((top, bottom))
        new, hit = set(hit) - found, []
        found |= new
        wave = [(address[0], *cell) for address in new for cell in formulas[address].formula.area.cells()]
    return found
