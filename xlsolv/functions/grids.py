"""Arguments as rectangles of cells."""

from collections.abc import Sequence
from typing import Any

from xlsolv.inputs.cells import Grid
from xlsolv.inputs.errors import InputError


def as_grid(name: str, value: Any) -> Grid:
    """A single value is one cell, a flat list is a row, and a list of lists is a list of rows."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return [[value]]
    nested = [isinstance(row, list | tuple) for row in value]
    rows = [list(row) for row in value] if all(nested) else [list(value)]
    if not rows or not rows[0] or any(nested) != all(nested) or len({len(row) for row in rows}) > 1:
        raise InputError(f"{name} is empty or has rows of different lengths; give a rectangular range.")
    return rows


def transposed(grid: Sequence[Sequence[Any]]) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


def cell_name(name: str, grid: Grid, row: int, column: int) -> str:
    """How a message refers to one cell of an argument; `row` and `column` count from 0."""
    return name if len(grid) == len(grid[0]) == 1 else f"{name} (row {row + 1}, column {column + 1})"


def size(grid: Grid) -> str:
    return f"{len(grid)} by {len(grid[0])}"
