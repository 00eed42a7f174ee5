"""A standard-formula workbook with a long list of assets: python -m benchmarks.assets [ASSETS]..."""

import csv
import sys
import tempfile
from pathlib import Path

import xlsolv
from benchmarks.measuring import machine, peak_megabytes, timed_command
from workbooks.examples import synthetic_assets

if __name__ == "__main__":
    print(machine())
    for count in map(int, sys.argv[1:] or ["5000", "50000"]):
        with tempfile.TemporaryDirectory() as folder:
            book, file = xlsolv.new("standard-formula", Path(folder, "a.xlsm")), Path(folder, "assets.csv")
            rows = list(synthetic_assets(count, 1.08e9))
            with file.open("w", newline="") as opened:
                csv.writer(opened).writerows([rows[0].keys(), *(row.values() for row in rows)])
            first, again = timed_command("run", book, f"--table=assets={file}"), timed_command("run", book)
        print(
            f"{count:,} assets: {first:.1f} s with the import, {again:.1f} s again, "
            f"{peak_megabytes(children=True):.0f} MB"
        )
