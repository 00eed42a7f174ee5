"""An example of the stochastic SCR as a formula, ready for Goal Seek."""

import datetime
import io

import xlsxwriter

from xlsolv import udfs
from xlsolv.sheets.layout.style import cell_format

POINTS = [
    ["id", "policies", "sex", "age", "term", "premium_type", "premium", "variable_charge"],
    ["Savings plan", 10_000, "male", 30, 30, "regular", 305, 0.0002],
]
ASSUMPTIONS = [["regime", "sii"], ["fund_volatility", 0.2], ["fixed_expense", 4], ["paths", 4096]]
RESULTS = {"pvfp": "PVFP", "risk_margin": "Risk margin", "scr": "SCR", "scr_se": "Its standard error"}
_STEPS = (
    "Change any input, and the results follow. They need the xlsolv add-in.",
    "To find the charge that gives a solvency ratio of 120%, use Goal Seek: set ratio to 1.2 by changing charge.",
    "A fixed number of paths makes the SCR a smooth function of the inputs, which Goal Seek needs.",
)


def workbook() -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"title": "The SCR as a formula", "created": datetime.datetime(2026, 1, 1)})
        sheet = book.add_worksheet("Pricing")
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 1)
        sheet.set_column(0, 0, 2)
        sheet.set_column(1, 1, 20)
        sheet.set_column(2, 8, 15)

        def look(role: str, style: str = "text", **extra: object) -> object:
            return book.add_format(cell_format(role, style, extra))

        sheet.write("B1", "The SCR as a formula", look("title"))
        sheet.write_column("B2", _STEPS, look("subtitle"))
        for top, role, rows in ((6, "heading", POINTS[:1]), (7, "input", POINTS[1:]), (10, "input", ASSUMPTIONS)):
            for row, values in enumerate(rows, top - 1):
                sheet.write(row, 1, values[0], look("label" if rows is ASSUMPTIONS else role))
                sheet.write_row(row, 2, values[1:], look(role, "general"))
        sheet.write("I7", POINTS[1][-1], look("input", "fine_rate"))
        for row, heading in ((9, "Assumption"), (15, "Result")):
            sheet.write(f"B{row}", heading, look("heading"))
            sheet.write(f"C{row}", "Value", look("heading", "general"))
        for row, (name, label) in enumerate(RESULTS.items(), 16):
            formula = {"pvfp": "PVFP_UNIT_LINKED(points,assumptions)", "scr": "SCR_UNIT_LINKED(points,assumptions)"}
            value = udfs.SCR_UNIT_LINKED(POINTS, ASSUMPTIONS, name)
            sheet.write(f"B{row}", label, look("label"))
            text = formula.get(name, f'SCR_UNIT_LINKED(points,assumptions,"{name}")')
            sheet.write_formula(f"C{row}", f"={text}", look("formula", "money"), value)
        ratio = udfs.SCR_UNIT_LINKED(POINTS, ASSUMPTIONS, "solvency_ratio")
        sheet.write("B20", "Solvency ratio", look("total"))
        sheet.write_formula("C20", "=(C16-C17)/C18", look("total", "percent"), ratio)
        places = {"points": "$B$6:$I$7", "assumptions": "$B$10:$C$13", "charge": "$I$7", "ratio": "$C$20"}
        for name, address in places.items():
            book.define_name(name, f"=Pricing!{address}")
    return buffer.getvalue()
