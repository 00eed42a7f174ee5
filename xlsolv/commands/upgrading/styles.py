"""Makes the sheets of one workbook fit to stand in another: they take its styles, and carry their own texts."""

import copy

from lxml import etree

from xlsolv.commands.upgrading.parts import child, section
from xlsolv.xlsx.package import Element
from xlsolv.xlsx.workbook import FileWorkbook

_GROUPS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_ORDER = (*_GROUPS, "tableStyles", "colors", "extLst")
_FIRST_OWN_FORMAT = 164


def _key(element: Element) -> object:
    return element.tag, tuple(sorted(element.items())), tuple(map(_key, element))


def _group(styles: Element, name: str) -> Element:
    return section(styles, name, _ORDER[_ORDER.index(name) + 1 :])


def _merge(styles: Element, name: str, entries: list[Element]) -> list[str]:
    """Gives the index of each entry. One that is there already is not added again."""
    group = _group(styles, name)
    known = {_key(each): index for index, each in enumerate(group)}
    for entry in entries:
        if _key(entry) not in known:
            known[_key(entry)] = len(group)
            group.append(copy.deepcopy(entry))
    group.set("count", str(len(group)))
    return [str(known[_key(entry)]) for entry in entries]


def _merge_number_formats(styles: Element, entries: list[Element]) -> dict[str, str]:
    numbers = {}
    for entry in entries:
        group, code = _group(styles, "numFmts"), entry.get("formatCode", "")
        number = next((each.get("numFmtId") for each in group if each.get("formatCode") == code), None)
        if number is None:
            taken = (int(each.get("numFmtId", 0)) + 1 for each in styles.iter("{*}numFmt"))
            number = str(max([_FIRST_OWN_FORMAT, *taken]))
            child(group, "numFmt", numFmtId=number, formatCode=code)
            group.set("count", str(len(group)))
        numbers[entry.get("numFmtId", "")] = number
    return numbers


def _styles_part(book: FileWorkbook) -> str:
    return next(iter(book.package.related(book.part, "styles").values()), "xl/styles.xml")


def acclimatise(guest: FileWorkbook, host: FileWorkbook) -> None:
    theirs, styles = guest.package.xml(_styles_part(guest)), host.package.xml(_styles_part(host))
    entries = {name: theirs.findall(f"{{*}}{name}/*") for name in _GROUPS}
    numbers = _merge_number_formats(styles, entries["numFmts"])
    indices = {name: _merge(styles, f"{name}s", entries[f"{name}s"]) for name in ("font", "fill", "border", "dxf")}
    for entry in entries["cellXfs"]:
        entry.set("numFmtId", numbers.get(number := entry.get("numFmtId", "0"), number))
        entry.set("xfId", "0")
        for name in ("font", "fill", "border"):
            entry.set(f"{name}Id", indices[name][int(entry.get(f"{name}Id", 0))])
    cell_styles = _merge(styles, "cellXfs", entries["cellXfs"])
    host.package.put_xml(_styles_part(host), styles)

    strings = [
        each for part in guest.package.related(guest.part, "sharedStrings").values() for each in guest.package.xml(part)
    ]
    for name, sheet in guest.sheets.items():
        for element in list(sheet.root.iter("{*}c", "{*}row", "{*}col", "{*}cfRule")):
            for key, table in (("s", cell_styles), ("style", cell_styles), ("dxfId", indices["dxf"])):
                if index := element.get(key):
                    element.set(key, table[int(index)])
            if element.get("t") == "s":
                text = copy.deepcopy(strings[int(element[0].text or 0)])
                text.tag = f"{{{etree.QName(text).namespace}}}is"
                element[:] = [text]
                element.set("t", "inlineStr")
        guest.package.put_xml(guest.sheet_parts[name], sheet.root)
