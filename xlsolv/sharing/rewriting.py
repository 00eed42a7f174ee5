"""Turns the calls of xlsolv's functions in a formula into functions that every spreadsheet has."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from xlsolv.functions import REGISTER, WorksheetFunction
from xlsolv.functions.charges import read_charges, read_correlation
from xlsolv.functions.in_files import own_function
from xlsolv.functions.native import all_numbers, native_formula
from xlsolv.inputs.cells import Grid
from xlsolv.inputs.errors import InputError
from xlsolv.sheets.workbook import Area
from xlsolv.xlsx.formula_text import Token, arguments, constant, literal

LONGEST_FORMULA = 8192


class NotNativeError(Exception):
    """Its text says why the formula can only become a value."""


@dataclass(frozen=True)
class Operand:
    """A range or a constant, with what it holds now."""

    grid: Grid
    area: Area | None = None

    def part(self, top: int, left: int, rows: int, columns: int) -> str:
        if self.area:
            return Area.cell(self.area.sheet, self.area.top + top, self.area.left + left).sized(rows, columns).reference
        return literal([row[left : left + columns] for row in self.grid[top : top + rows]])

    def unchanged(self, top: int, left: int, rows: int, columns: int) -> list[str]:
        """The copy settles which label is which, so it must not go on if one is changed."""
        held = [
            ["" if cell is None else cell for cell in row[left : left + columns]] for row in self.grid[top : top + rows]
        ]
        return [f"SUMPRODUCT(--({self.part(top, left, rows, columns)}<>{literal(held)}))=0"] if self.area else []


Lookup = Callable[[list[Token]], Operand | None]
"""Gives the range that an argument refers to, or None if it is anything else."""


def _correlation_tests(matrix: Operand, top: int, left: int, size: int) -> list[str]:
    def table(entry: Callable[[int, int], float], count: int = size) -> str:
        return literal([[entry(i, j) for j in range(count)] for i in range(count)])

    whole = matrix.part(top, left, size, size)
    # TRANSPOSE would need an array formula. These weights cancel only where the matrix is symmetric.
    opposed = table(lambda i, j: round(math.copysign(math.sqrt(2 + i * j + i + j), j - i) * (i != j), 4))
    minors = [
        f"MDETERM({matrix.part(top, left, k, k)}+{table(lambda i, j: 1e-10 * (i == j), k)})>0"
        for k in range(2, size + 1)
    ]
    return [
        f"COUNT({whole})={size**2}",
        f"ABS(SUMPRODUCT({whole},{opposed}))<1E-9",
        f"SUMPRODUCT(ABS({whole}-1)*{table(lambda i, j: int(i == j))})<1E-9",
        *(f"SUMPRODUCT(--({each}))=1" for each in minors),
    ]


def _aggregation(charges: Operand, correlation: Operand) -> str:
    given = read_charges(charges.grid)
    matrix, positions = read_correlation(correlation.grid, given)
    size, count, labelled = len(matrix), len(positions), given.labels is not None

    def line(side: int) -> tuple[int, int, int, int]:
        return (side, 0, 1, count) if given.across else (0, side, count, 1)

    values = charges.part(*line(int(labelled and given.label_first)))
    tests = [f"COUNT({values})={sum(each is not None for each in positions)}", f"MIN({values})>=0"]
    tests += charges.unchanged(*line(int(not given.label_first))) if labelled else []
    top, left = len(correlation.grid) - size, len(correlation.grid[0]) - size
    if isinstance(correlation.grid[0][0], str) and len(correlation.grid) == 1:
        tests, rho = tests + correlation.unchanged(0, 0, 1, 1), literal(matrix)
    else:
        rho = correlation.part(top, left, size, size)
        tests += _correlation_tests(correlation, top, left, size) if correlation.area else []
        tests += correlation.unchanged(0, left, 1, size) if top else []
        tests += correlation.unchanged(top, 0, size, 1) if left else []
    if positions != list(range(size)):
        chosen = [[int(position == risk) for position in positions] for risk in range(size)]
        values = (
            f"MMULT({values}*1,{literal([list(each) for each in zip(*chosen, strict=True)])})"
            if given.across
            else f"MMULT({literal(chosen)},{values}*1)"
        )
    correlated = f"MMULT({values},{rho})" if given.across else f"MMULT({rho},{values})"
    return str(REGISTER["SCR_AGG"].native).format(
        sound=f"AND({','.join(tests)})", correlated=correlated, charges=values
    )


def _operand(parts: list[Token], lookup: Lookup) -> Operand:
    value = constant(parts)
    found = lookup(parts) if value is None else Operand(value if isinstance(value, list) else [[value]])
    if found is None:
        raise NotNativeError("an argument of SCR_AGG is worked out within the formula")
    return found


def _closed_form(function: WorksheetFunction, given: list[list[Token]], lookup: Lookup) -> str:
    operands, tests = {}, {}
    for argument, parts in zip(function.arguments, [*given, *[[]] * len(function.arguments)], strict=False):
        value = constant(parts) if parts else argument.default
        if isinstance(value, float | int | str) and argument.kind:
            text = literal(argument.kind.read(argument.name, value))
            operands[argument.name] = f"({text})" if text.startswith("-") else text
            continue
        if not parts:
            raise InputError(f"{argument.name} is left out.")
        text, found = _rewritten(parts, lookup), lookup(parts)
        operands[argument.name] = text = text if len(parts) == 1 else f"({text})"
        several = isinstance(value, list) or (found and found.area and not found.area.is_cell)
        tests[argument.name] = all_numbers(text) if several else f"ISNUMBER({text})"
    return native_formula(function, operands, tests)


def _rewritten(parts: list[Token], lookup: Lookup) -> str:
    pieces, index = [], 0
    while index < len(parts):
        name = own_function(parts[index])
        if name is None:
            pieces.append(parts[index].text)
            index += 1
            continue
        given, index = arguments(parts, index)
        if not REGISTER[name].native:
            raise NotNativeError(f"{name} has no closed form")
        if len(given) > len(REGISTER[name].arguments) or (name == "SCR_AGG" and len(given) < 2):
            raise InputError(f"{name} has the wrong number of arguments.")
        if name == "SCR_AGG":
            pieces.append(_aggregation(*(_operand(each, lookup) for each in given)))
        else:
            pieces.append(f"({_closed_form(REGISTER[name], given, lookup)})")
    return "".join(pieces)


def rewritten(parts: list[Token], lookup: Lookup) -> str:
    try:
        text = _rewritten(parts, lookup)
    except InputError as error:
        raise NotNativeError(f"its input is refused: {error}") from None
    if len(text) > LONGEST_FORMULA:
        raise NotNativeError("its native formula would be too long for a cell")
    return text
