"""A workbook under construction."""

import io
from collections.abc import Sequence
from typing import Any

from xlsolv.sheets.layout.canvas import CHOICES, Canvas
from xlsolv.sheets.layout.page import Page
from xlsolv.sheets.template import FORMULAS_PREFIX, Template
from xlsolv.sheets.workbook import rectangles


class BookWriter(Canvas):
    """Formulas are written without values; whoever builds the workbook recalculates it."""

    def __init__(self, template: Template, blank: bool = False, buttons: Sequence[tuple[str, str, str]] = ()) -> None:
        super().__init__(template, blank, buttons)
        self.pages: dict[str, Page] = {}

    def add_page(self, name: str, colour: str, purpose: str) -> None:
        """Sheets are added in their order first, and filled afterwards in any order."""
        sheet = self.raw.add_worksheet(name)
        sheet.set_vba_name(f"Sheet{len(self.pages) + 1}")
        sheet.set_tab_color(colour)
        self.pages[name] = Page(self, sheet, purpose)

    def page(self, name: str, title: str, widths: Sequence[float], **options: Any) -> Page:
        self.pages[name].begin(title, widths, **options)
        return self.pages[name]

    def add_choices(self) -> None:
        """Once the other sheets are laid out."""
        if self._choices:
            self.add_page(CHOICES, "white", "")
            page = self.pages[CHOICES]
            page.sheet.hide()
            page.sheet.write_column(page.row - 1, 1, self._choices)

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
