"""Solvency II in spreadsheets: worksheet functions, and workbooks that run projections."""

import importlib
from typing import TYPE_CHECKING, Any

from xlsolv.errors import ChecksFailedError, InputError, NoOptimumError
from xlsolv.version import __version__

if TYPE_CHECKING:
    from xlsolv.api import diff, handover, import_curve, import_unit_linked, new, run, upgrade, verify

__all__ = [
    "ChecksFailedError",
    "InputError",
    "NoOptimumError",
    "__version__",
    "diff",
    "handover",
    "import_curve",
    "import_unit_linked",
    "new",
    "run",
    "upgrade",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(importlib.import_module("xlsolv.api"), name)
    if name in ("udfs", "macros"):
        return importlib.import_module(f"xlsolv.{name}")
    raise AttributeError(f"module 'xlsolv' has no attribute {name!r}")
