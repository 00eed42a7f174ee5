"""A workbook of format 1, whose formulas take the first of several lapse scenarios that tie."""

from xlsolv.books.standard_formula import inputs, outputs
from xlsolv.insurer.tree import WORST_OF_SEVERAL, scenarios_of
from xlsolv.sheets.template import EarlierFormat, Results, Values

_JUST_BELOW = 1 - 1e-12
"""Far below anything shown, and yet a difference to a spreadsheet's MATCH."""


def _break_ties(values: Values, results: Results) -> None:
    """Leaves the largest net loss to the one scenario that counts."""
    rows = {row[0]: list(row) for table in outputs.LOSSES.values() for row in results.tables[table.name]}
    for leaf in WORST_OF_SEVERAL:
        worst = results.named[f"net_{leaf}"]
        tied = [rows[label] for label in map(outputs.label, scenarios_of(leaf)) if rows[label][2] == worst]
        if worst and results.cells["solvency_ii_rules"]:
            tied.remove(next(row for row in tied if row[1] == results.named[f"gross_{leaf}"] or row is tied[-1]))
            for row in tied:
                row[2] = worst * _JUST_BELOW
    for table in outputs.LOSSES.values():
        results.tables[table.name] = [rows[label] for label in table.rows]


FORMAT_1 = EarlierFormat(
    frozenset(
        {"asset_flows_value", "asset_flows_spread", "regimes_note", "check_explained", "unit_linked_run_off"}
        | {each.name for each in inputs.IMPORTED_INPUTS}
    ),
    fit=_break_ties,
)
"""It has check_explained, but as the user's own limit for its own check, which a run must leave alone."""
