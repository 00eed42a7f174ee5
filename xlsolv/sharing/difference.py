"""What changed between two workbooks, and for unit-linked ones what each change did to the SCR."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from xlsolv.books.catalogue import template_of
from xlsolv.functions.in_files import open_workbook
from xlsolv.inputs.cells import Cell, quoted
from xlsolv.inputs.errors import InputError
from xlsolv.inputs.progress import Progress, silent, step_of
from xlsolv.sharing import integrity
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.reading import Inputs
from xlsolv.sheets.template import Attribution, InputTable, Template
from xlsolv.xlsx.package import read_file

_MOST_SHOWN, _BAR = 40, 30


class Change(NamedTuple):
    name: str
    old: Any
    new: Any


@dataclass
class Difference:
    template: Template
    inputs: list[Change]
    results: list[Change]
    notes: list[str]
    steps: list[tuple[str, float]] = field(default_factory=list)
    """The SCR of the first workbook's inputs, and after each change in turn."""

    def _waterfall(self) -> Iterator[str]:
        levels = [level for _, level in self.steps]
        low, span, width = min(levels), max(levels) - min(levels) or 1.0, max(len(label) for label, _ in self.steps)
        yield f"  {self.steps[0][0]:<{width}}  {levels[0]:>16,.0f}"
        for (label, level), before in zip(self.steps[1:], levels, strict=False):
            start, end = sorted(round(_BAR * (each - low) / span) for each in (before, level))
            yield (
                f"  {label:<{width}}  {level - before:>+16,.0f}  "
                f"{' ' * start}{('+' if level > before else '-') * (end - start)}"
            ).rstrip()
        yield f"  {'SCR of B':<{width}}  {levels[-1]:>16,.0f}"

    def __str__(self) -> str:
        lines = [f"Note: {each}" for each in self.notes]
        for title, changes, most in (
            ("inputs", self.inputs, _MOST_SHOWN),
            ("results", self.results, len(self.results)),
        ):
            lines.append(f"Changed {title}:" if changes else f"No {title} changed.")
            lines += [f"  {name}: {quoted(old)} -> {quoted(new)}" for name, old, new in changes[:most]]
            lines += [f"  ... and {len(changes) - most:,} more; --out lists them all."] * (len(changes) > most)
        if self.steps:
            lines += [
                "The move in the SCR, one change after another; another order would share it out differently:",
                *self._waterfall(),
            ]
        return "\n".join(lines)


def _keyed(table: InputTable, rows: Sequence[Any]) -> dict[str, Any]:
    """By the first column, and where that repeats also by the count."""
    found: dict[str, Any] = {}
    for row in rows:
        key = name = quoted(getattr(row, next(iter(table.columns))))
        count = 1
        while key in found:
            key = f"{name} ({(count := count + 1)})"
        found[key] = row
    return found


def _table_changes(table: InputTable, first: Sequence[Any], second: Sequence[Any]) -> Iterator[Change]:
    old, new = _keyed(table, first), _keyed(table, second)
    for key in old | new:
        if key not in old or key not in new:
            yield Change(f"{table.name}, row {key}", *("there" if key in side else "absent" for side in (old, new)))
        elif old[key] != new[key]:
            changes = (
                Change(f"{table.name}, row {key}, {name}", getattr(old[key], name), getattr(new[key], name))
                for name in table.columns
            )
            yield from (each for each in changes if not integrity.same(each.old, each.new))


def _stages(
    first: Mapping[str, Any], second: Mapping[str, Any], changed: Sequence[str]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The inputs after each change. The same model points change one column at a time."""
    values = dict(first)
    for name in changed:
        if name == "model_points" and [each.id for each in first[name]] == [each.id for each in second[name]]:
            for column in vars(first[name][0]):
                rows = tuple(
                    replace(a, **{column: getattr(b, column)}) for a, b in zip(values[name], second[name], strict=True)
                )
                if rows != values[name]:
                    yield f"{name}.{column}", (values := values | {name: rows})
        else:
            yield name, (values := values | {name: second[name]})


def _attribution(
    method: Attribution, first: Inputs, second: Inputs, changed: Sequence[str], progress: Progress
) -> list[tuple[str, float]]:
    stages = [
        ("SCR of A", first.values),
        *_stages(first.values, second.values, [each for each in changed if each in method.inputs]),
    ]
    steps, waiting = [], []
    for index, (label, values) in enumerate(stages if len(stages) > 1 else ()):
        waiting.append(label)
        try:
            with (second if index else first).located():
                steps.append(
                    (" and ".join(waiting), method.scr(values, step_of(progress, "Steps", index, len(stages))))
                )
            waiting = []
        except InputError:  # Some changes make sense only together, such as a longer term and a longer curve.
            if index in (0, len(stages) - 1):
                raise
    return steps


def _opened(path: Path, notes: list[str]) -> tuple[Template, Inputs]:
    book = open_workbook(read_file(path), str(path))
    book.recalculate()
    contents = Contents(book)
    template = template_of(contents)
    try:
        inputs = Inputs(contents, template, frozenset(each.name for each in template.analyses))
    except InputError as error:
        raise InputError(f"In {path}:", *error.problems) from None
    if template.recorded and contents.value("input_hash") != inputs.fingerprint:
        notes.append(f"{path} has not been run with its inputs, so its stored results do not belong to them.")
    return template, inputs


def difference(first: Path, second: Path, progress: Progress = silent) -> Difference:
    notes: list[str] = []
    (template, old), (other, new) = _opened(first, notes), _opened(second, notes)
    if template.kind != other.kind:
        raise InputError(
            f"{first} is a {template.kind} workbook, and {second} a {other.kind} one; give two of one kind."
        )
    both = [name for name in template.results if name in other.results]
    template = max(template, other, key=lambda each: each.version)
    changes = {each.name: [Change(each.name, old.values[each.name], new.values[each.name])] for each in template.inputs}
    changes = {name: each for name, each in changes.items() if not integrity.same(*each[0][1:])}
    changes |= {
        table.name: list(_table_changes(table, old.values[table.name], new.values[table.name]))
        for table in template.tables
    }
    shown: list[tuple[str, Cell, Cell]] = [(name, old.contents.value(name), new.contents.value(name)) for name in both]
    found = Difference(
        template,
        [each for listed in changes.values() for each in listed],
        [Change(*each) for each in shown if not integrity.same(*each[1:])],
        notes,
    )
    if template.attribution:
        found.steps = _attribution(
            template.attribution, old, new, [name for name, listed in changes.items() if listed], progress
        )
    return found
