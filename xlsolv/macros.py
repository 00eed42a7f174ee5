"""What Excel's buttons start. The add-in calls `main` in a process of its own."""

import atexit
import sys
from pathlib import Path
from typing import Any

from xlsolv.hosts.excel.status_file import StatusFile, from_hex
from xlsolv.hosts.excel.workbook import MacWorkbook, WindowsWorkbook
from xlsolv.hosts.jobs import perform, performed


def _xlwings() -> Any:
    import xlwings

    # On leaving, xlwings ends every Excel process that has no window, and on a Mac clears the status bar.
    for name in ("xlwings._xlwindows", "xlwings._xlmac"):
        if name in sys.modules:
            atexit.unregister(sys.modules[name].cleanup)
    return xlwings


def _live(book: Any) -> WindowsWorkbook:
    return MacWorkbook(book) if sys.platform == "darwin" else WindowsWorkbook(book)


def run(analysis: str = "") -> None:
    """Runs the calling workbook, for your own VBA: `RunPython "import xlsolv.macros; xlsolv.macros.run()"`."""
    book = _xlwings().Book.caller()

    def progress(stage: str, done: float) -> None:
        book.app.status_bar = f"xlsolv: {stage} {done:.0%}"

    try:
        ending = performed("run", analysis, "", lambda: _live(book), progress)
    finally:
        book.app.status_bar = False
    if ending.kind == "note":
        book.app.alert(ending.text, "xlsolv")


def _open_book(name: str) -> WindowsWorkbook:
    # The caller is the add-in, which finds the right one of several Excels. A Mac does not list add-ins.
    xlwings = _xlwings()
    app = xlwings.apps.active if sys.platform == "darwin" else xlwings.Book.caller().app
    return _live(app.books[name])


def main(job: str, *hexadecimal: str) -> None:
    """The status file, workbook, detail and file come in hexadecimal, which no shell can misread."""
    status_path, book, detail, file = map(from_hex, hexadecimal)
    with StatusFile(Path(status_path)) as status:
        status.end(perform(job, detail, file, lambda: _open_book(book), status.progress))
