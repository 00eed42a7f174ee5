"""The Checks sheet and the status under each title, all in live formulas."""

from collections.abc import Mapping

from xlsolv.books.guarantee.blank import BLANK
from xlsolv.books.guarantee.inputs import EXAMPLE_NAME, FIGURES, INPUTS
from xlsolv.books.guarantee.reviews import RATES, USUAL, Usual
from xlsolv.inputs.declared import Input
from xlsolv.inputs.kinds import Choice, Date, Number
from xlsolv.sheets.layout.book import BookWriter
from xlsolv.sheets.layout.checks import CHECKED, Check, checks_page, checks_table
from xlsolv.sheets.layout.page import Page, live
from xlsolv.sheets.leftovers import LEFTOVERS

IS_FILLED = "is_filled"
_LINE_PIXELS = 18
_EXAMPLES = {each.name: each.default for each in FIGURES if each.name not in BLANK}

Flags = Mapping[str, str]
"""By input, the cell that is 1 where it is at fault."""


def _is_allowed(single: Input) -> str:
    name, kind = single.name, single.kind
    if isinstance(kind, Number):
        bounds = [f"{name}{sign}{end:G}" for sign, end in ((">=", kind.low), ("<=", kind.high)) if end is not None]
        return f"AND({','.join([f'ISNUMBER({name})', *bounds, *(f'{name}<>{each:G}' for each in kind.excluding)])})"
    if isinstance(kind, Choice):
        return "OR({})".format(",".join(f'{name}="{option}"' for option in kind.options))
    return f"ISNUMBER(YEAR({name}))" if isinstance(kind, Date) else f"NOT(ISERROR({name}))"


def _workings(page: Page) -> tuple[Flags, Flags, Flags]:
    """Which inputs are blank, which cannot be used, and which are still the example's."""
    blank, unusable, examples = {}, {}, {}
    page.section("Workings: 1 marks an input at fault")
    page.headings(["Input", "Blank", "Not allowed", *["Still the example's"] * (not page.book.blank)])
    for single in INPUTS:
        name, is_blank = single.name, page.area(page.row, 1).address
        tests = [f"IFERROR(IF(LEN(TRIM({name}))=0,1,0),0)", f"IFERROR(IF({_is_allowed(single)},0,1),1)*(1-{is_blank})"]
        if name in _EXAMPLES and not page.book.blank:
            tests.append(f'IFERROR(IF(AND(TRIM(undertaking)<>"{EXAMPLE_NAME}",{name}={_EXAMPLES[name]:G}),1,0),0)')
        blank[name], unusable[name], *left = page.line(name, *map(live, tests), style="plain")
        if left:
            examples[name] = left[0]
    return blank, unusable, examples


def _listing(label: str, opening: str, flags: Flags, advice: str, key: str | None = None) -> Check:
    names = "&".join(f'IF({cell}=1,", {name}","")' for name, cell in flags.items())
    return Check(label, "+".join(flags.values()), "0", "plain", key, advice, f'"{opening}: "&MID({names},3,999)&". "')


def _size(name: str, usual: Usual) -> Check:
    """One check for each rate, so that a reason accepts no other."""
    holds = f"OR({name}=0,AND({name}>={usual.low:G},{name}<={usual.high:G},ABS({name})>={usual.least:G}))"
    found = f'"{name} is "&ROUND(100*{name},8)&"%, and is usually {usual}. "'
    figure = f"IF(ISNUMBER({name}),IF({holds},0,1),0)"
    return Check(f"{name} is of a usual size", figure, "0", "plain", name, f"{RATES.why} {RATES.remedy}", found)


def checks_sheet(book: BookWriter) -> None:
    sizes = [_size(name, usual) for name, usual in USUAL.items()]
    page = checks_page(book, len(sizes) + (2 if book.blank else 3))
    blank, unusable, examples = _workings(page)
    page.skip()
    page.line("Every input is filled in", live(f"{'+'.join(blank.values())}=0", IS_FILLED), style="general")
    status = f'IF({IS_FILLED},{CHECKED},"Not filled in yet. The Checks sheet lists the inputs that are still needed.")'
    page.put(page.row, 0, "Status")
    page.put(page.row, 1, live(status, "run_status"), "formula", span=3)
    checks = [
        _listing("Every input is filled in", "Still needed", blank, "Enter each on the Inputs sheet."),
        _listing(
            "Every input is allowed",
            "Text, an error or out of bounds",
            unusable,
            "Type each again on the Inputs sheet, which then says what it takes.",
        ),
    ]
    if examples:
        advice = f"{LEFTOVERS.why} {LEFTOVERS.remedy}"
        checks.append(_listing(LEFTOVERS.title, "Still the example's", examples, advice, LEFTOVERS.key))
    checks_table(page, [*checks, *sizes])
    # A spreadsheet does not refit a row when a formula's text grows.
    for index, row in enumerate(book.areas["checks"].rows):
        page.sheet.set_row_pixels(row - 1, _LINE_PIXELS * (5 if index < len(checks) else 3))
