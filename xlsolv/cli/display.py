"""What the command line shows during and after a run."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xlsolv.books.run import Report
from xlsolv.progress import Progress, silent


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On standard error, and only where that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import console, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=1.0)
        yield lambda stage, done: bar.update(task, description=stage, completed=done)


def _figure(value: float | None, style: str) -> str:
    if value is None:
        return "none"
    return format(
        value, {"count": ",.0f", "money": ",.0f", "percent": ".1%", "rate": ".3%", "points": "+.2%"}.get(style, ",.4f")
    )


def summary(report: Report, path: Path) -> str:
    template, given, named = report.template, report.inputs.values, report.results.named
    run = [given[name] for name in ("regime", "country", "scenario") if name in given]
    run += [f"{report.results.cells['run_paths']:,} paths"] if "paths" in given else []
    lines = [", ".join([given["undertaking"], str(given["valuation_date"]), *run, f"in {given['currency']}"]), ""]
    shown = {template.results[name]: named[name] for name in template.summary if name in named}
    width = max(len(column.heading) for column in shown)
    lines += [f"  {column.heading:<{width}}  {_figure(value, column.style):>15}" for column, value in shown.items()]
    lines += ["", *report.status.accepted, f"{report.status}{' See the notes.' * bool(report.status.failed)}"]
    sheets = [each.title for each in template.analyses if each.name in report.results.analyses]
    return "\n".join([*lines, f"Written to {path}." + (f" See also its sheets {', '.join(sheets)}." if sheets else "")])
