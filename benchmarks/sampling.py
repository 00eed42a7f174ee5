"""The scatter over seeds beside the reported errors, and any bias: python -m benchmarks.sampling [guarantees|book]"""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.everyday import REGULAR
from benchmarks.measuring import machine
from workbooks.examples import synthetic_points
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import Assumptions, ModelPoint
from xlsolv.unit_linked.valuation import value

GUARANTEES = {
    "Single premium, guaranteed at maturity": {"maturity_guarantee": 100_000},
    "Regular premiums, guaranteed at maturity": REGULAR | {"maturity_guarantee": 360 * 305},
    "Single premium, returned on death, from age 50": {"age": 50},
    "Regular premiums, all returned on death, from age 50": REGULAR | {"age": 50},
    "Single premium, one and a half times on death, from age 50": {"age": 50, "death_sum": 150_000},
    "The same, and guaranteed at maturity": {"age": 50, "death_sum": 150_000, "maturity_guarantee": 100_000},
}
SEEDS = 100


def policies(count: int) -> Iterator[dict[str, object]]:
    """Single policies in force. A third have their premiums guaranteed at maturity."""
    for number, row in enumerate(synthetic_points(count)):
        years = row["premium_term"] or row["term"]
        paid = row["premium"] * (1 if row["premium_type"] == "single" else years * (row["premium_frequency"] or 12))
        yield row | {"policies": 1, "maturity_guarantee": None if number % 3 else paid, "can_be_paid_up": False}


def book(count: int, **given: object) -> Case:
    return Case(Assumptions(**given), [ModelPoint(**row) for row in policies(count)])


def scatter(name: str, case: Case, figures: tuple[str, ...]) -> dict[str, tuple[float, float]]:
    runs, found = [value(case.changed(seed=seed)) for seed in range(SEEDS)], {}
    for figure in figures:
        values = np.array([getattr(run, figure) for run in runs])
        reported = math.sqrt(np.mean([getattr(run, f"{figure}_standard_error") ** 2 for run in runs]))
        found[figure] = values.mean(), values.std(ddof=1) / math.sqrt(SEEDS)
        spread = values.std(ddof=1)
        print(f"{name}, {figure}: {spread / abs(values.mean()):.3%}, {spread / reported:.2f} times the reported error")
    return found


def guarantees() -> None:
    for name, changes in GUARANTEES.items():
        case = Case().changed(paths=16_384, **changes)
        scatter(name, case, ("scr",))
        plain = value(case.changed(sampling="plain"))
        print(f"  Plain sampling: {plain.scr_standard_error / plain.scr:.3%}", flush=True)


def few_paths() -> None:
    """Each model point's stresses are judged on its own few paths, which can only overstate the charges."""
    case = book(600, regime="sii", paths=32)
    many = value(case.changed(paths=2048, seed=SEEDS))
    for figure, (mean, error) in scatter("600 policies, 32 paths", case, ("scr", "pvfp", "risk_margin")).items():
        right, its_error = getattr(many, figure), getattr(many, f"{figure}_standard_error")
        print(f"  {figure} against 2,048 paths: {mean / right - 1:+.3%} ± {math.hypot(error, its_error) / right:.3%}")
    backwards = value(replace(case, model_points=case.model_points[::-1]))
    print(f"  In reverse order: {(backwards.scr - many.scr) / backwards.scr_standard_error:+.1f} standard errors")


if __name__ == "__main__":
    print(machine())
    for part in sys.argv[1:] or ("guarantees", "book"):
        {"guarantees": guarantees, "book": few_paths}[part]()
