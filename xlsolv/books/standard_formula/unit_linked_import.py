"""Takes a unit-linked workbook's charges into a standard-formula one."""

from collections.abc import Iterator
from dataclasses import astuple

from xlsolv.books.catalogue import template_of
from xlsolv.books.contents import Contents
from xlsolv.books.edits import replace_table, set_values
from xlsolv.books.reading import Inputs, input_table_area
from xlsolv.books.standard_formula.inputs import STRESSES
from xlsolv.books.tables import TableCells, find_columns, sheet_cells
from xlsolv.books.unit_linked.inputs import case_from
from xlsolv.books.workbook import Workbook
from xlsolv.cells import is_blank, quoted
from xlsolv.errors import InputError
from xlsolv.insurer.lists import Stressed
from xlsolv.progress import Progress, step_of
from xlsolv.standard_formula.regime import REGIMES
from xlsolv.unit_linked.stresses import SCENARIOS
from xlsolv.unit_linked.valuation import Valuation, value

BUSINESS = "unit-linked"


def _rows(regime: str, valuation: Valuation) -> Iterator[Stressed]:
    """A stress that the regime does not have costs nothing."""
    pvfp, before = valuation.scenario_pvfp, valuation.pvfp
    for scenario in SCENARIOS:
        gross, net = (
            pvfp[basis, "base"] - pvfp.get((basis, scenario), pvfp[basis, "base"]) for basis in ("gross", "net")
        )
        yield Stressed(
            BUSINESS, "equity_type1" if scenario == "equity" else scenario, before, before - gross, before - net, regime
        )


def _with_rows(cells: TableCells, rows: list[Stressed]) -> TableCells:
    """The rows of an earlier import go; the user's own rows and columns stay."""
    columns = find_columns(STRESSES, cells).columns
    added = [name for name in STRESSES.columns if name not in columns]
    header = [*cells.rows[0], *added]
    columns |= {name: header.index(name) for name in added}
    kept = [
        [*row, *[None] * len(added)]
        for row in cells.rows[1:]
        if row[columns["id"]] != BUSINESS and not all(map(is_blank, row))
    ]
    by_position = [dict(zip((columns[name] for name in STRESSES.columns), astuple(row), strict=True)) for row in rows]
    return TableCells(
        [header, *kept, *([row.get(index) for index in range(len(header))] for row in by_position)], cells.place
    )


def import_unit_linked(book: Workbook, source: Workbook, progress: Progress) -> list[str]:
    """Values the source's inputs afresh in every regime, so its stored results may be stale. Says what it did."""
    source.recalculate()
    ours, theirs = Contents(book), Contents(source)
    template, other = template_of(ours), template_of(theirs)
    if (template.kind, other.kind) != ("standard-formula", "unit-linked"):
        raise InputError(
            f"This takes a unit-linked workbook into a standard-formula one, not a {other.kind} into a {template.kind}."
        )
    inputs = Inputs(theirs, other, frozenset())
    if inputs.values["currency"].upper() != str(ours.value("currency")).upper():
        raise InputError(
            f"The unit-linked workbook is in {inputs.values['currency']}, and this one in "
            f"{ours.value('currency')}; use one currency."
        )
    with inputs.located():
        case = case_from(inputs.values)
        found = {
            name: value(case.changed(regime=name), step_of(progress, "Regimes", step, len(REGIMES)))
            for step, name in enumerate(REGIMES)
        }

    base = found["sii"]
    settings = {
        "unit_linked_assets": base.unit_fund,
        "be_unit_linked": base.best_estimate,
        "mcr_unit_linked": base.best_estimate,
        "unit_linked_fdb": max(base.capital.fdb, 0.0),
        "unit_linked_expenses": base.first_year_expenses,
    }
    rows = [row for name, valuation in found.items() for row in _rows(name, valuation)]
    said = [f'The stresses of "{BUSINESS}" are in the table stresses, for {", ".join(REGIMES)}.']
    said += [f"{name} is now {figure:,.0f}; it was {quoted(ours.value(name))}." for name, figure in settings.items()]
    said += [
        f"Look: the two workbooks differ in {name}."
        for name in ("valuation_date", "symmetric_adjustment")
        if ours.value(name) != theirs.value(name)
    ]
    replace_table(
        book, template, STRESSES, _with_rows(sheet_cells(ours, input_table_area(ours, template, STRESSES)), rows)
    )
    set_values(book, template, settings)
    return said
