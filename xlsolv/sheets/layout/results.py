"""The tables that a run fills in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlsolv.sheets.layout.page import Formula, Page, live
from xlsolv.sheets.template import ResultTable
from xlsolv.sheets.workbook import Area

_MOST_ROWS_FORMATTED = 40


@dataclass(frozen=True)
class Placed:
    """Where a result table stands, for the formulas and charts that read it."""

    table: ResultTable
    area: Area

    def column(self, heading: str) -> Area:
        left = self.area.left + [each.heading for each in self.table.columns].index(heading)
        return Area(self.area.sheet, self.area.top + 1, left, self.area.bottom, left)

    def cell(self, label: str, heading: str) -> Area:
        column = self.column(heading)
        return Area.cell(column.sheet, column.top + self.table.rows.index(label), column.left)


def placed(page: Page, table: ResultTable) -> Placed:
    return Placed(table, page.book.areas[table.name])


def result_table(page: Page, table: ResultTable, left: int = 0, row_styles: Mapping[str, str] | None = None) -> Placed:
    header, rows = page.row, len(table.rows) or table.room
    texts = sum(1 for column in table.columns[:1] if column.style == "text")
    page.headings([column.heading for column in table.columns], left, texts)
    open_ended = not table.rows and (rows == 1 or rows > _MOST_ROWS_FORMATTED)
    for index, column in enumerate(table.columns):
        if open_ended:
            page.style_column(left + index, page.book.format("engine_below", column.style))
            continue
        for row, label in enumerate(table.rows or [""] * rows, header + 1):
            if index == 0 and label:
                page.put(row, left, label)
            else:
                style = (row_styles or {}).get(label, column.style)
                page.put(row, left + index, None, "engine" if label else "engine_below", style)
    if open_ended:
        page.sheet.repeat_rows(header - 1)
    page.book.name(table.name, page.area(header, left, rows + 1, len(table.columns)))
    page.skip(rows)
    return placed(page, table)


def tiles(page: Page, names: Sequence[str], spans: Sequence[int] | None = None) -> None:
    """Named results in large type, side by side."""
    template, column = page.book.template, 0
    for name, span in zip(names, spans or [1] * len(names), strict=True):
        label = template.results[name].heading.partition(":")[0]  # There is no room for its explanation.
        page.put(page.row, column, label, "tile_label", span=span)
        figure = Formula(name) if template.recorded else live(name)
        page.put(page.row + 1, column, figure, "tile", template.results[name].style, span=span)
        column += span
    page.sheet.set_row_pixels(page.row, 34)
    page.skip(3)
