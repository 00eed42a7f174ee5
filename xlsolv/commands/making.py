"""The commands that make a workbook."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from xlsolv.books.catalogue import KINDS, template
from xlsolv.commands.parameters import FilePath, Read
from xlsolv.commands.register import Asks, Button, Outcome, command

if TYPE_CHECKING:
    from xlsolv.commands.upgrading.notes import Upgrade

_BLANK = [
    Button(
        "New workbook",
        title,
        "FileNew",
        f"Make a blank {kind} workbook, for your own figures.",
        kind,
        presets=lambda: {"blank": True},
        is_small=True,
    )
    for kind, title in KINDS.items()
]
_EXAMPLES = [
    Button("Example", title, "FileOpen", f"Make a {kind} workbook with its example.", kind, "example", is_small=True)
    for kind, title in KINDS.items()
    if kind != "self-test"
]


@command("new", *_BLANK, *_EXAMPLES)
def new(
    kind: Annotated[str, Asks(f"One of {', '.join(KINDS)}.", source="detail")],
    path: Annotated[FilePath, Asks("The .xlsm file to make.", "path", source="file to save", suggestion="{}.xlsm")],
    *,
    blank: Annotated[bool, Asks("With nothing of the example in it.", "flag")] = False,
) -> Outcome[Path]:
    """Make a workbook, ready to fill in.

    It never replaces a file. Python gets its path.
    """
    from xlsolv.commands.new_book import create_workbook

    create_workbook(template(kind), Path(path), blank)
    return Outcome(Path(path), f"Made {path}.", made=Path(path))


@command("upgrade", Button("Share", "Upgrade", "FileCompatibilityChecker"))
def upgrade(
    book: Read,
    out: Annotated[
        FilePath, Asks("The .xlsm file to make.", "path", source="file to save", suggestion="upgraded.xlsm")
    ],
) -> "Outcome[Upgrade]":
    """Write a copy in today's format, with your inputs and your own sheets.

    BOOK is left as it is. Python gets `notes` on what could not be carried over, and the `old_results`.
    """
    from xlsolv.commands.upgrading import job

    done = job.upgrade(Path(book), Path(out))
    return Outcome(done, f"{done}\nWritten to {out}.", made=Path(out))
