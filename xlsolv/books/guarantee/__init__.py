"""The guarantee workbook. Its results and its checks are live formulas, so a run only confirms them."""

from xlsolv.books.guarantee import inputs, results
from xlsolv.books.guarantee.format_1 import FORMAT_1
from xlsolv.books.template import Results, Template, Values
from xlsolv.progress import Progress


def _calculate(values: Values, asked: frozenset[str], progress: Progress) -> Results:
    return Results(results.calculate(values))


TEMPLATE = Template(
    kind="guarantee",
    title="The best guaranteed return",
    inputs=inputs.INPUTS,
    results={name: each.column for name, each in results.RESULTS.items()},
    summary=tuple(results.RESULTS),
    layout="xlsolv.books.guarantee.sheets",
    calculate=_calculate,
    recorded=False,
    reviews=(inputs.RATES,),
    blank=inputs.BLANK,
    format_1=FORMAT_1,
)
