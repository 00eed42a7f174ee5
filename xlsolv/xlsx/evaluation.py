"""Works out formulas with IronCalc, given the stored values of the cells that they read.

Only the formulas asked for are evaluated, so one that IronCalc does not know does no harm unless a change
reaches it. The add-in's functions are called here, and their results put into the formula's text.
"""

import functools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import ironcalc

from xlsolv.inputs.cells import ERROR_CODES, OMITTED, UNCALCULATED, Cell, CellError, Grid
from xlsolv.sheets.workbook import LAST_COLUMN, LAST_ROW, Area
from xlsolv.xlsx.add_in import AddIn
from xlsolv.xlsx.formula_text import Token, arguments, literal
from xlsolv.xlsx.ranges import takes_ranges_soundly
from xlsolv.xlsx.references import Address, Resolved, area_token
from xlsolv.xlsx.sheet import Sheet

_DEPEND_ON_PLACE = {"ROW", "COLUMN"}
_COUNT_EMPTY_CELLS = {"ROWS", "COLUMNS", "COUNTBLANK"}
_SKIP_BLANKS = {"SUM", "COUNTA"}
_NEED_THE_HOST = {"CELL", "INFO", "SUBTOTAL", "AGGREGATE", "FORMULATEXT", "ISFORMULA"}
"""They look at what IronCalc is not given: formats, hidden rows, other formulas."""
_SIGNS_OF_A_GAP = {"#NAME?", "#SPILL!", "#VALUE!", "#CALC!"}
_MOST_ROUNDS = 200
_WIDEST_ARGUMENT = 200


def _new_model() -> Any:
    return ironcalc.create("xlsolv", "en", "UTC", "en")


@functools.cache
def _is_known(function: str) -> bool:
    model = _new_model()
    model.update_cell_with_formula(0, 1, 1, f"={function}()")
    model.evaluate()
    return function not in _NEED_THE_HOST and model.get_cell_value(0, 1, 1) not in ("#NAME?", "#N/IMPL!")


@dataclass
class _Call:
    name: str
    arguments: list[Callable[[], Any]]
    result: Cell | Grid = UNCALCULATED


Pieces = list[str | _Call]


class Evaluation:
    def __init__(self, sheets: Mapping[str, Sheet], formulas: Mapping[Address, Resolved], add_in: AddIn) -> None:
        self._add_in = add_in
        self._sheets, self._model = sheets, _new_model()
        self._index = {name: index for index, name in enumerate(sheets)}
        self._model.rename_sheet(0, "\u2063")
        for name in sheets:
            self._model.add_sheet(name)
        self._model.delete_sheet(0)
        self._last_row = max(sheet.last_cell[0] for sheet in sheets.values())
        self._last_column = max(sheet.last_cell[1] for sheet in sheets.values())
        self._calls: list[_Call] = []
        self._texts: list[tuple[Area, bool, Pieces]] = []
        self._scratch = 0
        self._formulas = formulas
        self.beyond_us = {address for address, each in formulas.items() if not self._can_evaluate(each)}

    def _can_evaluate(self, resolved: Resolved) -> bool:
        called = [part for part in resolved.parts if part.kind == "function"]
        native = {part.value.upper() for part in called if not self._add_in.called_by(part)}
        cut_short = any(self._clipped(area) != area for area in resolved.areas)
        return (
            resolved.understood
            and all(map(_is_known, native))
            and takes_ranges_soundly(resolved.parts, self._add_in)
            and not (cut_short and native & _COUNT_EMPTY_CELLS)
            and not (native & _DEPEND_ON_PLACE and any(map(self._add_in.called_by, called)))
        )

    def _filled_part(self, resolved: Resolved) -> Resolved:
        """A lone SUM or COUNTA of one range needs only the part of it in which its sheet has anything."""
        if [part.kind for part in resolved.parts] != ["function", "area", "mark"] or resolved.parts[
            0
        ].value not in _SKIP_BLANKS:
            return resolved
        area, (bottom, right) = resolved.areas[0], self._sheets[resolved.areas[0].sheet].last_cell
        area = replace(
            area, bottom=max(min(area.bottom, bottom), area.top), right=max(min(area.right, right), area.left)
        )
        return replace(resolved, areas=[area], parts=[resolved.parts[0], area_token(area), resolved.parts[2]])

    def _clipped(self, area: Area) -> Area:
        """IronCalc visits every cell of a whole column, which takes seconds."""
        if area.bottom == LAST_ROW:
            area = replace(area, bottom=max(self._last_row, area.top))
        return replace(area, right=max(self._last_column, area.left)) if area.right == LAST_COLUMN else area

    def results(self) -> dict[Address, Cell]:
        """The value of each cell of each formula. Adds to `beyond_us` those that it cannot vouch for."""
        formulas = {
            address: self._filled_part(each)
            for address, each in self._formulas.items()
            if address not in self.beyond_us
        }
        own_cells = {
            (each.formula.area.sheet, *cell) for each in formulas.values() for cell in each.formula.area.cells()
        }
        self._load(formulas.values(), own_cells)
        for each in formulas.values():
            self._texts.append((each.formula.area, each.formula.is_array, self._pieces(each.parts)))
        if not self._settle():
            self.beyond_us.update(formulas)
        values = {address: self._value(*address) for address in own_cells}
        for address, each in formulas.items():
            if self._is_doubtful(address, each, values):
                self.beyond_us.add(address)
        return values

    def _is_doubtful(self, address: Address, resolved: Resolved, values: Mapping[Address, Cell]) -> bool:
        sheet, row, column = address
        value, stored = values[address], self._sheets[sheet].values
        if isinstance(value, CellError) and value != stored.get((row, column)):
            ours = value.code == "#VALUE!" and any(map(self._add_in.called_by, resolved.parts))
            return value.code not in ERROR_CODES or (value.code in _SIGNS_OF_A_GAP and not ours)
        # Excel takes one cell of a range where IronCalc spills all of it.
        return not resolved.formula.is_array and any(
            cell not in stored and (sheet, *cell) not in values and self._value(sheet, *cell) is not None
            for cell in ((min(row + 1, LAST_ROW), column), (row, min(column + 1, LAST_COLUMN)))
        )

    def _load(self, formulas: Iterable[Resolved], own_cells: set[Address]) -> None:
        areas: set[Area] = set()
        for each in formulas:
            whole = (Area(name, 1, 1, *sheet.last_cell) for name, sheet in self._sheets.items())
            areas.update(whole if each.indirect else map(self._clipped, each.areas))
        loaded = set(own_cells)
        for area in areas:
            values, index = self._sheets[area.sheet].values, self._index[area.sheet]
            rows, columns = area.rows, area.columns
            few = len(rows) * len(columns) < len(values)
            for row, column in area.cells() if few else values:
                if (
                    (row, column) in values
                    and row in rows
                    and column in columns
                    and (area.sheet, row, column) not in loaded
                ):
                    loaded.add((area.sheet, row, column))
                    self._put(index, row, column, values[row, column])

    def _put(self, sheet: int, row: int, column: int, value: Cell) -> None:
        if isinstance(value, bool):
            self._model.update_cell_with_bool(sheet, row, column, value)
        elif isinstance(value, str):
            self._model.update_cell_with_text(sheet, row, column, value)
        elif isinstance(value, CellError):
            self._model.update_cell_with_formula(sheet, row, column, f"={value}")
        else:
            self._model.update_cell_with_number(sheet, row, column, value)

    def _value(self, sheet: str, row: int, column: int) -> Cell:
        value: Cell = self._model.get_cell_value(self._index[sheet], row, column)
        if isinstance(value, str) and value.startswith("#"):
            kind = self._model.get_cell_type(self._index[sheet], row, column)
            return CellError(value) if kind == ironcalc.CellType.ErrorValue else value
        return value

    def _grid(self, area: Area) -> Grid:
        return [[self._value(area.sheet, row, column) for column in area.columns] for row in area.rows]

    def _pieces(self, parts: list[Token]) -> Pieces:
        pieces: Pieces = []
        index = 0
        while index < len(parts):
            part = parts[index]
            if name := self._add_in.called_by(part):
                given, index = arguments(parts, index)
                pieces.append(call := _Call(name, [self._argument(each) for each in given]))
                self._calls.append(call)
                continue
            pieces.append(self._area(part).reference if part.kind == "area" else part.text)
            index += 1
        return pieces

    def _area(self, token: Token) -> Area:
        return self._clipped(Area.parse(token.sheet or "", token.value))

    def _argument(self, parts: list[Token]) -> Callable[[], Any]:
        """How to get an argument's value once the model has been evaluated."""
        if not parts:
            return lambda: OMITTED
        if len(parts) == 1 and parts[0].kind == "area":
            return functools.partial(self._grid, self._area(parts[0]))
        # An expression gets room of its own, in which it may spill.
        per_sheet = LAST_COLUMN // _WIDEST_ARGUMENT
        sheet, slot = f"\u2063{self._scratch // per_sheet}", self._scratch % per_sheet
        self._scratch += 1
        if sheet not in self._index:
            self._index[sheet] = len(self._index)
            self._model.add_sheet(sheet)
        corner = Area.cell(sheet, 1, 1 + slot * _WIDEST_ARGUMENT)
        self._texts.append((corner, False, self._pieces(parts)))
        return functools.partial(self._spill, corner)

    def _spill(self, area: Area) -> Grid:
        while self._value(area.sheet, area.bottom + 1, area.left) is not None:
            area = replace(area, bottom=area.bottom + 1)
        while len(area.columns) < _WIDEST_ARGUMENT and self._value(area.sheet, 1, area.right + 1) is not None:
            area = replace(area, right=area.right + 1)
        return self._grid(area)

    def _settle(self) -> bool:
        """Evaluates, and calls our functions on what came out, until their results stop changing."""
        texts = self._texts
        for _ in range(_MOST_ROUNDS):
            for area, is_array, pieces in texts:
                text = "=" + "".join(each if isinstance(each, str) else f"({literal(each.result)})" for each in pieces)
                corner = (self._index[area.sheet], area.top, area.left)
                if is_array:
                    self._model.set_user_array_formula(*corner, len(area.columns), len(area.rows), text)
                else:
                    self._model.update_cell_with_formula(*corner, text)
            self._model.evaluate()
            moved = set()
            for call in self._calls:
                result = self._add_in.call(call.name, [argument() for argument in call.arguments])
                if literal(result) != literal(call.result):
                    call.result = result
                    moved.add(id(call))
            if not moved:
                return True
            texts = [text for text in self._texts if any(id(piece) in moved for piece in text[2])]
        return False
