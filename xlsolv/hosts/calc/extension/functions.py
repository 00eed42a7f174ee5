"""The worksheet functions, as a Calc add-in."""

from __future__ import annotations

import struct
import threading
from collections import deque
from collections.abc import Callable
from typing import Any

import unohelper
from com.sun.star.lang import XServiceName
from com.sun.star.sheet import XAddIn
from org.xlsolv import XFunctions

from .blanks import Blanks
from .formulas import calls, could_be
from .process import SETTINGS, Worker, WorkerLostError

_ERROR_NUMBERS = {"#N/A": 32767, "#DIV/0!": 532, "#REF!": 524, "#NAME?": 525, "#NUM!": 503}
_VALUE_ERROR = 519
_MOST_FAILURES_KEPT = 20_000


def _error_value(code: str) -> float:
    """Calc keeps an error in the spare bits of a NaN."""
    number: float = struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | _ERROR_NUMBERS.get(code, _VALUE_ERROR)))[0]
    return number


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return {"error": "#VALUE!"} if value != value else value


class _Calls:
    """Shared by every document. A worker that has died is started again."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._worker: Worker | None = None
        self._blanks: dict[str, Blanks] = {}
        self.failures: deque[tuple[str, list[Any], str]] = deque(maxlen=_MOST_FAILURES_KEPT)

    def _ask(self, name: str, values: list[Any]) -> Any:
        with self._lock:
            for _ in range(2):
                try:
                    self._worker = self._worker or Worker()
                    return self._worker.ask([name, values])
                except WorkerLostError as error:
                    self._worker, reason = None, str(error)
        return {"error": "#VALUE!", "reason": reason}

    def _blank_refusal(self, document: Any, name: str, values: list[Any]) -> dict[str, str] | None:
        identity = getattr(document, "RuntimeUID", None) if 0 in values else None
        if identity is None:
            return None
        if identity not in self._blanks:
            self._blanks[identity] = Blanks(document)
        found = self._blanks[identity].behind(name, values)
        if found is None:
            return None
        argument = SETTINGS["functions"][name]["arguments"][found[0]][0]
        return {"error": "#VALUE!", "reason": f"{name}: {argument} is blank ({found[1]}); fill that cell."}

    def call(self, name: str, document: Any, given: tuple[Any, ...]) -> tuple[tuple[Any, ...], ...]:
        values = [_plain(value) for value in given]
        result = self._blank_refusal(document, name, values) or self._ask(name, values)
        rows = result if isinstance(result, list) else [[result]]
        for failure in [cell for row in rows for cell in row if isinstance(cell, dict)][:1]:
            self.failures.appendleft((name, values, failure["reason"]))
        return tuple(tuple(self._shown(cell) for cell in row) for row in rows)

    @staticmethod
    def _shown(cell: Any) -> Any:
        if isinstance(cell, dict):
            return _error_value(cell["error"])
        return cell if isinstance(cell, str) else float(cell)


_CALLS = _Calls()


class Functions(unohelper.Base, XFunctions, XAddIn, XServiceName):
    """Every function's first argument is the document, which Calc adds and hides."""

    def __init__(self, context: Any) -> None:
        self._locale: Any = None

    def SOLV_WHY(self, document: Any, cells: Any) -> str:
        cell = cells.getCellByPosition(0, 0)
        if not cell.getError():
            return ""
        for name, arguments in calls(cell.Formula):
            for failed, values, reason in list(_CALLS.failures):
                if failed == name and could_be(document, cell.Spreadsheet, arguments, values, settled=True):
                    return reason
        return "This error does not come from an xlsolv function itself; look at the cells that it uses."

    def getServiceName(self) -> str:
        return "org.xlsolv.Functions"

    def setLocale(self, locale: Any) -> None:
        self._locale = locale

    def getLocale(self) -> Any:
        return self._locale

    def getProgrammaticFuntionName(self, name: str) -> str:  # So spelt in UNO.
        return name

    def getDisplayFunctionName(self, name: str) -> str:
        return name

    def getFunctionDescription(self, name: str) -> str:
        return str(SETTINGS["functions"][name]["summary"])

    def getDisplayArgumentName(self, name: str, index: int) -> str:
        return str(SETTINGS["functions"][name]["arguments"][index - 1][0])

    def getArgumentDescription(self, name: str, index: int) -> str:
        return str(SETTINGS["functions"][name]["arguments"][index - 1][1])

    def getProgrammaticCategoryName(self, name: str) -> str:
        return "Add-In"

    getDisplayCategoryName = getProgrammaticCategoryName


def _method(name: str) -> Callable[..., Any]:
    return lambda self, document, *given: _CALLS.call(name, document, given)


for _name in SETTINGS["functions"]:
    if not hasattr(Functions, _name):
        setattr(Functions, _name, _method(_name))
