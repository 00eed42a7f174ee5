"""Each template's page in the docs, from its declaration."""

from collections.abc import Iterable

from xlsolv.inputs.cells import quoted
from xlsolv.inputs.declared import Input
from xlsolv.sheets.common_reviews import reviews_of
from xlsolv.sheets.template import Template


def _table(inputs: Iterable[Input], defaults: bool = True) -> str:
    lines = [f"| Name | Meaning | Allowed |{' In the example |' * defaults} Note |", "|---" * (4 + defaults) + "|"]
    for each in inputs:
        meaning = ", ".join(filter(None, (each.label, each.unit)))
        allowed = each.kind.wanted.replace(" that is", "") + (", or blank" if each.may_be_blank else "")
        default = f" {quoted(each.default)} |" * defaults
        lines.append(f"| `{each.name}` | {meaning} | {allowed} |{default} {each.source} |")
    return "\n".join(lines)


def input_page(template: Template) -> str:
    parts = [f"# Names in the {template.kind} workbook", "Generated from the template. Rates are decimals."]
    parts += ["## Inputs", _table(template.inputs)]
    for table in template.tables:
        parts += [
            f"## Table `{table.name}`",
            f"{table.source} {table.example_source}".strip(),
            _table(table.columns.values(), defaults=False),
        ]
    results = "".join(f"\n| `{name}` | {column.heading} |" for name, column in template.results.items())
    parts += ["## Results", f"| Name | Meaning |\n|---|---|{results}"]
    if reviews := reviews_of(template):
        rows = "".join(f"\n| `{each.key}` | {each.title} | {each.remedy} |" for each in reviews)
        parts += ["## Checks on the inputs", f"| Name | Passes if | Otherwise |\n|---|---|---|{rows}"]
    if template.analyses:
        rows = "".join(f"\n| `{each.name}` | {each.title} |" for each in template.analyses)
        parts += ["## Analyses", f"| `--analysis` | Sheet |\n|---|---|{rows}"]
    return "\n\n".join(filter(None, parts)) + "\n"
