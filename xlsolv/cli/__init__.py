"""The command line. Bad input exits with 2, and a failed check under --strict with 1."""

import gc
import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from xlsolv import api
from xlsolv.books.catalogue import KINDS
from xlsolv.cli.display import progress_bar, summary
from xlsolv.errors import InputError
from xlsolv.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
addin = typer.Typer(no_args_is_help=True, help="The add-in for Excel and LibreOffice Calc.")
app.add_typer(addin, name="addin")
taking_in = typer.Typer(no_args_is_help=True, help="Take another file into a workbook.")
app.add_typer(taking_in, name="import")

Book = Annotated[Path, typer.Argument(help="The workbook.")]
Out = Annotated[Path | None, typer.Option(help="Write here, and leave BOOK as it is.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check fails.")]
_FORMS = {"--set": "NAME=VALUE", "--table": "NAME=FILE", "--accept": "CHECK=REASON"}


def _show_version(asked: bool) -> None:
    if asked:
        print(f"xlsolv {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Solvency II in Excel and LibreOffice Calc."""


@app.command()
def new(
    kind: Annotated[str, typer.Argument(help=f"One of {', '.join(KINDS)}.")],
    path: Annotated[Path, typer.Argument(help="The .xlsm file to make.")],
    blank: Annotated[bool, typer.Option("--blank", help="With nothing of the example in it.")] = False,
) -> None:
    """Make a workbook, ready to fill in."""
    print(f"Made {api.new(kind, path, blank=blank)}.")


def _pairs(option: str, texts: list[str] | None) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not equals or not name.strip():
            raise InputError(f'{option} is "{text}"; write it as {_FORMS[option]}.')
        pairs[name.strip().casefold()] = value  # The last one counts, so that a script can override its defaults.
    return pairs


@app.command()
def run(
    book: Book,
    values: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Change an input, or a column of every model point."),
    ] = None,
    tables: Annotated[
        list[str] | None, typer.Option("--table", metavar="NAME=FILE", help="Replace a table from a CSV or Excel file.")
    ] = None,
    analyses: Annotated[
        list[str] | None,
        typer.Option(
            "--analysis",
            metavar="NAME",
            help="Also run an analysis, such as sweeps, regimes or all_cases; or all of them, with all.",
        ),
    ] = None,
    out: Out = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the named results, as JSON.")] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster, such as tcp://HOST:8786.")
    ] = None,
    reasons: Annotated[
        list[str] | None,
        typer.Option("--accept", metavar="CHECK=REASON", help="Accept a check that fails in this run."),
    ] = None,
    strict: Strict = False,
) -> None:
    """Calculate a workbook from its inputs, and write the results into it."""
    from xlsolv.hosts.cluster import cluster
    from xlsolv.hosts.file.job import run_file

    files = {name: Path(file).expanduser() for name, file in _pairs("--table", tables).items()}
    with cluster(scheduler), progress_bar() as progress:
        report = run_file(
            book, _pairs("--set", values), files, analyses or (), out, progress, _pairs("--accept", reasons)
        )
    for warning in report.results.warnings:
        print(f"Note: {warning}", file=sys.stderr)
    print(json.dumps(report.results.named, allow_nan=False) if as_json else summary(report, out or book))
    raise typer.Exit(int(strict and bool(report.status.failed)))


@app.command()
def upgrade(book: Book, out: Annotated[Path, typer.Argument(help="The .xlsm file to make.")]) -> None:
    """Write a copy in today's format, with your inputs and your own sheets. BOOK is left as it is."""
    print(f"{api.upgrade(book, out)}\nWritten to {out}.")


@app.command()
def handover(
    book: Book, out: Annotated[Path, typer.Argument(help="The .xlsx file to write.")], strict: Strict = False
) -> None:
    """Write a copy that has no macros, and needs no add-in or other file."""
    copy = api.handover(book, out)
    print(f"{copy}\nWritten to {out}.")
    raise typer.Exit(int(strict and bool(copy.checks_failed)))


@app.command()
def verify(book: Book, strict: Strict = False) -> None:
    """Run a workbook again from its own inputs, without changing it. Exits with 1 on any disagreement."""
    with progress_bar() as progress:
        verdict = api.verify(book, progress=progress)
    print(verdict)
    raise typer.Exit(int(bool(verdict.disagreements or (strict and verdict.checks_failed))))


@app.command()
def diff(
    a: Annotated[Path, typer.Argument(help="The earlier workbook.")],
    b: Annotated[Path, typer.Argument(help="The later one.")],
    out: Annotated[Path | None, typer.Option(help="Also write it, with a chart, as this .xlsx file.")] = None,
) -> None:
    """List the changed inputs and results, and attribute the move in a unit-linked SCR."""
    with progress_bar() as progress:
        found = api.diff(a, b, out=out, progress=progress)
    print(found)


@taking_in.command()
def curve(
    book: Book,
    file: Annotated[Path, typer.Argument(help="EIOPA's monthly workbook of term structures.")],
    country: Annotated[str | None, typer.Option(help="Its name or code. By default, the input curve_country.")] = None,
    va: Annotated[
        bool | None, typer.Option(help="The volatility adjustment. By default, the input curve_with_va.")
    ] = None,
    out: Out = None,
) -> None:
    """Import a risk-free curve into a standard-formula or unit-linked workbook."""
    print(*api.import_curve(book, file, country=country, with_va=va, out=out), sep="\n")


@taking_in.command()
def unit_linked(
    book: Book, file: Annotated[Path, typer.Argument(help="The unit-linked workbook.")], out: Out = None
) -> None:
    """Import a unit-linked workbook's charges, in all three regimes, into a standard-formula one."""
    with progress_bar() as progress:
        said = api.import_unit_linked(book, file, out=out, progress=progress)
    print(*said, sep="\n")


@addin.command()
def install() -> None:
    """Install it for this user, in Excel and in Calc, whichever are here."""
    from xlsolv.hosts import computer, installation

    print(*installation.install(computer.Computer()), sep="\n")


@addin.command()
def remove() -> None:
    """Undo the installation."""
    from xlsolv.hosts import computer, installation

    print(*installation.remove(computer.Computer()), sep="\n")


@addin.command("scheduler")
def choose_scheduler(
    address: Annotated[str | None, typer.Argument(help="Such as tcp://HOST:8786; or local, for this computer.")] = None,
) -> None:
    """Choose the Dask cluster on which your Run buttons run, or show the choice."""
    from xlsolv.hosts import cluster

    if address is not None:
        cluster.choose_scheduler(None if address == "local" else address)
    print(f"The buttons run on {cluster.chosen_scheduler() or 'this computer'}.")


@addin.command()
def build(
    folder: Path,
    interpreter: Annotated[str, typer.Option(help="The Python that the add-in is to start.")] = sys.executable,
) -> None:
    """Write xlsolv.xlam and xlsolv.oxt into a folder, on any system."""
    from xlsolv.hosts import installation

    print(*(f"Wrote {path}." for path in installation.build(folder, interpreter)), sep="\n")


@app.command()
def doctor() -> None:
    """Check the installation, and say how to mend it. Exits with 1 on a fault."""
    from xlsolv.hosts.computer import Computer
    from xlsolv.hosts.doctor import examine

    findings = examine(Computer())
    print(*findings, sep="\n")
    raise typer.Exit(int(any(finding.is_fault for finding in findings)))


def main() -> None:
    gc.set_threshold(1_000_000)  # A long table is millions of small objects, none of them garbage.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A Windows pipe cannot encode every name that a user may type.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="xlsolv")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()  # Spares Python a last search for garbage.
