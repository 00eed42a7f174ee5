"""The most arithmetic that one core can do, from a loop of independent fused multiply-adds."""

from benchmarks.measuring import timed
from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import kernel
from xlsolv.numerics.lanes import WIDTH, lane_array, load, store

_ROUNDS = 100_000_000


@kernel
def _spin(values: Floats, factor: float, rounds: int) -> None:
    a, b, c = load(values, (0,)), load(values, (1,)), load(values, (2,))
    for _ in range(rounds):
        a, b, c = a * factor + factor, b * factor + factor, c * factor + factor
    store(values, (0,), a + b + c)


def operations_per_second() -> float:
    """Each is one instruction's work on one double."""
    return 3 * WIDTH * _ROUNDS / timed(lambda: _spin(lane_array(3), 0.5, _ROUNDS), repeats=3).cpu_seconds
