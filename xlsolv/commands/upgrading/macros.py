"""The upgraded workbook's VBA project: today's buttons, and a module for each sheet."""

import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import xlsxwriter
from pyopenvba import ExcelFile, PyOpenVBAError

from xlsolv.commands.upgrading.notes import Note

_BUTTONS = "XlsolvButtons"
_PROCEDURE = re.compile(r"(?im)^\s*(?:(?:Public|Private|Friend|Static)\s+)*(?:Sub|Function|Property\s+\w+)\s+(\w+)")


@contextmanager
def _on_disk(data: bytes) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "book.xlsm").write_bytes(data)
        yield Path(folder, "book.xlsm")


def _modules(data: bytes) -> dict[str, str]:
    with _on_disk(data) as path, ExcelFile(path) as file:
        return dict(file.vba_modules()) if file.has_vba_project() else {}


def own_macros(data: bytes) -> list[Note]:
    """They may hold addresses on xlsolv's sheets, and no program can tell which."""
    advice = "Copy them from the old workbook, and check each address that they use."
    try:
        modules = _modules(data)
    except PyOpenVBAError:
        return [Note("", f"The workbook's macros cannot be read, and any of your own are not carried over. {advice}")]
    own = {
        module: [name for name in _PROCEDURE.findall(code) if not (module == _BUTTONS and name.startswith("Xlsolv"))]
        for module, code in modules.items()
    }
    return [
        Note(f"The VBA module {module}", f"your macros {', '.join(names)} are not carried over. {advice}")
        for module, names in own.items()
        if names
    ]


def code_name(number: int) -> str:
    return f"Sheet{number}"


def vba_project(fresh: bytes, sheets: int) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as empty:
        empty.set_vba_name("ThisWorkbook")
        for number in range(1, sheets + 1):
            empty.add_worksheet().set_vba_name(code_name(number))
    code = "".join(line for line in _modules(fresh)[_BUTTONS].splitlines(True) if not line.startswith("Attribute VB_"))
    with _on_disk(buffer.getvalue()) as path:
        with ExcelFile(path) as file:
            file.add_vba_project().add_module(_BUTTONS, code)
            file.save()
        with ExcelFile(path) as file:
            return bytes(file.vba_project_bytes())
