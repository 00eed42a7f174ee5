"""Tells a blank cell from a zero, which Calc does not.

It hands a function 0 for a blank cell, and does not say which cell is calling. So when a 0 arrives, the
document's formulas are searched for a call that refers to a blank there and that could be this one.
"""

from __future__ import annotations

import time
from collections import defaultdict
from typing import Any

import unohelper
from com.sun.star.util import XModifyListener

from .formulas import calls, could_be, own_formulas, single_cell

_PAUSE_SECONDS = 0.05


class Blanks(unohelper.Base, XModifyListener):
    """The search is made once for each recalculation: again after a change, or after a pause."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._suspects: dict[tuple[str, int], list[tuple[Any, list[str], str]]] = {}
        self._valid_until = 0.0
        document.addModifyListener(self)

    def modified(self, event: Any) -> None:
        self._valid_until = 0.0

    def disposing(self, event: Any) -> None:
        self._document, self._suspects = None, {}

    def _search(self) -> None:
        self._suspects = defaultdict(list)
        blank: dict[tuple[int, str], str] = {}
        for sheet, _, _, text in list(own_formulas(self._document)):  # Kept, so that each sheet keeps its id.
            for name, arguments in calls(text):
                for index, argument in enumerate(arguments):
                    key = (id(sheet), argument)
                    if key not in blank:
                        cell = single_cell(self._document, sheet, argument)
                        is_blank = cell is not None and cell.Type.value == "EMPTY"
                        blank[key] = cell.AbsoluteName.replace("$", "") if is_blank else ""
                    if blank[key]:
                        self._suspects[name, index].append((sheet, arguments, blank[key]))

    def behind(self, name: str, values: list[Any]) -> tuple[int, str] | None:
        """Which argument came from a blank cell, and that cell's name."""
        if time.monotonic() > self._valid_until:
            self._search()
        try:
            for index, value in enumerate(values):
                for sheet, arguments, cell in self._suspects.get((name, index), ()) if value == 0 else ():
                    if could_be(self._document, sheet, arguments, values, settled=False):
                        return index, cell
            return None
        finally:
            self._valid_until = time.monotonic() + _PAUSE_SECONDS
