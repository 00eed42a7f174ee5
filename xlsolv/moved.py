"""Modules of an earlier release that have moved. Each can still be imported by its old name."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType


def _moves(old: str, new: str, names: str) -> dict[str, str]:
    return {f"xlsolv.{old}{name}": f"xlsolv.{new}{name}" for name in names.split()}


MODULES = {
    **_moves("", "inputs.", "cells declared errors kinds number_text progress"),
    **_moves("books.", "sheets.", "contents edits reading record tables template workbook writing"),
    **_moves("hosts.", "", "sharing sharing.audit sharing.difference sharing.handover sharing.verify"),
    **_moves("hosts.", "", "sharing.difference_book sharing.lambda_edition"),
    "xlsolv.books.run": "xlsolv.commands.editing",
    "xlsolv.hosts.cluster": "xlsolv.commands.cluster",
}


class _Forwarder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MODULES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(MODULES[module.__name__])


def forward() -> None:
    sys.meta_path.insert(0, _Forwarder())
