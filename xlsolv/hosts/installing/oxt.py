"""Builds xlsolv.oxt."""

import io
import json
import zipfile
from importlib import resources
from xml.sax.saxutils import escape

from xlsolv.commands import menu
from xlsolv.functions import REGISTER
from xlsolv.functions.reference import WHY_ARGUMENT, WHY_NAME, WHY_SUMMARY
from xlsolv.version import __version__

IDENTIFIER = "org.xlsolv"
_NAMED_GROUPS = ("New workbook", "Example", "Import")
"""A menu has no headings, and these buttons need theirs."""
_MEDIA_TYPES = {
    "xlsolv.idl": "uno-typelibrary;type=RDB",
    "component.py": "uno-component;type=Python",
    "Addons.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
}
_DESCRIPTION = f"""<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/><version value="{__version__}"/>
<display-name><name lang="en">xlsolv</name></display-name></description>"""


def _interfaces() -> str:
    """LibreOffice reads this source text as a type library, so no SDK is needed."""
    document = "[in] com::sun::star::beans::XPropertySet document"
    methods = [
        f"sequence< sequence< any > > {name}({document}"
        + "".join(f", [in] any argument{index}" for index in range(len(function.arguments)))
        + ");"
        for name, function in REGISTER.items()
    ]
    methods.append(f"string {WHY_NAME}({document}, [in] com::sun::star::table::XCellRange cell);")
    lines = ["module org { module xlsolv {", "interface XFunctions {", *methods, "};"]
    return "\n".join([*lines, "interface XCommands { void run([in] any document, [in] string analysis); };", "}; };\n"])


def _node(name: str, *children: str, new: bool = True, **properties: str) -> str:
    values = "".join(f'<prop oor:name="{key}"><value>{escape(text)}</value></prop>' for key, text in properties.items())
    operation = ' oor:op="replace"' if new else ""
    return f'<node oor:name="{name}"{operation}>{values}{"".join(children)}</node>'


def _configuration(name: str, *nodes: str) -> str:
    names = f'xmlns:oor="http://openoffice.org/2001/registry" oor:name="{name}" oor:package="org.openoffice.Office"'
    return f"<oor:component-data {names}>{''.join(nodes)}</oor:component-data>"


def _menu() -> str:
    entries: list[dict[str, str]] = []
    needs = menu.needs()
    for group, buttons in menu.groups().items():
        entries.append({"URL": "private:separator"})
        for each in buttons:
            title = f"{group.split()[0]}: {each.label}" if group in _NAMED_GROUPS else each.label
            title += "..." * bool(each.job in needs and needs[each.job].dialog)
            entries.append({"URL": f"service:org.xlsolv.Commands?{each.job}:{each.detail}", "Title": title})
    items = _node(
        "Submenu", *(_node(f"m{index:02}", new=True, **each) for index, each in enumerate(entries[1:])), new=False
    )
    node = _node(IDENTIFIER, items, Title="~xlsolv", Context="com.sun.star.sheet.SpreadsheetDocument")
    return _configuration("Addons", _node("AddonUI", _node("OfficeMenuBar", node, new=False), new=False))


def _on_opening() -> str:
    job = _node(IDENTIFIER, Service="org.xlsolv.Commands")
    event = f'<node oor:name="OnLoad" oor:op="fuse">{_node("JobList", _node(IDENTIFIER), new=False)}</node>'
    return _configuration("Jobs", _node("Jobs", job, new=False), _node("Events", event, new=False))


def _settings(interpreter: str) -> str:
    functions = {
        name: {"summary": function.summary, "arguments": [(each.name, each.full_help) for each in function.arguments]}
        for name, function in REGISTER.items()
    }
    functions[WHY_NAME] = {"summary": WHY_SUMMARY, "arguments": [("cell", WHY_ARGUMENT)]}
    return json.dumps({"interpreter": interpreter, "functions": functions, "needs": menu.needs()})


def extension_bytes(interpreter: str) -> bytes:
    listed = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="application/vnd.sun.star.{kind}"/>'
        for name, kind in _MEDIA_TYPES.items()
    )
    files = {
        "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">{listed}</manifest:manifest>',
        "description.xml": _DESCRIPTION,
        "xlsolv.idl": _interfaces(),
        "Addons.xcu": _menu(),
        "Jobs.xcu": _on_opening(),
        "pythonpath/xlsolv_calc/settings.json": _settings(interpreter),
    }
    for file in resources.files("xlsolv.hosts.calc").joinpath("extension").iterdir():
        if file.name.endswith(".py"):
            files[file.name if file.name in _MEDIA_TYPES else f"pythonpath/xlsolv_calc/{file.name}"] = file.read_text(
                "utf-8"
            )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return buffer.getvalue()
