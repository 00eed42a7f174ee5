"""The guarantee workbook. Its results and its checks are live formulas, so a run only confirms them."""

from xlsolv.books.guarantee import blank, inputs, outputs, reviews
from xlsolv.books.guarantee.calculation import calculate
from xlsolv.books.guarantee.format_1 import FORMAT_1
from xlsolv.sheets.template import Template

TEMPLATE = Template(
    kind="guarantee",
    title="The best guaranteed return",
    inputs=inputs.INPUTS,
    results={name: each.column for name, each in outputs.RESULTS.items()},
    summary=tuple(outputs.RESULTS),
    layout="xlsolv.books.guarantee.sheets",
    calculate=calculate,
    recorded=False,
    reviews=(reviews.RATES,),
    blank=blank.BLANK,
    format_1=FORMAT_1,
)
