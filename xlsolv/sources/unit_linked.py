"""Takes a unit-linked workbook's charges into a standard-formula one."""

from collections.abc import Iterator
from dataclasses import astuple
from pathlib import Path

from xlsolv.books.catalogue import template_of
from xlsolv.books.standard_formula.inputs import STRESSES, UNIT_LINKED_RUN_OFF
from xlsolv.books.standard_formula.reviews import telling_rate
from xlsolv.books.unit_linked.inputs import case_from
from xlsolv.functions.in_files import open_workbook
from xlsolv.inputs.cells import Grid, is_blank, quoted
from xlsolv.inputs.errors import InputError
from xlsolv.inputs.progress import Progress, step_of
from xlsolv.insurer.lists import IMPORTED, Stressed
from xlsolv.sheets.contents import Contents
from xlsolv.sheets.edits import replace_table, set_values
from xlsolv.sheets.formats import UPGRADE
from xlsolv.sheets.reading import Inputs, input_table_area
from xlsolv.sheets.run import run_template
from xlsolv.sheets.status import shown_status
from xlsolv.sheets.tables import TableCells, find_columns, sheet_cells
from xlsolv.sheets.template import FORMAT_VERSION, Template
from xlsolv.sheets.workbook import Workbook
from xlsolv.standard_formula.names import name_key
from xlsolv.standard_formula.regime import REGIMES
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.stresses import SCENARIOS
from xlsolv.unit_linked.valuation import Valuation, value
from xlsolv.version import __version__
from xlsolv.xlsx.package import read_file

_OTHER_LIFE = ("be_life", "fdb", "be_slt", "life_premiums", "slt_premiums")


def _rows(regime: str, valuation: Valuation) -> Iterator[Stressed]:
    """A stress that the regime does not have costs nothing."""
    pvfp, before = valuation.scenario_pvfp, valuation.pvfp
    for scenario in SCENARIOS:
        gross, net = (
            pvfp[basis, "base"] - pvfp.get((basis, scenario), pvfp[basis, "base"]) for basis in ("gross", "net")
        )
        yield Stressed(
            IMPORTED, "equity_type1" if scenario == "equity" else scenario, before, before - gross, before - net, regime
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
        if name_key(str(row[columns["id"]])) != name_key(IMPORTED) and not all(map(is_blank, row))
    ]
    by_position = [dict(zip((columns[name] for name in STRESSES.columns), astuple(row), strict=True)) for row in rows]
    return TableCells(
        [header, *kept, *([row.get(index) for index in range(len(header))] for row in by_position)], cells.place
    )


def _failed_checks(source: Workbook, template: Template, inputs: Inputs, progress: Progress) -> list[str]:
    """Those that the source shows, if it is up to date; or else those of a run, which is not saved."""
    last_run = [inputs.contents.value(name) for name in ("input_hash", "run_version")]
    if template.version == FORMAT_VERSION and last_run == [inputs.fingerprint, __version__]:
        return shown_status(inputs.contents, template.version).failed
    return run_template(source, template, (), progress).status.failed


def _record(book: Workbook, template: Template, base: Valuation, inputs: Inputs, failed: int) -> None:
    """The run-off for the risk margin, and what tells whether the two workbooks belong together."""
    shares: Grid = [[year, share] for year, share in enumerate(base.run_off.tolist()[1:] or [0.0], 1)]
    cells = TableCells([["year", "share"], *shares], lambda row, column: f"the unit-linked run-off, year {row}")
    replace_table(book, template, UNIT_LINKED_RUN_OFF, cells)
    case = base.case
    has_equity = any(case.assumptions.equity_share or point.equity_share for point in case.model_points)
    recorded = {
        "imported_date": str(inputs.values["valuation_date"]),
        "imported_rate": round(telling_rate(case.risk_free, case.curve[-1].maturity if case.curve else 10), 8),
        "imported_adjustment": case.assumptions.symmetric_adjustment if has_equity else None,
        "imported_currency": inputs.values["currency"],
        "imported_checks_failed": failed,
    }
    set_values(book, template, recorded)


def take_unit_linked(book: Workbook, file: Path, progress: Progress) -> list[str]:
    """Values the source's inputs afresh in every regime, so its stored results may be stale. Says what it did."""
    source = open_workbook(read_file(file), str(file))
    source.recalculate()
    ours, theirs = Contents(book), Contents(source)
    template, other = template_of(ours), template_of(theirs)
    if (template.kind, other.kind) != ("standard-formula", "unit-linked"):
        raise InputError(
            f"This takes a unit-linked workbook into a standard-formula one, not a {other.kind} into a {template.kind}."
        )
    inputs = Inputs(theirs, other, frozenset())
    currency = inputs.values["currency"].upper()
    if not is_blank(ours.value("currency")) and currency != str(ours.value("currency")).strip().upper():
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
    said = [f'The stresses of "{IMPORTED}" are in the table stresses, for {", ".join(REGIMES)}.']
    at_risk = float(base.yearly(Item.CAPITAL_AT_RISK)[0])
    if any(ours.value(name) for name in _OTHER_LIFE):
        said.append(f"Its capital at risk is {at_risk:,.0f}: include that in mcr_capital_at_risk.")
    else:
        settings["mcr_capital_at_risk"] = at_risk
    said += [f"{name} is now {figure:,.0f}; it was {quoted(ours.value(name))}." for name, figure in settings.items()]
    said += [
        f"Look: the two workbooks differ in {name}."
        for name in ("valuation_date", "symmetric_adjustment")
        if not is_blank(ours.value(name))
        and not is_blank(theirs.value(name))
        and ours.value(name) != theirs.value(name)
    ]
    failed = _failed_checks(source, other, inputs, progress)
    said += [f"Look, in the unit-linked workbook: {each}" for each in failed]
    replace_table(
        book, template, STRESSES, _with_rows(sheet_cells(ours, input_table_area(ours, template, STRESSES)), rows)
    )
    set_values(book, template, settings)
    if template.version == 1:
        return [*said, f"Look: a workbook of format 1 has no place for its run-off, and uses run_off. {UPGRADE}"]
    _record(book, template, base, inputs, len(failed))
    return [*said, "Its later SCRs are in the table unit_linked_run_off; run_off is for the other business."]
