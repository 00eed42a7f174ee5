"""Inputs declared once, on the model's own fields.

The model's validation, a workbook's input cells, its reader and its page in the docs all follow from these
declarations, so they cannot disagree.
"""

import dataclasses
import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from xlsolv.inputs.cells import Cell, is_blank
from xlsolv.inputs.errors import InputError, Problems
from xlsolv.inputs.kinds import DAY_ZERO, Choice, Date, Kind, Number
from xlsolv.inputs.number_text import readings

Declaring = TypeVar("Declaring")
_MOST_DAYS = 1_000_000
"""A greater number is a date run together, as 20261231."""


@dataclass(frozen=True)
class Input:
    """A single input, or a column of a table. A blank is refused, unless it is `optional` or has `when_blank`."""

    name: str
    label: str
    kind: Kind
    default: Any = None
    unit: str = ""
    source: str = ""
    optional: bool = False
    when_blank: Any = None
    """What a blank means, such as 0 for business that the undertaking does not write."""

    @property
    def may_be_blank(self) -> bool:
        return self.optional or self.when_blank is not None

    @property
    def is_amount(self) -> bool:
        return isinstance(self.kind, Number) and self.kind.style in ("money", "count")

    def read(self, value: object) -> Any:
        return self.when_blank if self.may_be_blank and is_blank(value) else self.kind.read(self.name, value)

    def read_cell(self, cell: Cell, day_zero: datetime.date) -> Any:
        """From a workbook that counts its days from `day_zero`."""
        is_day = isinstance(self.kind, Date) and type(cell) in (float, int) and cast(float, cell) < _MOST_DAYS
        return self.read(cast(float, cell) + (day_zero - DAY_ZERO).days if is_day else cell)

    def as_cell(self, value: Any, day_zero: datetime.date = DAY_ZERO) -> Cell:
        """A value that was read, as a cell holds it."""
        if isinstance(self.kind, Choice) and value and value.isdigit():
            return int(value)
        return (value - day_zero).days if isinstance(value, datetime.date) else cast(Cell, value)

    def read_typed(self, value: object) -> Any:
        """From a command line or a list, where the decimal mark is the point: 1.125 is clear, and 1,125 is not."""
        if isinstance(value, str) and isinstance(self.kind, Number) and "," not in value:
            value = readings(value).get(".", value)
        return self.read(value)


def declare(
    default: Any,
    label: str,
    kind: Kind,
    unit: str = "",
    source: str = "",
    *,
    optional: bool = False,
    when_blank: Any = None,
) -> Any:
    """A dataclass field that is an input."""
    declaration = Input("", label, kind, default, unit, source, optional, when_blank)
    return dataclasses.field(default=default, metadata={"input": declaration})


def declare_optional(label: str, kind: Kind, unit: str = "", source: str = "") -> Any:
    """One that starts blank, and may stay so."""
    return declare(None, label, kind, unit, source, optional=True)


def declare_like(other: Input, **changes: Any) -> Any:
    declaration = dataclasses.replace(other, **changes)
    return dataclasses.field(default=declaration.default, metadata={"input": declaration})


_INPUTS: dict[type, dict[str, Input]] = {}


def inputs_of(declaring: type) -> dict[str, Input]:
    if declaring not in _INPUTS:
        _INPUTS[declaring] = {
            field.name: dataclasses.replace(field.metadata["input"], name=field.name)
            for field in dataclasses.fields(declaring)
            if "input" in field.metadata
        }
    return _INPUTS[declaring]


def built(declaring: type[Declaring], values: Mapping[str, Any]) -> Declaring:
    return declaring(**{name: values[name] for name in inputs_of(declaring)})


def already_read(declaring: type[Declaring], rows: Iterable[Sequence[Any]]) -> list[Declaring]:
    """From values that their declarations have read, in the order of the fields. A long list is read only once."""
    names, made = tuple(inputs_of(declaring)), []
    for row in rows:
        made.append(each := object.__new__(declaring))
        _give_fields(each, dict(zip(names, row, strict=True)))
    return made


def _give_fields(row: object, fields: dict[str, Any]) -> None:
    """All at once. Thirty fields that are set one by one take twice the memory."""
    object.__setattr__(row, "__dict__", fields)


def altered(row: Declaring, **changes: Any) -> Declaring:
    """As `dataclasses.replace`, without reading every field again: for figures that a model has worked out."""
    copy = object.__new__(type(row))
    vars(copy).update(vars(row), **changes)
    return copy


def scaled(row: Declaring, factor: float, *names: str) -> Declaring:
    """Blanks stay blank."""
    return altered(row, **{name: factor * figure for name in names if (figure := getattr(row, name)) is not None})


@dataclass(frozen=True)
class Declared:
    """A frozen dataclass that checks its declared fields, and gives each its proper type."""

    def __post_init__(self) -> None:
        problems, fields = Problems(), dict(vars(self).items())
        for name, declaration in inputs_of(type(self)).items():
            try:
                fields[name] = declaration.read(fields[name])
            except InputError as error:
                problems.extend(error.problems)
        problems.raise_any()
        _give_fields(self, fields)
