"""One worksheet's XML: reads its cells, and changes single cells without touching the rest."""

import bisect
import datetime
import re
from dataclasses import dataclass, replace
from html import escape
from operator import itemgetter

from lxml import etree

from xlsolv.inputs.cells import UNCALCULATED, Cell, CellError, Grid
from xlsolv.inputs.kinds import DAY_ZERO
from xlsolv.sheets.workbook import Area, column_letters, column_number
from xlsolv.xlsx.package import Element

Position = tuple[int, int]
_PARSER = etree.XMLParser(huge_tree=True)
_DIGITS = "0123456789"
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def text_of(string: Element) -> str:
    """The text of a shared or inline string, without its phonetic hints."""
    if len(string) == 1 and not len(string[0]):
        return _unescaped(string[0].text or "")
    return _unescaped("".join(part.text or "" for part in (*string.iterfind("{*}t"), *string.iterfind("{*}r/{*}t"))))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def rest_of_cell(value: Cell) -> str:
    """What stands between a constant's address and its closing tag."""
    if isinstance(value, str):
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(_escaped(value))}</t></is>'
    if isinstance(value, bool | CellError):
        return f' t="b"><v>{int(value)}</v>' if isinstance(value, bool) else f' t="e"><v>{escape(value.code)}</v>'
    return f"><v>{repr(float(value or 0)).removesuffix('.0')}</v>"


@dataclass(frozen=True)
class Formula:
    text: str
    area: Area
    """The cells that show its result: more than one for an array formula."""
    is_array: bool


class Sheet:
    def __init__(self, name: str, root: Element, strings: list[str]) -> None:
        self.name, self.root, self._strings = name, root, strings
        self._tag = root.tag.removesuffix("worksheet")
        self._data = root.findall(self._tag + "sheetData")[0]
        self._rows: dict[int, Element] = {}
        self._cells_by_row: dict[int, dict[int, Element]] = {}
        self._stored_tag, self._inline_tag, self._formula_tag = (self._tag + each for each in ("v", "is", "f"))
        self._last_cell: Position | None = None
        self.values: dict[Position, Cell] = {}
        """The cells that are not blank."""
        self.formulas: dict[Position, Formula] = {}
        self.changed = self.lost_a_formula = False
        self._shared: dict[str, list[Position]] = {}
        self._index()
        self._row_numbers = sorted(self._rows)
        self._column_styles = [
            (int(each.get("min", 0)), int(each.get("max", 0)), each.get("style"))
            for each in root.iterfind("{*}cols/{*}col")
            if each.get("style", "0") != "0"
        ]

    def _index(self) -> None:
        number = 0
        for row in self._data.iterchildren(self._tag + "row"):
            number, column = int(row.get("r") or number + 1), 0
            row.set("r", str(number))
            self._rows[number] = row
            for cell in row.iterchildren(self._tag + "c"):
                if address := cell.get("r"):
                    column = column_number(address.rstrip(_DIGITS))
                else:
                    column += 1
                    cell.set("r", f"{column_letters(column)}{number}")
                if len(cell):
                    self._take_in((number, column), cell)

    def _cells_of(self, number: int) -> dict[int, Element]:
        """Found only for the rows that are changed, since there may be very many."""
        if number not in self._cells_by_row:
            cells = self._rows[number].iterchildren(self._tag + "c") if number in self._rows else ()
            self._cells_by_row[number] = {column_number(each.get("r", "").rstrip(_DIGITS)): each for each in cells}
        return self._cells_by_row[number]

    def cell(self, position: Position) -> Element:
        found = self._cells_of(position[0]).get(position[1])
        return self._new_cell(*position) if found is None else found

    def _take_in(self, position: Position, cell: Element) -> None:
        kind, stored, value = cell.get("t"), None, None
        for child in cell:
            tag = child.tag
            if tag == self._stored_tag:
                stored = child.text or ("" if kind == "str" else None)
            elif tag == self._inline_tag:
                value = text_of(child)
            elif tag == self._formula_tag:
                self.formulas[position] = self._formula(position, child)
        if stored is not None:
            self.values[position] = self._decoded(kind, stored)
        elif value is not None or position in self.formulas:
            self.values[position] = UNCALCULATED if value is None else value

    def _decoded(self, kind: str | None, stored: str) -> Cell:
        if kind in (None, "n"):
            return float(stored)
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "d":
            return float((datetime.datetime.fromisoformat(stored).date() - DAY_ZERO).days)
        return stored == "1" if kind == "b" else CellError(stored) if kind == "e" else _unescaped(stored)

    def _formula(self, position: Position, element: Element) -> Formula:
        text, kind, here = element.text or "", element.get("t"), Area.cell(self.name, *position)
        if kind == "shared":
            members = self._shared.setdefault(element.get("si", ""), [])
            members.append(position)
            if not text:
                from openpyxl.formula.translate import Translator  # Slow to load, and seldom needed.

                first = members[0]
                translator = Translator(f"={self.formulas[first].text}", f"{column_letters(first[1])}{first[0]}")
                text = translator.translate_formula(here.address.replace("$", ""))[1:]
        if kind == "dataTable":
            # It tries its input cells in the formulas along its edges, which no evaluator here can do.
            area = Area.parse(self.name, element.get("ref", ""))
            above = Area(self.name, area.top - 1, area.left - 1, area.top - 1, area.right)
            beside = Area(self.name, area.top - 1, area.left - 1, area.bottom, area.left - 1)
            return Formula(f"DATA.TABLE({above.address},{beside.address})", area, True)
        is_array = kind == "array"
        return Formula(text, Area.parse(self.name, element.get("ref", "")) if is_array else here, is_array)

    @property
    def last_cell(self) -> Position:
        if self._last_cell is None:
            self._last_cell = max(self.values, default=(1, 1))[0], max(map(itemgetter(1), self.values), default=1)
        return self._last_cell

    def write_block(self, area: Area, rows: Grid) -> list[Position]:
        """Gives the cells that it changed. Rows below all the others are made as text, which is much quicker."""
        existing = max(min(area.bottom, self._row_numbers[-1] if self._row_numbers else 0) - area.top + 1, 1)
        pairs = zip(area.cells(), (cell for row in rows[:existing] for cell in row), strict=False)
        changed = [position for position, value in pairs if self.write(position, value)]
        last = self._cells_of(area.top + existing - 1)
        styles = [self._column_style(each) or (last[each].get("s") if each in last else None) for each in area.columns]
        starts = [
            (each, column_letters(each), f' s="{int(style)}"' if style else "")
            for each, style in zip(area.columns, styles, strict=True)
        ]
        lines = []
        for number, row in zip(area.rows[existing:], rows[existing:], strict=True):
            cells = []
            for (column, letters, style), value in zip(starts, row, strict=True):
                if value is not None:
                    changed.append(position := (number, column))
                    self.values[position] = float(value) if type(value) is int else value
                    cells.append(f'<c r="{letters}{number}"{style}{rest_of_cell(value)}</c>')
            lines += [f'<row r="{number}">{"".join(cells)}</row>'] * bool(cells)
        for row_element in list(etree.fromstring(f'<rows xmlns="{self._tag[1:-1]}">{"".join(lines)}</rows>', _PARSER)):
            self._data.append(row_element)
            self._row_numbers.append(int(row_element.get("r", "")))
            self._rows[self._row_numbers[-1]] = row_element
            self._cells_by_row.pop(self._row_numbers[-1], None)
            self.changed, self._last_cell = True, None
        return changed

    def write(self, position: Position, value: Cell) -> bool:
        """Puts a constant in place of whatever the cell held. Says whether that changed it."""
        if position in self.formulas:
            self._drop_formula(position)
        elif self._holds(position, value):
            return False
        self._store(position, value, inline=True)
        return True

    def rewrite(self, position: Position, text: str) -> None:
        """Puts another formula in place of the cell's own."""
        self._unshare(position)
        self.cell(position).findall(self._formula_tag)[0].text = text
        self.formulas[position], self.changed = replace(self.formulas[position], text=text), True

    def store_result(self, position: Position, value: Cell) -> bool:
        """Stores what a formula comes to, or with `UNCALCULATED` forgets it."""
        if self._holds(position, value):
            return False
        self._store(position, value, inline=False)
        return True

    def _holds(self, position: Position, value: Cell) -> bool:
        old = self.values.get(position)
        return old == value and isinstance(old, bool) == isinstance(value, bool)

    def _unshare(self, position: Position) -> None:
        element = self.cell(position).findall(self._tag + "f")[0]
        for member in self._shared.pop(element.get("si", ""), []):
            sibling = self.cell(member).findall(self._tag + "f")[0]
            sibling.attrib.clear()
            sibling.text = self.formulas[member].text

    def _drop_formula(self, position: Position) -> None:
        self._unshare(position)
        self.cell(position).remove(self.cell(position).findall(self._formula_tag)[0])
        self.cell(position).attrib.pop("cm", "")
        del self.formulas[position]
        self.lost_a_formula = True

    def _store(self, position: Position, value: Cell, inline: bool) -> None:
        cell, self._last_cell = self.cell(position), None
        for child in list(cell):
            if child.tag in (self._tag + "v", self._tag + "is"):
                cell.remove(child)
        cell.attrib.pop("t", "")
        cell.attrib.pop("vm", "")
        self.changed = True
        if value is None:
            del self.values[position]
            return
        self.values[position] = float(value) if type(value) is int else value
        if isinstance(value, str) and inline:
            cell.set("t", "inlineStr")
            text = etree.SubElement(etree.SubElement(cell, self._tag + "is"), self._tag + "t")
            text.text = _escaped(value)
            text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        elif isinstance(value, str | bool | CellError):
            if value is not UNCALCULATED:
                cell.set("t", "str" if isinstance(value, str) else "b" if isinstance(value, bool) else "e")
                etree.SubElement(cell, self._tag + "v").text = _escaped(
                    str(int(value) if isinstance(value, bool) else value)
                )
        else:
            etree.SubElement(cell, self._tag + "v").text = repr(float(value)).removesuffix(".0")

    def _new_cell(self, number: int, column: int) -> Element:
        if number not in self._rows:
            at = bisect.bisect(self._row_numbers, number)
            self._rows[number] = etree.SubElement(self._data, self._tag + "row", r=str(number))
            if at < len(self._row_numbers):
                self._rows[self._row_numbers[at]].addprevious(self._rows[number])
            self._row_numbers.insert(at, number)
        row = self._rows[number]
        row.attrib.pop("spans", "")
        cells = self._cells_of(number)
        left = max((each for each in cells if each < column), default=None)
        cell = cells[column] = etree.Element(self._tag + "c", r=f"{column_letters(column)}{number}")
        if left is None:
            row.insert(0, cell)
        else:
            cells[left].addnext(cell)
        # A table's columns have a style of their own; a column added beside them looks like its neighbour.
        if style := self._column_style(column) or (cells[column - 1].get("s") if left == column - 1 else None):
            cell.set("s", style)
        return cell

    def _column_style(self, column: int) -> str | None:
        return next((style for first, last, style in self._column_styles if first <= column <= last), None)

    def finish(self) -> Element:
        """The XML, with its stated size brought up to date."""
        for dimension in self.root.iterfind(self._tag + "dimension"):
            old, (bottom, right) = Area.parse("", dimension.get("ref") or "A1"), self.last_cell
            dimension.set(
                "ref", Area("", 1, 1, max(old.bottom, bottom), max(old.right, right)).address.replace("$", "")
            )
        return self.root
