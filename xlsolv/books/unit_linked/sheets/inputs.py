"""The sheets that the user fills in."""

from collections.abc import Mapping
from typing import Any

from xlsolv.books.layout.book import BookWriter
from xlsolv.books.layout.inputs import (
    input_cell,
    input_headings,
    input_lines,
    input_table,
    tables_side_by_side,
    widths_side_by_side,
)
from xlsolv.books.layout.page import Page, live
from xlsolv.books.layout.style import INPUT_FORMATS, RED
from xlsolv.books.unit_linked import inputs
from xlsolv.declared import inputs_of
from xlsolv.standard_formula.regime import REGIMES, regime
from xlsolv.unit_linked.calibration import CORRELATIONS, SHOCKS, Figure, legal_figures
from xlsolv.unit_linked.inputs import Assumptions


def _inputs_sheet(book: BookWriter) -> None:
    page = book.page("Inputs", "Inputs", [32, 27, 17, 21, 30])
    input_headings(page)
    page.section("The undertaking")
    input_lines(page, inputs.IDENTIFICATION)
    for name, each in inputs_of(Assumptions).items():
        if name in inputs.SECTIONS:
            page.section(inputs.SECTIONS[name])
        input_lines(page, [each])
    page.sheet.freeze_panes(5, 0)


def _model_points_sheet(book: BookWriter) -> None:
    widths = [max(len(name) + 1, 12) for name in inputs.MODEL_POINTS.columns]
    page = book.page("Model points", "Model points", [16, *widths[1:]], landscape=True, shown=8)
    input_table(page, inputs.MODEL_POINTS, 0, notes=True)
    page.sheet.freeze_panes(page.row + 3, 0)
    page.sheet.repeat_rows(page.row + 1, page.row + 2)
    page.sheet.fit_to_pages(3, 0)


def _figure_lines(page: Page, figures: Mapping[str, Figure]) -> None:
    for key, figure in figures.items():
        page.put(page.row, 0, figure.label)
        choices, sources = [], []
        for index, name in enumerate(REGIMES):
            legal, column = legal_figures(name).get(key), 2 + 2 * index
            if legal is None:
                page.put(page.row, column, "–", style="general")
                page.put(page.row, column + 1, None)
                choices.append(f"{figure.without:g}")
                continue
            input_cell(page, column, inputs.REGIME_FIGURES[name, key])
            choices.append(f"{name}_{key}")
            flag: dict[str, Any] = {"font_color": RED, "bold": True} if legal.status == "unverified" else {}
            page.put(page.row, column + 1, legal.status, "aside", **flag)
            sources.append(legal.source.replace("Kochanski (2010)", "Paper"))
        in_use = live(f"CHOOSE(regime_number,{','.join(choices)})", f"used_{key}")
        page.put(page.row, 1, in_use, "total", INPUT_FORMATS[figure.kind.style])
        distinct = [
            each for each in dict.fromkeys(sources) if not any(other.startswith(f"{each},") for other in sources)
        ]
        page.put(page.row, 8, "; ".join(filter(None, distinct)), "aside")
        page.skip()


def _shocks_sheet(book: BookWriter) -> None:
    page = book.page("Shocks", "Shocks and correlations", [35, 10, *[9, 10] * 3, 44], landscape=True)
    page.note(
        "The figures of the chosen regime are the ones in use. Each has a name such as sii_mortality; if you change "
        "one, the Checks sheet says so. Unverified: not checked against the QIS4 Technical Specifications. "
        "One source: found in a single transcription of the law."
    )
    listed = ",".join(f'"{name}"' for name in REGIMES)
    page.line("Number of the regime", live(f"MATCH(TRIM(regime),{{{listed}}},0)", "regime_number"), style="plain")
    rules = ",".join(str(regime(name).solvency_ii_rules).upper() for name in REGIMES)
    page.line(
        "Solvency II's own rules apply", live(f"CHOOSE(regime_number,{rules})", "solvency_ii_rules"), style="general"
    )
    for title, figures in (("Shocks and factors", SHOCKS), ("Correlations", CORRELATIONS)):
        page.skip()
        page.headings([title, "In use", *(text for name in REGIMES for text in (name, ""))])
        page.put(page.row - 1, 8, "Source", "heading", indent=1)
        _figure_lines(page, figures)


def lay_out(book: BookWriter) -> None:
    _inputs_sheet(book)
    _model_points_sheet(book)
    _shocks_sheet(book)
    for name, title, tables in (
        ("Assumptions", "Assumption tables", inputs.ASSUMPTION_TABLES),
        ("Interest shocks", "Interest-rate shocks by maturity", inputs.INTEREST_TABLES),
    ):
        tables_side_by_side(book.page(name, title, widths_side_by_side(tables, 10.5), one_page=False), tables)
