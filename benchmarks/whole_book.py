"""A book of single policies: python -m benchmarks.whole_book [PART] [POLICIES] [REGIME]

workbook   from a CSV file to the saved results, to 0.05%
engine     the same from Python
million    the same on a local Dask cluster
tolerance  beside a run that is told the paths which the tolerance took
cancel     the longest waits between two chances to cancel
"""

import contextlib
import csv
import itertools
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import xlsolv
from benchmarks.measuring import machine, measured_command, peak_megabytes, timed
from benchmarks.sampling import book, policies
from xlsolv.commands.cluster import cluster
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import Valuation, value

TOLERANCE = 0.0005


@contextlib.contextmanager
def files(count: int) -> Iterator[tuple[Path, Path]]:
    with tempfile.TemporaryDirectory() as folder:
        path, table = xlsolv.new("unit-linked", Path(folder, "book.xlsm")), Path(folder, "policies.csv")
        with table.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(next(policies(1))))
            writer.writeheader()
            writer.writerows(policies(count))
        yield path, table


def workbook(count: int, regime: str) -> None:
    with files(count) as (path, table):
        given = ("--set", f"tolerance={TOLERANCE}", "--set", f"regime={regime}", "--table", f"model_points={table}")
        print(f"{count:,} policies under {regime}: {measured_command('run', path, *given)}")


def cancel(count: int, regime: str) -> None:
    heard = []

    def hear(stage: str, _: float) -> None:
        heard.append((time.monotonic(), stage))

    with files(count) as (path, table), warnings.catch_warnings(action="ignore"):
        xlsolv.run(path, set={"tolerance": TOLERANCE, "regime": regime}, tables={"model_points": table}, progress=hear)
    longest: dict[str, float] = {}
    for (before, _), (after, stage) in itertools.pairwise(heard):
        longest[stage] = max(longest.get(stage, 0.0), after - before)
    print(", ".join(f"{stage} {seconds:.1f} s" for stage, seconds in longest.items()))


def with_errors(case: Case) -> Valuation:
    found = value(case)
    assert found.relative_error <= TOLERANCE
    return found


def tolerance(count: int, regime: str) -> None:
    for size in (1, 10, 100, 1000, 3000, 10_000, count):
        case = book(size, regime=regime, tolerance=TOLERANCE)
        asked = timed(lambda case=case: with_errors(case), repeats=3)
        told = timed(lambda asked=asked: with_errors(asked.result.case), repeats=3)
        paths = told.result.case.assumptions.paths
        print(f"{size:,} policies, {paths:,} paths: {asked.seconds:.2f} s and {told.seconds:.2f} s", flush=True)


def engine(count: int, regime: str) -> None:
    value(book(20, paths=16))
    made = timed(lambda: book(count, regime=regime, tolerance=TOLERANCE))
    today = timed(lambda: value(made.result))
    found, later = today.result, timed(lambda: today.result.risk_margin)
    print(f"{count:,} policies under {regime}, made in {made.seconds:.0f} s, on {found.case.assumptions.paths:,} paths")
    print(f"  {today.seconds:.1f} s, and {later.seconds:.1f} s for the risk margin; {peak_megabytes():.0f} MB")
    for name in ("scr", "pvfp", "risk_margin"):
        print(f"  Error of {name}: {getattr(found, f'{name}_standard_error') / (getattr(found, name) or 1):.4%}")


def million(count: int, regime: str) -> None:
    from distributed import LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings) as local, cluster(local.scheduler_address):
        engine(count, regime)
    print(f"Each worker: {peak_megabytes(children=True):.0f} MB at most")


if __name__ == "__main__":
    part, count, regime = [*sys.argv[1:], *["workbook", "", "qis4"][len(sys.argv) - 1 :]]
    print(machine(), flush=True)
    run = {"workbook": workbook, "engine": engine, "million": million, "tolerance": tolerance, "cancel": cancel}[part]
    run(int(count or (1_000_000 if run is million else 100_000)), regime)
