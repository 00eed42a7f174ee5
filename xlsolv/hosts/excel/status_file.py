"""How a job talks to the add-in: through a file that the add-in reads every second.

A call into Excel would hold up the run for as long as the user edits a cell.
"""

import threading
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Self

from xlsolv.hosts.ending import Ending
from xlsolv.inputs.errors import RunCancelledError

_BEAT_SECONDS = 0.4
_LAST_WORD_TRIES = 50


def to_hex(text: str) -> str:
    return text.encode("utf-16-be", "surrogatepass").hex()


def from_hex(digits: str) -> str:
    return bytes.fromhex(digits).decode("utf-16-be", "surrogatepass")


class StatusFile:
    """One line: the kind, a count that shows the job to be alive, and the text in hexadecimal."""

    def __init__(self, path: Path) -> None:
        self._path, self._text = path, "Starting"
        self._ended = threading.Event()
        self._heart = threading.Thread(target=self._beat, daemon=True)

    def __enter__(self) -> Self:
        self._heart.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()

    def _write(self, kind: str, beat: int, text: str) -> bool:
        draft = Path(f"{self._path}.new")
        with suppress(PermissionError):  # Windows refuses while the add-in is reading.
            draft.write_text(f"{kind} {beat} {to_hex(text)}\n", "ascii")
            draft.replace(self._path)
            return True
        return False

    def _beat(self) -> None:
        for beat in count():
            self._write("busy", beat, self._text)
            if self._ended.wait(_BEAT_SECONDS):
                return

    def progress(self, stage: str, done: float) -> None:
        self._text = f"{stage} {done:.0%}"
        if Path(f"{self._path}.cancel").exists():
            raise RunCancelledError

    def end(self, ending: Ending) -> None:
        self._ended.set()
        self._heart.join()
        for _ in range(_LAST_WORD_TRIES):
            if self._write(ending.kind, 0, ending.text):
                return
            time.sleep(0.1)
