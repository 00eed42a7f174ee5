"""Sends a run's tasks to a Dask cluster. Its address comes from the user, and never from a workbook."""

import concurrent.futures
import contextlib
import functools
import hashlib
import logging
import re
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from xlsolv.inputs.errors import InputError

CONNECTING_SECONDS, WORKERLESS_SECONDS = 10, 60
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[\da-fA-F:]+\]):\d{1,5}", re.ASCII)
_OR_LOCALLY = "To run on this computer, leave out --scheduler; or for the buttons type: xlsolv addin scheduler local"


def _checked(address: str) -> str:
    if not _ADDRESS.fullmatch(address.strip()):
        raise InputError(f'scheduler is "{address}"; give an address such as tcp://HOST:8786. {_OR_LOCALLY}')
    return address.strip()


def _setting() -> Path:
    return Path.home() / ".xlsolv" / "scheduler.txt"


def chosen_scheduler() -> str | None:
    return _setting().read_text("utf-8-sig").strip() if _setting().exists() else None


def choose_scheduler(address: str | None) -> None:
    if address is None:
        _setting().unlink(missing_ok=True)
    else:
        _setting().parent.mkdir(exist_ok=True)
        _setting().write_text(_checked(address), "utf-8")


@functools.cache
def code_digest() -> str:
    """Of the package's source and data, whatever their line endings."""
    digest, root = hashlib.sha256(), Path(__file__).parents[1]
    for file in sorted((*root.rglob("*.py"), *root.rglob("*.toml")), key=Path.as_posix):
        digest.update(b"".join(file.read_bytes().splitlines()))
    return digest.hexdigest()


def _on_same_code(digest: str, task: Callable[[], Any]) -> Any:
    """Checked for every task, since a worker may join during the run."""
    if digest != code_digest():
        raise InputError("A worker of the cluster has another xlsolv than this computer; install the same on each.")
    return task()


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self.slots = self._threads()
        if not self.slots:
            raise InputError(f"The scheduler at {address} has no workers; start some with: dask worker {address}")

    def _threads(self) -> int:
        return int(sum(self._client.nthreads().values()))

    def submit(self, task: Callable[[], Any]) -> "_Pending":
        with self._failures():
            return _Pending(self, self._client.submit(_on_same_code, code_digest(), _Opaque(task), pure=False))

    @contextlib.contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (Exception, concurrent.futures.CancelledError) as error:
            reason = f"{type(error).__name__}: {error}".splitlines()[0][:300]
            raise InputError(
                f"The cluster at {self._address} failed ({reason}), and nothing was written. Check that it runs, "
                f"and that each worker has xlsolv. {_OR_LOCALLY}"
            ) from None

    def wait_for(self, future: Any) -> Any:
        """Dask gives a lost worker's tasks to another, but would wait for ever if there were none."""
        staffed = time.monotonic()
        with self._failures():
            while time.monotonic() - staffed < WORKERLESS_SECONDS:
                with contextlib.suppress(TimeoutError):
                    return future.result(timeout=1)
                staffed = time.monotonic() if self._threads() else staffed
            raise TimeoutError(f"it has had no workers for {WORKERLESS_SECONDS} seconds")


class _Opaque:
    """Dask looks into tuples and partial functions for tasks of its own."""

    def __init__(self, task: Callable[[], Any]) -> None:
        self._task = task

    def __call__(self) -> Any:
        return self._task()


class _Pending:
    def __init__(self, cluster: _Cluster, future: Any) -> None:
        self._cluster, self._future = cluster, future

    def result(self) -> Any:
        return self._cluster.wait_for(self._future)


@contextlib.contextmanager
def cluster(address: str | None) -> Iterator[None]:
    """Within this, simulations run there; with no address, on this computer."""
    if address is None:
        yield
        return
    address = _checked(address)
    try:
        import dask.config
        from distributed import Client
    except ImportError:
        raise InputError(f'A scheduler needs Dask; add it with: pip install "xlsolv[dask]". {_OR_LOCALLY}') from None
    from xlsolv.numerics.parallel import using

    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # Its tracebacks would bury our own message.
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 GB"}):
        try:
            client = Client(address, timeout=CONNECTING_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError, RuntimeError, TypeError):
            raise InputError(
                f"No Dask scheduler answers at {address}; start it, or mend the address. {_OR_LOCALLY}"
            ) from None
        with client, using(_Cluster(client, address)):
            yield
