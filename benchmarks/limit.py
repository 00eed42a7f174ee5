"""The most arithmetic that the processor can do, from a loop of independent fused multiply-adds."""

from benchmarks.measuring import timed
from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import kernel
from xlsolv.numerics.lanes import WIDTH, lane_array, load, store
from xlsolv.numerics.parallel import in_order

_ROUNDS = 100_000_000
OPERATIONS_PER_STEP = 26
"""The multiplications, additions and maxima of one path-month in `unit_linked.month`; a fused pair counts once."""


@kernel
def _spin(values: Floats, factor: float, rounds: int) -> None:
    a, b, c = load(values, (0,)), load(values, (1,)), load(values, (2,))
    d, e, f = load(values, (3,)), load(values, (4,)), load(values, (5,))
    for _ in range(rounds):
        d, e, f = d * factor + factor, e * factor + factor, f * factor + factor
        a, b, c = a * factor + factor, b * factor + factor, c * factor + factor
    store(values, (0,), a + b + c + d + e + f)


def operations_per_second(threads: int) -> float:
    """Each is one instruction's work on one double."""
    tasks = [lambda: _spin(lane_array(6), 0.5, _ROUNDS)] * threads
    return 6 * WIDTH * _ROUNDS * threads / timed(lambda: list(in_order(tasks, threads)), repeats=3).seconds
