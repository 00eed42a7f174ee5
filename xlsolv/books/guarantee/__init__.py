"""The guarantee workbook. Its results are live worksheet functions, so a run only checks them."""

from collections.abc import Mapping
from typing import Any

from xlsolv.books.guarantee import results
from xlsolv.books.template import Results, Template, identification
from xlsolv.declared import Input, inputs_of
from xlsolv.guarantee.inputs import Business
from xlsolv.kinds import Choice
from xlsolv.progress import Progress

_FIGURE_INPUTS = Input(
    "figure_inputs", "The figures show", Choice(("paper", "mine")), "paper", "", "Each paper's inputs, or these"
)


def _calculate(values: Mapping[str, Any], asked: frozenset[str], progress: Progress) -> Results:
    return Results(results.calculate(values))


TEMPLATE = Template(
    kind="guarantee",
    title="The best guaranteed return",
    inputs=(*identification("Example Life (Szüle)", "2015-07-31"), *inputs_of(Business).values(), _FIGURE_INPUTS),
    results={name: each.column for name, each in results.RESULTS.items()},
    summary=tuple(results.RESULTS),
    layout="xlsolv.books.guarantee.sheets",
    calculate=_calculate,
    recorded=False,
)
