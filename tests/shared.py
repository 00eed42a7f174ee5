"""Published figures, read where they lie: in a folder `shared` beside the project."""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def shared_file(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"The published figures in {path} are not here.")
    return path


def shared_rows(name):
    def typed(text):
        try:
            return float(text)
        except ValueError:
            return text

    with shared_file(name).open(encoding="utf-8", newline="") as file:
        return [{key: typed(text) for key, text in row.items()} for row in csv.DictReader(file)]
