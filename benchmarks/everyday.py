"""What a user waits for: the command line around the engine, the SCR as a formula, and the accuracy of few paths."""

import statistics
import tempfile
from pathlib import Path

import xlsolv
from benchmarks.measuring import machine, timed, timed_command
from workbooks.goal_seek import POINTS
from xlsolv import udfs
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value

SINGLE = {"premium_type": "single", "premium": 100_000, "variable_charge": 0}
REGULAR = {"premium_type": "regular", "premium": 305, "variable_charge": 0.0015}
CASES = {
    "Single premium": SINGLE,
    "Regular premium": REGULAR,
    "Regular, dynamic lapses": REGULAR | {"dynamic_lapses": True},
    "Regular, premiums guaranteed": REGULAR | {"maturity_guarantee": 360 * 305},
}
SEEDS = 100


def accuracy(name: str, changes: dict[str, object]) -> None:
    case = Case().changed(paths=2000, **changes)
    long = value(case.changed(paths=2_000_000, seed=SEEDS, control_variate=False))
    plain, runs = (
        [value(case.changed(seed=seed, control_variate=on)) for seed in range(SEEDS)] for on in (False, True)
    )
    scatter = [statistics.stdev(each.scr for each in found) / long.scr for found in (plain, runs)]
    reported = statistics.fmean(each.scr_standard_error for each in runs) / long.scr
    bias = statistics.fmean(each.scr for each in runs) / long.scr - 1
    noise = (scatter[1] ** 2 / SEEDS + (long.scr_standard_error / long.scr) ** 2) ** 0.5
    print(f"| {name} | {scatter[0]:.3%} | {scatter[1]:.3%} | {reported:.3%} | {bias:+.3%} ± {noise:.3%} |", flush=True)


def formula(name: str, changes: dict[str, object]) -> None:
    seeds = iter(range(3))
    timing = timed(lambda: udfs.SCR_UNIT_LINKED(POINTS, [*map(list, changes.items()), ["seed", next(seeds)]]), 3)
    print(f"SCR_UNIT_LINKED, {name}: {timing.seconds:.2f} s", flush=True)


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        book = xlsolv.new("unit-linked", Path(folder, "book.xlsm"))
        print(f"xlsolv run: {timed_command('run', book, repeats=5):.2f} s")
        print(f"On 100 paths: {timed_command('run', book, '--set', 'paths=100', repeats=5):.2f} s", flush=True)
    for measure in (formula, accuracy):
        for each in CASES.items():
            measure(*each)
