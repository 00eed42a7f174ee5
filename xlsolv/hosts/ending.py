"""How a job ends, as a spreadsheet is told."""

from typing import Literal, NamedTuple


class Ending(NamedTuple):
    """`quiet` goes on the status bar, `note` and `error` into a message box, and `open` names a file."""

    kind: Literal["quiet", "note", "error", "open"]
    text: str
