"""The square-root formula, and the allocation of its result back to the risks."""

import math
from collections.abc import Sequence
from typing import TypeAlias

from xlsolv.inputs.errors import InputError

Matrix: TypeAlias = Sequence[Sequence[float]]
_ROUNDING = 1e-10


def check_correlations(matrix: Matrix, name: str = "correlation") -> None:
    """Refuses a square matrix that is not a correlation matrix. A singular one is fine."""
    import numpy as np  # Not at the top: worksheet functions should answer before NumPy has loaded.

    for row, values in enumerate(matrix):
        if abs(values[row] - 1) > _ROUNDING:
            raise InputError(
                f"{name} has {values[row]:g} in row {row + 1}, column {row + 1}; "
                "a correlation matrix has 1 all along its diagonal."
            )
        for column in range(row):
            if abs(values[column] - matrix[column][row]) > _ROUNDING:
                raise InputError(
                    f"{name} has {values[column]:g} in row {row + 1}, column {column + 1} but "
                    f"{matrix[column][row]:g} in row {column + 1}, column {row + 1}; make it symmetric."
                )
    smallest = np.linalg.eigvalsh(np.array(matrix, dtype=float))[0]
    if smallest < -_ROUNDING:
        raise InputError(
            f"{name} is not positive semi-definite (its smallest eigenvalue is {smallest:.4g}), so no risks "
            "can have these correlations; check them for a slip."
        )


def _correlated(charges: Sequence[float], matrix: Matrix) -> list[float]:
    return [math.fsum(rho * charge for rho, charge in zip(row, charges, strict=True)) for row in matrix]


def aggregate(charges: Sequence[float], matrix: Matrix) -> float:
    """√(Σ ρᵢⱼ·cᵢ·cⱼ).

    >>> aggregate([3, 4], [[1, 0], [0, 1]])
    5.0
    """
    square = math.fsum(a * b for a, b in zip(charges, _correlated(charges, matrix), strict=True))
    return math.sqrt(max(square, 0.0))  # Rounding can take a singular matrix's zero just below it.


def euler_factors(charges: Sequence[float], matrix: Matrix) -> list[float]:
    """The aggregate's derivative by each charge. Times the charges, they add up to the aggregate.

    An aggregate of zero has no derivative and nothing to allocate: its factors are zero.

    >>> euler_factors([3, 4], [[1, 0], [0, 1]])
    [0.6, 0.8]
    """
    total = aggregate(charges, matrix)
    return [each / total if total else 0.0 for each in _correlated(charges, matrix)]


def two_level_factors(modules: Sequence[tuple[Sequence[float], Matrix]], between: Matrix) -> list[float]:
    """Euler factors of every module's charges, in turn, when the modules' aggregates are aggregated again."""
    outer = euler_factors([aggregate(*module) for module in modules], between)
    return [factor * inner for module, factor in zip(modules, outer, strict=True) for inner in euler_factors(*module)]
