"""Other people's files, which may not enter the project. They are read from a folder `shared` beside it.

Figures that may enter are in `tests/published`.
"""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def shared_file(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"This needs a file that is no part of the project: {path}.")
    return path


def shared_rows(name):
    def typed(text):
        try:
            return float(text)
        except ValueError:
            return text

    with shared_file(name).open(encoding="utf-8", newline="") as file:
        return [{key: typed(text) for key, text in row.items()} for row in csv.DictReader(file)]
