"""The standard-formula workbook."""

from xlsolv.books.standard_formula import blank, inputs, outputs, reviews
from xlsolv.books.standard_formula.calculation import calculate
from xlsolv.books.standard_formula.format_1 import FORMAT_1
from xlsolv.sheets.template import Template

TEMPLATE = Template(
    kind="standard-formula",
    title="The standard formula",
    inputs=inputs.INPUTS,
    tables=inputs.TABLES,
    results=outputs.NAMED,
    result_tables=outputs.TABLES,
    summary=(
        *(f"gross_{each}" for each in outputs.MODULES),
        *(each for each in outputs.HEADLINES if each != "net_bscr"),
    ),
    layout="xlsolv.books.standard_formula.sheets",
    calculate=calculate,
    reviews=reviews.REVIEWS,
    blank=blank.BLANK,
    unused=blank.unused,
    still_needed=blank.still_needed,
    commonplace=blank.COMMONPLACE,
    format_1=FORMAT_1,
)
