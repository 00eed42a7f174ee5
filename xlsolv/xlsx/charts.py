"""Refreshes the copy of its data that each chart keeps, which previewers draw from."""

from collections.abc import Callable

from lxml import etree

from xlsolv.inputs.cells import Cell
from xlsolv.xlsx.package import Element

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def _shown(value: Cell, numeric: bool) -> str | None:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return value if isinstance(value, str) and value and not numeric else None


def refresh_chart(chart: Element, changed_values: Callable[[str], list[Cell] | None]) -> bool:
    """`changed_values` gives the cells of a reference, or None if they are as they were."""
    refreshed = False
    for source in chart.iter(_CHART + "numRef", _CHART + "strRef"):
        values = changed_values(source.findtext(_CHART + "f") or "")
        if values is None:
            continue
        refreshed = True
        tag = source.tag.removesuffix("Ref") + "Cache"
        number_format = source.findtext(f"{tag}/{_CHART}formatCode")
        for old in source.findall(tag):
            source.remove(old)
        source.insert(1, cache := etree.Element(tag))
        numeric = tag.endswith("numCache")
        if numeric:
            etree.SubElement(cache, _CHART + "formatCode").text = number_format or "General"
        etree.SubElement(cache, _CHART + "ptCount", val=str(len(values)))
        for index, value in enumerate(values):
            if (text := _shown(value, numeric)) is not None:
                etree.SubElement(etree.SubElement(cache, _CHART + "pt", idx=str(index)), _CHART + "v").text = text
    return refreshed
