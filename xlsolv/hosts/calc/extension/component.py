"""What LibreOffice loads. While it installs the extension our interfaces are unknown, so the rest loads later."""

import importlib
from typing import Any

import unohelper


def _register(name: str, service: str) -> None:
    def create(*arguments: Any) -> Any:
        return getattr(importlib.import_module(f"xlsolv_calc.{name.lower()}"), name)(*arguments)

    g_ImplementationHelper.addImplementation(create, f"org.xlsolv.{name}", (service,))


g_ImplementationHelper = unohelper.ImplementationHelper()
_register("Functions", "com.sun.star.sheet.AddIn")
_register("Commands", "org.xlsolv.Commands")
