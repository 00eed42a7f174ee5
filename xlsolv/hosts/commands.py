"""The commands on the add-in itself."""

import sys
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from xlsolv.commands.parameters import FilePath
from xlsolv.commands.register import Asks, Button, Outcome, command

if TYPE_CHECKING:
    from xlsolv.hosts.doctor.findings import Finding


@command("functions", Button("Help", "Functions", "FunctionWizard", job="help"))
def list_functions() -> Outcome[str]:
    """Show every worksheet function, with an example."""
    from xlsolv.functions.reference import reference_html, reference_markdown

    return Outcome(reference_markdown(), reference_markdown(), page=reference_html())


@command("doctor", Button("Help", "Doctor", "Help"))
def doctor() -> "Outcome[list[Finding]]":
    """Check the installation, and say how to mend it.

    In a terminal it exits with 1 on a fault. Python gets the findings, each with `is_fault`.
    """
    from xlsolv.hosts.doctor.examination import examine
    from xlsolv.hosts.installing.computer import Computer

    findings = examine(Computer())
    page = "".join(f"<p>{escape(str(each))}</p>" for each in findings)
    return Outcome(findings, "\n".join(map(str, findings)), page=page, is_fault=any(each.is_fault for each in findings))


@command("addin install")
def addin_install() -> Outcome[list[str]]:
    """Install the add-in for this user, in Excel and in Calc, whichever are here."""
    from xlsolv.hosts.installing import computer, installation

    said = installation.install(computer.Computer())
    return Outcome(said, "\n".join(said))


@command("addin remove")
def addin_remove() -> Outcome[list[str]]:
    """Undo the installation. Close Excel and Calc first."""
    from xlsolv.hosts.installing import computer, installation

    said = installation.remove(computer.Computer())
    return Outcome(said, "\n".join(said))


@command("addin build")
def addin_build(
    folder: Annotated[FilePath, Asks("Where to write them.", "path")],
    *,
    interpreter: Annotated[
        str | None, Asks("The Python that the add-in is to start. By default, this one.", shown_as="PATH")
    ] = None,
) -> Outcome[list[Path]]:
    """Write xlsolv.xlam and xlsolv.oxt into a folder, on any system."""
    from xlsolv.hosts.installing import installation

    written = installation.build(Path(folder), sys.executable if interpreter is None else interpreter)
    return Outcome(written, "\n".join(f"Wrote {path}." for path in written))
