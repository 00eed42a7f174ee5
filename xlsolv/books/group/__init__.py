"""The group workbook."""

from xlsolv.books.group import inputs, outputs, reviews
from xlsolv.books.group.calculation import calculate
from xlsolv.books.group.format_1 import FORMAT_1
from xlsolv.books.template import Template
from xlsolv.group.accounts import RATIOS
from xlsolv.group.simulation import BUSINESSES

TEMPLATE = Template(
    kind="group",
    title="Ten-year projection of an insurance group",
    inputs=inputs.INPUTS,
    tables=inputs.TABLES,
    results=outputs.NAMED,
    result_tables=outputs.TABLES,
    analyses=(outputs.ALL_CASES,),
    summary=(
        *(f"{business}_{name}" for business in BUSINESSES for name in (*RATIOS, "breach_probability")),
        *outputs.MEAN_ERRORS,
    ),
    layout="xlsolv.books.group.sheets",
    calculate=calculate,
    reviews=reviews.REVIEWS,
    blank=inputs.BLANK,
    format_1=FORMAT_1,
)
