"""Input cells and tables, with their validation."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from xlsolv.books.layout.page import Page
from xlsolv.books.layout.style import INPUT_FILL, INPUT_FORMATS
from xlsolv.books.template import InputTable
from xlsolv.books.workbook import LAST_ROW, Area
from xlsolv.declared import Input
from xlsolv.kinds import Choice, Date, Flag, Kind, Number, Text, as_cell

_HUGE = 1e300


def _style(kind: Kind) -> str:
    if isinstance(kind, Number):
        return INPUT_FORMATS[kind.style]
    return "date" if isinstance(kind, Date) else "words" if isinstance(kind, Text) else "general"


def _rule(kind: Kind, cell: str) -> dict[str, Any]:
    if isinstance(kind, Choice | Flag):
        return {"validate": "list", "source": list(kind.options) if isinstance(kind, Choice) else ["TRUE", "FALSE"]}
    if isinstance(kind, Date):
        return {"validate": "date", "criteria": "between", "minimum": kind.earliest, "maximum": kind.latest}
    if isinstance(kind, Text):
        return {"validate": "length", "criteria": "<=", "value": kind.longest}
    low, high = -_HUGE if kind.low is None else kind.low, _HUGE if kind.high is None else kind.high
    if kind.excluding:
        limits = [f"{cell}>={low:G}", f"{cell}<={high:G}", *(f"{cell}<>{each:G}" for each in kind.excluding)]
        return {"validate": "custom", "value": f"=AND(ISNUMBER({cell}),{','.join(limits)})"}
    return {"validate": "integer" if kind.whole else "decimal", "criteria": "between", "minimum": low, "maximum": high}


def _validate(page: Page, area: Area, declaration: Input) -> None:
    address = area.address.replace("$", "")
    message = {"error_title": declaration.name[:32], "error_message": f"Enter {declaration.kind.wanted}."}
    page.sheet.data_validation(address, _rule(declaration.kind, address.partition(":")[0]) | message)


def input_cell(page: Page, column: int, declaration: Input, span: int = 1) -> None:
    value = as_cell(declaration.read(declaration.default))
    style = _style(declaration.kind)
    area = page.put(page.row, column, value, "input", style, span, declaration.name, align="right", shrink=True)
    _validate(page, area, declaration)


def input_headings(page: Page) -> None:
    page.headings(["Input", "Value", "  Unit", "  Name", "  Source of the default"], texts=5)
    page.put(page.row - 1, 1, "Value", "heading", "general")


def input_lines(page: Page, declarations: Iterable[Input], spans: Sequence[int] = (1, 1, 1, 1, 1)) -> None:
    """Label, value, unit, name and source, each over so many columns."""
    starts = [sum(spans[:index]) for index in range(len(spans))]
    for each in declarations:
        page.put(page.row, 0, each.label, span=spans[0])
        input_cell(page, starts[1], each, spans[1])
        for start, span, text in zip(starts[2:], spans[2:], (each.unit, each.name, each.source), strict=True):
            page.put(page.row, start, text, "aside", span=span)
        page.skip()


def input_table(page: Page, table: InputTable, left: int, spare_rows: int = 0, notes: bool = False) -> None:
    """From the page's current row down to the end of the sheet, for the user to add to."""
    columns, top = list(table.columns.values()), page.row
    page.section(table.title, left, len(columns))
    source = "warning" if "unverified" in table.source else "note"
    page.put(page.row, left, table.source, source, span=len(columns), text_wrap=True, valign="top")
    page.sheet.set_row_pixels(page.row - 1, 36)
    page.skip()
    texts = int(isinstance(columns[0].kind, Text))
    described = [", ".join(filter(None, (each.label, each.unit))) for each in columns]
    if notes:
        described = [
            f"{text}. {each.source}" if each.optional else text for text, each in zip(described, columns, strict=True)
        ]
    page.headings(described, left, texts, role="subheading")
    if not notes:
        page.sheet.set_row_pixels(page.row - 2, 54)
    header = page.row
    page.headings(list(table.columns), left, texts)
    rows = max(len(table.default), 1)
    page.book.name(table.name, page.area(header, left, rows + 1, len(columns)))
    for column, each in enumerate(columns, left):
        style = "fine" if table.name == "mortality" and each.name != "age" else _style(each.kind)
        page.style_column(column, page.book.format("input_below", style))
        values = [getattr(row, each.name) for row in table.default]
        for row, value in enumerate(values + [None] * spare_rows, header + 1):
            page.put(row, column, value, "input", style)
        _validate(page, replace(page.area(header + 1, column), bottom=LAST_ROW), each)
    # Rows that the user adds take on the look of inputs.
    below = replace(page.area(header + 1, left, 1, len(columns)), bottom=LAST_ROW).address.replace("$", "")
    first = page.area(header + 1, left).address.replace("$", "")
    filled = page.book.raw.add_format({"bg_color": INPUT_FILL})
    page.sheet.conditional_format(below, {"type": "formula", "criteria": f'=${first}<>""', "format": filled})
    page.row = top


def tables_side_by_side(page: Page, tables: Sequence[InputTable]) -> None:
    left = 0
    for table in tables:
        input_table(page, table, left, spare_rows=0 if table.default else 5)
        left += len(table.columns) + 1
    page.sheet.freeze_panes(page.row + 3, 0)
    page.sheet.repeat_rows(page.row - 1, page.row + 2)


def widths_side_by_side(tables: Sequence[InputTable], width: float) -> list[float]:
    return [each for table in tables for each in [*[width] * len(table.columns), 2]][:-1]
