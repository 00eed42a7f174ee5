"""The sheets' buttons, the menu, and what happens when a document is opened."""

from __future__ import annotations

import os
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.task import XJob, XJobExecutor
from org.xlsolv import XCommands

from .document import REQUESTS, Document
from .formulas import rebind
from .process import Worker, WorkerLostError

_SAVE_DIALOG = 1
_SUGGESTED = {"handover": "hand-over.xlsx", "upgrade": "upgraded.xlsm"}
_busy, _cancelled = threading.Lock(), threading.Event()


def _setting(name: str, value: Any) -> Any:
    setting = uno.createUnoStruct("com.sun.star.beans.PropertyValue")
    setting.Name, setting.Value = name, value
    return setting


def _saved_copy(document: Any) -> str:
    handle, path = tempfile.mkstemp(".xlsx", "xlsolv-")
    os.close(handle)
    document.storeToURL(uno.systemPathToFileUrl(path), (_setting("FilterName", "Calc MS Excel 2007 XML"),))
    return path


class _Callback(unohelper.Base, XCallback):
    def __init__(self, work: Callable[[], Any]) -> None:
        self._work = work
        self.outcome: Future[Any] = Future()

    def notify(self, data: Any) -> None:
        try:
            self.outcome.set_result(self._work())
        except Exception as error:
            self.outcome.set_exception(error)


class Commands(unohelper.Base, XCommands, XJobExecutor, XJob):
    def __init__(self, context: Any, *_: Any) -> None:
        self._context = context
        self._desktop = self._service("com.sun.star.frame.Desktop")

    def _service(self, name: str, *arguments: Any) -> Any:
        return self._context.ServiceManager.createInstanceWithArgumentsAndContext(name, arguments, self._context)

    def _on_main_thread(self, work: Callable[..., Any], *arguments: Any) -> Future[Any]:
        callback = _Callback(lambda: work(*arguments))
        self._service("com.sun.star.awt.AsyncCallback").addCallback(callback, None)
        return callback.outcome

    def run(self, document: Any, analysis: str) -> None:
        """From a sheet's button."""
        if not analysis.startswith("import_"):
            self._start(document, ["run", analysis, ""])
        elif file := self._chosen_file(None):
            self._start(document, [analysis, "", file])

    def _chosen_file(self, save_as: str | None) -> str:
        """Empty if the user cancels."""
        dialog = self._service("com.sun.star.ui.dialogs.FilePicker", _SAVE_DIALOG if save_as else 0)
        if save_as:
            dialog.setDefaultName(save_as)
        return str(uno.fileUrlToSystemPath(dialog.getSelectedFiles()[0])) if dialog.execute() else ""

    def trigger(self, command: str) -> None:
        """From the menu, as "job:detail"."""
        job, _, detail = command.partition(":")
        document = self._desktop.CurrentComponent
        if job == "cancel":
            _cancelled.set()
        elif job in ("handover", "verify", "diff", "upgrade"):
            if job == "verify" or (chosen := self._chosen_file(_SUGGESTED.get(job))):
                self._start(document, [job, _saved_copy(document), "" if job == "verify" else chosen])
        elif job not in ("new", "example"):
            self._start(document, [job, detail, ""])
        elif file := self._chosen_file(f"{detail}.xlsm"):
            self._start(document, [job, detail, file])

    def execute(self, arguments: Any) -> None:
        """When any document has been opened."""
        environment = next(each.Value for each in arguments if each.Name == "Environment")
        document = next((each.Value for each in environment if each.Name == "Model"), None)
        if document is not None and document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            rebind(document)

    def _start(self, document: Any, job: list[str]) -> None:
        if _busy.acquire(blocking=False):  # Otherwise the status bar shows the job that is under way.
            _cancelled.clear()
            threading.Thread(target=self._perform, args=(document, job), daemon=True).start()

    def _perform(self, document: Any, job: list[str]) -> None:
        try:
            ending = self._converse(document, job)
        except WorkerLostError as error:
            ending = ["error", str(error)]
        except Exception as error:
            ending = ["error", f"xlsolv failed: {error!r}"]
        finally:
            _busy.release()
        self._on_main_thread(self._tell, document, *ending)

    def _converse(self, document: Any, job: list[str]) -> list[str]:
        bar = self._on_main_thread(lambda: document.CurrentController.Frame.createStatusIndicator()).result()

        def progress(stage: str, done: float) -> str:
            bar.setText(f"xlsolv: {stage}")
            bar.setValue(round(100 * done))
            return "cancel" if _cancelled.is_set() else "go on"

        handlers = {name: getattr(Document(document), name) for name in REQUESTS}
        handlers["progress"] = progress
        worker = Worker("job")
        try:
            self._on_main_thread(bar.start, "xlsolv: Starting", 100)
            request, *arguments = worker.ask(job)
            while request != "end":
                outcome = self._on_main_thread(handlers[request], *arguments)
                failure = outcome.exception()
                reply = [f"Calc refused to {request}: {failure}", None] if failure else [None, outcome.result()]
                request, *arguments = worker.ask(reply)
            return list(arguments)
        finally:
            worker.stop()
            self._on_main_thread(bar.end)

    def _tell(self, document: Any, kind: str, text: str) -> None:
        if kind == "open":
            asking = _setting(
                "MacroExecutionMode", uno.getConstantByName("com.sun.star.document.MacroExecMode.USE_CONFIG")
            )
            self._desktop.loadComponentFromURL(uno.systemPathToFileUrl(text), "_default", 0, (asking,))
        elif kind != "quiet":
            window = document.CurrentController.Frame.ContainerWindow
            icon = uno.Enum("com.sun.star.awt.MessageBoxType", "ERRORBOX" if kind == "error" else "INFOBOX")
            window.Toolkit.createMessageBox(window, icon, 1, "xlsolv", text).execute()
