"""The reference of the worksheet functions, for the docs and for the add-in's help."""

from collections.abc import Iterator
from html import escape

from xlsolv.functions import REGISTER, WorksheetFunction
from xlsolv.xlsx.formula_text import literal

WHY_NAME = "SOLV_WHY"
WHY_SUMMARY = "Says why an xlsolv function in a cell gives an error."
WHY_ARGUMENT = "The cell that shows the error."


def usage(function: WorksheetFunction) -> str:
    names = [f"[{each.name}]" if each.optional else each.name for each in function.arguments]
    return f"{function.name}({', '.join(names)})"


def _arguments(function: WorksheetFunction) -> Iterator[tuple[str, str]]:
    for each in function.arguments:
        yield each.name, each.full_help


def _example(function: WorksheetFunction) -> str:
    return f"={function.name}({', '.join(map(literal, function.example))})"


def reference_markdown() -> str:
    parts = ["| Function | Gives |\n|---|---|"]
    parts[0] += "".join(f"\n| [`{name}`](#{name.lower()}) | {each.summary} |" for name, each in REGISTER.items())
    parts[0] += f"\n| `{WHY_NAME}(cell)` | {WHY_SUMMARY} |"
    for name, function in REGISTER.items():
        rows = "".join(f"\n| `{argument}` | {text} |" for argument, text in _arguments(function))
        parts += [f"## {name}", f"`{usage(function)}`", f"{function.summary} {function.details}".strip()]
        parts += [f"| Argument | Meaning |\n|---|---|{rows}"]
        parts += [f"`{_example(function)}` gives `{literal(function.expected)}`."]
    return "\n\n".join(parts) + "\n"


def reference_html() -> str:
    parts = [f"<p><code>={WHY_NAME}(cell)</code>: {WHY_SUMMARY}</p>"]
    parts += [" &middot; ".join(f'<a href="#{name}">{name}</a>' for name in REGISTER)]
    for name, function in REGISTER.items():
        rows = "".join(f"<tr><td><code>{each}</code><td>{escape(text)}" for each, text in _arguments(function))
        parts += [
            f'<h2 id="{name}">{usage(function)}</h2><p>{escape(function.summary)} {escape(function.details)}</p>'
            f"<table>{rows}</table><p><code>{escape(_example(function))}</code> gives "
            f"<code>{escape(literal(function.expected))}</code></p>"
        ]
    return "\n".join(parts)
