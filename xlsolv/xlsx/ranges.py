"""Which uses of a range IronCalc can be trusted with.

Given a range where it expects one value, some of its functions return a wrong answer and no error:
ISNUMBER(A1:A9) is FALSE. So a range may only reach the functions listed here.
"""

from xlsolv.xlsx.add_in import AddIn
from xlsolv.xlsx.formula_text import Token

_ANYWHERE = {
    "AND",
    "AVERAGE",
    "CHOOSECOLS",
    "CHOOSEROWS",
    "COLUMNS",
    "CONCAT",
    "CORREL",
    "COUNT",
    "COUNTA",
    "COUNTBLANK",
    "IRR",
    "MAX",
    "MDETERM",
    "MEDIAN",
    "MIN",
    "MINVERSE",
    "MMULT",
    "NPV",
    "OR",
    "PRODUCT",
    "ROWS",
    "STDEV",
    "STDEV.P",
    "STDEV.S",
    "SUM",
    "SUMPRODUCT",
    "SUMSQ",
    "TEXTJOIN",
    "VAR",
    "VAR.P",
    "VAR.S",
}
_AT = {
    **dict.fromkeys(("INDEX", "COUNTIF", "LARGE", "SMALL", "PERCENTILE", "OFFSET"), (0,)),
    **dict.fromkeys(("MATCH", "VLOOKUP", "HLOOKUP", "XMATCH"), (1,)),
    **dict.fromkeys(("LOOKUP", "XLOOKUP"), (1, 2)),
    **dict.fromkeys(("SUMIF", "AVERAGEIF"), (0, 2)),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), (0, *range(1, 255, 2))),
    "COUNTIFS": tuple(range(0, 255, 2)),
}
_CELL_BY_CELL = frozenset({"", "ABS", "CHOOSE", "EXP", "IF", "IFERROR", "SQRT", "TRANSPOSE"})
_OURS = "SUM"


def takes_ranges_soundly(parts: list[Token], add_in: AddIn) -> bool:
    enclosing: list[tuple[str, int]] = []
    for part in parts:
        if part.kind == "function" or part.text == "(":
            name = part.value.upper().rpartition("_XLFN.")[2] if part.kind == "function" else ""
            enclosing.append((_OURS if add_in.called_by(part) else name, 0))
        elif enclosing and part.text in (")", ","):
            name, position = enclosing.pop()
            enclosing += [(name, position + 1)] * (part.text == ",")
        elif part.kind == "array" or (part.kind == "area" and ":" in part.value):
            name, position = next((each for each in reversed(enclosing) if each[0] not in _CELL_BY_CELL), (_OURS, 0))
            if name not in _ANYWHERE and position not in _AT.get(name, ()):
                return False
    return True
