"""A workbook that calls every worksheet function beside its expected value, to prove an installation."""

from xlsolv.books.self_test.calculation import calculate
from xlsolv.sheets.template import Template

TEMPLATE = Template(
    kind="self-test",
    title="Self-test",
    inputs=(),
    results={},
    summary=(),
    layout="xlsolv.books.self_test.sheets",
    calculate=calculate,
    recorded=False,
    stores_values=False,
)
