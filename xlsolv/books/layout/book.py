"""A workbook under construction."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from xlsolv.books.layout.page import Page
from xlsolv.books.layout.style import FONT, cell_format
from xlsolv.books.template import FORMULAS_PREFIX, InputTable, Template
from xlsolv.books.workbook import Area, rectangles
from xlsolv.cells import Cell
from xlsolv.declared import Declared, Input

_CHOICES, _LONGEST_LIST = "Choices", 255
_CITED = ("Paper, ", "Table 3;", "Efficient return, ", "Szüle (", "Hungary, ")


class BookWriter:
    """Formulas are written without values; whoever builds the workbook recalculates it."""

    def __init__(self, template: Template, blank: bool = False) -> None:
        self.template, self.blank = template, blank
        self.pages: dict[str, Page] = {}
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

    def add_page(self, name: str, colour: str, purpose: str) -> None:
        """Sheets are added in their order first, and filled afterwards in any order."""
        sheet = self.raw.add_worksheet(name)
        sheet.set_vba_name(f"Sheet{len(self.pages) + 1}")
        sheet.set_tab_color(colour)
        self.pages[name] = Page(self, sheet, purpose)

    def page(self, name: str, title: str, widths: Sequence[float], **options: Any) -> Page:
        self.pages[name].begin(title, widths, **options)
        return self.pages[name]

    def name(self, name: str, area: Area) -> None:
        if name in self.areas:
            raise ValueError(f"The name {name} is defined twice.")
        self.areas[name] = area
        self.raw.define_name(name, f"={area.reference}")

    def choices(self, options: Sequence[str]) -> list[str] | str:
        """The source of a drop-down list. One of over 255 characters must stand in cells."""
        if len(",".join(options)) <= _LONGEST_LIST:
            return list(options)
        if _CHOICES not in self.pages:
            self.add_page(_CHOICES, "white", "")
            self.pages[_CHOICES].sheet.hide()
        page = self.pages[_CHOICES]
        page.sheet.write_column(page.row - 1, 1, options)
        page.skip(len(options))
        return f"={page.area(page.row - len(options), 0, len(options)).reference}"

    def finish(self, vba_project: bytes | None = None) -> bytes:
        # Hidden names follow the formulas wherever they are moved, so that one typed over can be found.
        blocks = (block for page in self.pages.values() for block in rectangles(page.formulas))
        self.raw.defined_names += [
            [f"{FORMULAS_PREFIX}{number}", -1, block.reference, True] for number, block in enumerate(blocks, 1)
        ]
        if vba_project:
            self.raw.add_vba_project(io.BytesIO(vba_project), is_stream=True)
        self.raw.close()
        return self._buffer.getvalue()
