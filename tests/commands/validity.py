"""What Excel demands of a package, checked without the code under test."""

import posixpath
import re

from lxml import etree
from pyopenvba import ExcelFile

from tests.editing import parts

_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_SHEET_ORDER = (
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges scenarios "
    "autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr conditionalFormatting "
    "dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks drawing "
    "legacyDrawing legacyDrawingHF picture AlternateContent tableParts extLst"
)


def _unique(items):
    items = list(items)
    assert len(items) == len(set(items)), items
    return items


def _relations(held, part):
    folder, name = posixpath.split(part)
    found = etree.fromstring(held.get(posixpath.join(folder, "_rels", f"{name}.rels"), b"<none/>"))
    _unique(each.get("Id") for each in found)
    return {
        each.get("Id"): None
        if each.get("TargetMode") == "External"
        else posixpath.normpath(posixpath.join(folder, each.get("Target"))).lstrip("/")
        for each in found
    }


def _check_sheet(root, styles, strings):
    order = [_SHEET_ORDER.split().index(etree.QName(each).localname) for each in root]
    assert order == sorted(order)
    rows = _unique(int(row.get("r")) for row in root.iterfind("{*}sheetData/{*}row"))
    assert rows == sorted(rows)
    for row in root.iterfind("{*}sheetData/{*}row"):
        cells = _unique(re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r")).groups() for cell in row)
        assert cells == sorted(cells, key=lambda each: (len(each[0]), each[0]))
        assert {number for _, number in cells} <= {row.get("r")}
    edges = [(int(each.get("min")), int(each.get("max"))) for each in root.iterfind("{*}cols/{*}col")]
    assert all(edges[at][1] < edges[at + 1][0] for at in range(len(edges) - 1))
    for each in root.iter("{*}c", "{*}col", "{*}cfRule"):
        assert int(each.get("s") or each.get("style") or 0) < len(styles.find("{*}cellXfs"))
        assert each.get("dxfId") is None or int(each.get("dxfId")) < len(styles.find("{*}dxfs"))
        assert each.get("t") != "s" or int(each.findtext("{*}v")) < strings
    masters = {each.get("si") for each in root.iter("{*}f") if each.get("ref")}
    assert all(each.get("si") in masters for each in root.iter("{*}f") if each.get("t") == "shared")
    for each in root.iter("{*}mergeCells", "{*}dataValidations", "{*}tableParts", "{*}hyperlinks"):
        assert len(each) and int(each.get("count", len(each))) == len(each)


def check_package(path):
    held = parts(path)
    _unique(name.casefold() for name in held)
    types = etree.fromstring(held["[Content_Types].xml"])
    overrides = _unique(each.get("PartName")[1:] for each in types if each.get("PartName"))
    assert set(overrides) <= held.keys()
    assert b"macroEnabled.main" in held["[Content_Types].xml"]
    for name, data in held.items():
        endings = {each.get("Extension") for each in types} - ({"xml"} if name.startswith("xl/") else set())
        assert name in overrides or name.rpartition(".")[2] in endings, name
        related = _relations(held, name)
        assert set(related.values()) - {None} <= held.keys(), name
        if name.endswith(".xml"):
            assert {each.get(_ID) for each in etree.fromstring(data).iter()} - {None} <= related.keys(), name

    book, styles = etree.fromstring(held["xl/workbook.xml"]), etree.fromstring(held["xl/styles.xml"])
    formats = _unique(each.get("numFmtId") for each in styles.iterfind("{*}numFmts/*"))
    for style in styles.find("{*}cellXfs"):
        assert int(style.get("numFmtId")) < 164 or style.get("numFmtId") in formats
        assert all(int(style.get(f"{k}Id")) < len(styles.find(f"{{*}}{k}s")) for k in ("font", "fill", "border"))
    entries = book.findall("{*}sheets/{*}sheet")
    sheets = _unique(each.get("name").casefold() for each in entries)
    assert max(map(len, sheets)) <= 31
    _unique(each.get("sheetId") for each in entries)
    names = book.findall("{*}definedNames/*")
    _unique((each.get("name").casefold(), each.get("localSheetId")) for each in names)
    for each in names:
        if each.get("name").startswith("_xlnm."):
            assert sheets[int(each.get("localSheetId"))] in each.text.casefold()
    roots = [etree.fromstring(held[_relations(held, "xl/workbook.xml")[each.get(_ID)]]) for each in entries]
    assert sum(view.get("tabSelected") in ("1", "true") for root in roots for view in root.iter("{*}sheetView")) == 1
    worksheets = [root for root in roots if root.tag.endswith("}worksheet")]
    for root in worksheets:
        _check_sheet(root, styles, len(etree.fromstring(held.get("xl/sharedStrings.xml", b"<none/>"))))
    with ExcelFile(path) as file:
        modules = _unique(root.find("{*}sheetPr").get("codeName") for root in worksheets)
        assert set(file.vba_modules()) == {"ThisWorkbook", "XlsolvButtons", *modules}
        assert "XlsolvStart" in file.vba_modules()["XlsolvButtons"]
