"""The standard-formula workbook."""

from xlsolv.books.standard_formula import inputs, outputs
from xlsolv.books.standard_formula.calculation import calculate
from xlsolv.books.template import Template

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
)
