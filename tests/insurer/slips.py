"""One slip at a time: an input, a table, a column, a row or a cell is blanked, scaled or given the other sign."""

from typing import NamedTuple

from tests.insurer.running import assessed
from xlsolv import InputError
from xlsolv.insurer.reviews import doubts

FACTORS = {"blank": None, "×1000": 1000, "÷1000": 1e-3, "×100": 100, "÷100": 0.01, "×10": 10, "÷10": 0.1, "sign": -1}


class Slip(NamedTuple):
    name: str
    """As the manual names it: an input, "table", "table: a row", "table.column" or "table.column: a cell"."""
    change: str
    company: dict


def _changed(row, columns, factor):
    return row | {name: None if factor is None else row[name] * factor for name in columns if name in row}


def _in_table(name, rows, factor, picked):
    columns = list(dict.fromkeys(key for row in rows for key, cell in row.items() if isinstance(cell, float)))
    amounts = [each for each in columns if each not in ("time", "maturity", "duration")]
    yield name, [] if factor is None else [_changed(row, amounts, factor) for row in rows]
    for column in columns:
        yield f"{name}.{column}", [_changed(row, [column], factor) for row in rows]
    for at in picked:
        before, row, after = rows[:at], rows[at], rows[at + 1 :]
        yield f"{name}: a row", [*before, *([] if factor is None else [_changed(row, amounts, factor)]), *after]
        for column in columns:
            if row.get(column) and amounts != [column]:
                yield f"{name}.{column}: a cell", [*before, _changed(row, [column], factor), *after]


def slips(company, pick=lambda rows: range(len(rows))):
    for change, factor in FACTORS.items():
        for name, value in company.items():
            if isinstance(value, float):
                yield Slip(name, change, _changed(company, [name], factor))
            elif isinstance(value, list):
                for place, rows in _in_table(name, value, factor, pick(value)):
                    yield Slip(place, change, company | {name: rows})


def outcomes(company, pick=lambda rows: range(len(rows))):
    """Each slip with "refused", "small", "checked" or "unseen", and how far it moves the ratio."""
    right = assessed(company)
    for slip in slips(company, pick):
        try:
            found = assessed(slip.company)
        except InputError:
            yield slip, "refused", None
            continue
        moved = found.eligible() / found.scr - right.eligible() / right.scr
        yield slip, "small" if abs(moved) <= 0.1 else "checked" if any(doubts(found).values()) else "unseen", moved
