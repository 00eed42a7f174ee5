"""Clocks and memory, for Linux and macOS."""

import os
import platform
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    result: Any


def timed(work: Callable[[], Any], repeats: int = 1) -> Timing:
    """The quickest of some tries."""
    tries = []
    for _ in range(repeats):
        clock, cpu = time.perf_counter(), time.process_time()
        result = work()
        tries.append(Timing(time.perf_counter() - clock, time.process_time() - cpu, result))
    return min(tries, key=lambda each: each.seconds)


def timed_command(*arguments: object, repeats: int = 1) -> float:
    """The seconds that xlsolv takes from the command line."""
    command = [sys.executable, "-m", "xlsolv", *map(str, arguments)]
    return timed(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL), repeats).seconds


def peak_megabytes(children: bool = False) -> float:
    return resource.getrusage(resource.RUSAGE_CHILDREN if children else resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def machine() -> str:
    described = Path("/proc/cpuinfo").read_text() if sys.platform == "linux" else ""
    name = described.partition("model name\t: ")[2].partition("\n")[0] or platform.processor()
    vectors = next((each for each in ("avx512f", "avx2", "asimd") if each in described), "unknown")
    return f"{name}, {os.cpu_count()} cores, {vectors} vectors, Python {platform.python_version()}"
