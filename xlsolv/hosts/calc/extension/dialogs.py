"""What a command asks the user. Each gives None if they cancel."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import uno

_OPEN_DIALOG, _SAVE_DIALOG = 0, 1
_OK, _CANCEL = 1, 2


def _file(service: Callable[..., Any], save_as: str) -> str | None:
    dialog = service("com.sun.star.ui.dialogs.FilePicker", _SAVE_DIALOG if save_as else _OPEN_DIALOG)
    if save_as:
        dialog.setDefaultName(save_as)
    return str(uno.fileUrlToSystemPath(dialog.getSelectedFiles()[0])) if dialog.execute() else None


def _answer(service: Callable[..., Any], question: str) -> str | None:
    model = service("com.sun.star.awt.UnoControlDialogModel")
    model.Title, model.Width, model.Height = "xlsolv", 220, 62
    for name, kind, (left, top, width), settings in (
        ("question", "FixedText", (8, 6, 204), {"Label": question}),
        ("answer", "Edit", (8, 22, 204), {}),
        ("ok", "Button", (108, 42, 50), {"PushButtonType": _OK, "DefaultButton": True}),
        ("cancel", "Button", (162, 42, 50), {"PushButtonType": _CANCEL}),
    ):
        control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        for key, value in {"PositionX": left, "PositionY": top, "Width": width, "Height": 14, **settings}.items():
            setattr(control, key, value)
        model.insertByName(name, control)
    dialog = service("com.sun.star.awt.UnoControlDialog")
    dialog.setModel(model)
    dialog.createPeer(service("com.sun.star.awt.Toolkit"), None)
    try:
        return str(dialog.getControl("answer").getText()) if dialog.execute() else None
    finally:
        dialog.dispose()


def asked(service: Callable[..., Any], dialog: str, prompt: str) -> str | None:
    if not dialog:
        return ""
    return _answer(service, prompt) if dialog == "question" else _file(service, prompt)
