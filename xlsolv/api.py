"""Every command, as a Python function."""

from typing import Any

import xlsolv.hosts.commands  # noqa: F401  # It adds its own to the register.
from xlsolv.commands import REGISTER
from xlsolv.commands.parameters import FilePath as FilePath


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return ["FilePath", *REGISTER]
    if name not in REGISTER:
        raise AttributeError(f"module 'xlsolv' has no attribute {name!r}")
    return REGISTER[name].function


def __dir__() -> list[str]:
    return list(REGISTER)
