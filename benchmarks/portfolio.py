"""Time and memory as model points and paths grow: python -m benchmarks.portfolio [POINTSxPATHS]..."""

import subprocess
import sys

from benchmarks.measuring import machine, peak_megabytes, timed
from workbooks.examples import synthetic_points
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import Assumptions, ModelPoint
from xlsolv.unit_linked.valuation import value


def measure(points: int, paths: int) -> None:
    value(Case().changed(paths=4))
    case = Case(Assumptions(paths=paths), [ModelPoint(**row) for row in synthetic_points(points)])
    timing = timed(lambda: value(case))
    steps = 18 * paths * sum(point.months_left for point in case.model_points)
    each = f"{1e9 * timing.seconds / steps:.2f} ns a path-month"
    print(f"{points:,} model points x {paths:,} paths: {timing.seconds:.1f} s, {each}, {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    sizes = sys.argv[1:] or ["1000x1000", "1000x10000", "10000x1000"]
    if len(sizes) == 1:
        measure(*map(int, sizes[0].split("x")))
    else:
        print(machine(), flush=True)
        for size in sizes:  # Each in a process of its own, for the sake of the peak memory.
            subprocess.run([sys.executable, "-m", "benchmarks.portfolio", size], check=True)
