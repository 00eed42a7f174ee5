"""A workbook's cells and names as they stood when first asked for, fetched a sheet at a time."""

from xlsolv.books.workbook import Area, Workbook
from xlsolv.cells import Cell, Grid
from xlsolv.errors import InputError


class Contents:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._sheets: dict[str, Grid] = {}
        self.names = book.names()

    def area(self, name: str) -> Area:
        if name not in self.names:
            raise InputError(
                f"The workbook has lost the defined name {name}. Undo the change, define the name again, "
                "or copy your inputs into a new workbook."
            )
        area = Area.referred_to(self.names[name])
        if area is None:
            raise InputError(
                f"The name {name} refers to {self.names[name]}, which is not a range of this workbook; its cells "
                "may have been deleted. Undo that, or point the name at the right cells."
            )
        return area

    def single(self, name: str) -> Area:
        area = self.area(name)
        if not area.is_cell:
            raise InputError(f"The name {name} covers {area}; point it at a single cell.")
        return area

    def sheet(self, sheet: str) -> Grid:
        if sheet not in self._sheets:
            self._sheets[sheet] = self._book.read(Area(sheet, 1, 1, *self._book.last_cell(sheet)))
        return self._sheets[sheet]

    def values(self, area: Area) -> Grid:
        rows, width = self.sheet(area.sheet)[area.top - 1 : area.bottom], len(area.columns)
        cut = [row[area.left - 1 : area.right] for row in rows] + [[]] * (len(area.rows) - len(rows))
        return [row + [None] * (width - len(row)) for row in cut]

    def value(self, name: str) -> Cell:
        return self.values(self.single(name))[0][0]
