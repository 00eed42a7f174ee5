"""From the workbook's inputs to its results. They are live formulas, so a run only confirms them."""

from typing import Any

from xlsolv.books.guarantee.outputs import RESULTS, SYMBOLS
from xlsolv.functions import REGISTER
from xlsolv.inputs.errors import NoOptimumError
from xlsolv.inputs.progress import Progress
from xlsolv.sheets.template import Results, Values


def calculate(values: Values, asked: frozenset[str], progress: Progress) -> Results:
    """A result is None where there is no optimum."""
    given = {symbol: values[name] for symbol, name in SYMBOLS.items()}
    found: dict[str, float | None] = {}
    for name, result in RESULTS.items():
        function = REGISTER[result.function]
        try:
            value: Any = function(*(given.get(each.name, each.default) for each in function.arguments))
            found[name] = value[0][result.part - 1] if result.part else value
        except NoOptimumError:
            found[name] = None
        given["n"] = found["contracts"]
    return Results(found)
