"""A worker in the product's own Python, and the pipes to it."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text("utf-8"))


class WorkerLostError(Exception):
    """Its text is for the user."""

    def __init__(self, detail: object) -> None:
        remedy = "In a terminal, type: xlsolv doctor"
        super().__init__(f"Python ({SETTINGS['interpreter']}) stopped or did not start. {remedy}. {detail}")


class Worker:
    def __init__(self, *arguments: str) -> None:
        # LibreOffice points these at its own Python. -P keeps the current folder off the import path.
        environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("PYTHON") and name not in ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
        }
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._process: Any = subprocess.Popen(
                [SETTINGS["interpreter"], "-P", "-m", "xlsolv.hosts.calc.worker", *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=environment,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise WorkerLostError(error) from None

    def ask(self, message: Any) -> Any:
        try:
            self._process.stdin.write(json.dumps(message).encode() + b"\n")
            self._process.stdin.flush()
            return json.loads(self._process.stdout.readline())
        except (OSError, ValueError):
            self._log.seek(0)
            last_words = self._log.read().decode(errors="replace")[-400:]
            self.stop()
            raise WorkerLostError(last_words) from None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout, self._log):
            with suppress(OSError):
                pipe.close()
