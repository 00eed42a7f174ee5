"""What the pages of a workbook under construction share: its formats, names and first values."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from xlsolv.inputs.cells import Cell
from xlsolv.inputs.declared import Declared, Input
from xlsolv.sheets.layout.style import FONT, cell_format
from xlsolv.sheets.template import InputTable, Template
from xlsolv.sheets.workbook import Area

CHOICES, _FIRST_CHOICE, _LONGEST_LIST = "Choices", 5, 255
_CITED = ("Paper, ", "Table 3;", "Efficient return, ", "Szüle (", "Hungary, ")


class Canvas:
    """`buttons` holds, for each command that has one, the name of its sheet, its job and its caption."""

    def __init__(self, template: Template, blank: bool, buttons: Sequence[tuple[str, str, str]]) -> None:
        self.template, self.blank, self.buttons = template, blank, buttons
        self._choices: list[str] = []
        self.areas: dict[str, Area] = {}
        self.macros: dict[str, str] = {}
        """Each button's macro, with the analysis that it asks for."""
        self._buffer = io.BytesIO()
        defaults = {"font_name": FONT, "font_size": 10}
        self.raw = xlsxwriter.Workbook(self._buffer, {"in_memory": True, "default_format_properties": defaults})
        self.raw.set_properties({"title": template.title, "created": datetime.datetime(2026, 1, 1)})
        self.raw.set_size(2400, 1500)
        self.raw.set_tab_ratio(85)
        self.raw.set_vba_name("ThisWorkbook")
        self._formats: dict[str, Any] = {}

    def format(self, role: str, style: str = "text", **extra: Any) -> Any:
        key = repr((role, style, extra))
        if key not in self._formats:
            self._formats[key] = self.raw.add_format(cell_format(role, style, extra))
        return self._formats[key]

    def first_value(self, single: Input) -> Cell:
        value = self.template.blank.get(single.name) if self.blank else single.default
        return None if value is None else single.as_cell(single.read(value))

    def first_rows(self, table: InputTable) -> Sequence[Declared]:
        return self.template.blank.get(table.name, ()) if self.blank else table.default

    def source(self, declaration: Input) -> str:
        """The blank edition does not cite the paper for figures that it does not hold."""
        return "" if self.blank and declaration.source.startswith(_CITED) else declaration.source

    def name(self, name: str, area: Area) -> None:
        if name in self.areas:
            raise ValueError(f"The name {name} is defined twice.")
        self.areas[name] = area
        self.raw.define_name(name, f"={area.reference}")

    def choices(self, options: Sequence[str]) -> list[str] | str:
        """The source of a drop-down list. One of over 255 characters must stand in cells."""
        if len(",".join(options)) <= _LONGEST_LIST:
            return list(options)
        area = Area.cell(CHOICES, _FIRST_CHOICE + len(self._choices), 2).sized(len(options), 1)
        self._choices += options
        return f"={area.reference}"
