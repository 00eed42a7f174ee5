"""The workbook's inputs, and the `Insurer` that they make."""

from collections.abc import Mapping
from typing import Any

from xlsolv.books.standard_formula import example
from xlsolv.inputs.declared import Input, built, inputs_of
from xlsolv.inputs.kinds import SYMMETRIC_ADJUSTMENT, ZERO_RATE, Date, Number, Text
from xlsolv.insurer import lists
from xlsolv.insurer.case import Insurer
from xlsolv.insurer.inputs import BalanceSheet, Settings
from xlsolv.markets.curves import SAMPLE_CURVE_SOURCE
from xlsolv.markets.inputs import CURVE_STYLES, LiquidForward, ZeroRate, curve_inputs
from xlsolv.sheets.template import InputTable, identification

IDENTIFICATION = identification(example.UNDERTAKING, "2025-12-31", "Any other counts as foreign")
CURVE_INPUTS = curve_inputs(SAMPLE_CURVE_SOURCE)
_BY_THE_IMPORT = "Written by the import"
IMPORTED_INPUTS = tuple(
    Input(f"imported_{name}", label, kind, None, "", _BY_THE_IMPORT, optional=True)
    for name, label, kind in (
        ("date", "Its valuation date", Date()),
        ("currency", "Its currency", Text(12)),
        ("rate", "Its ten-year rate", ZERO_RATE),
        ("adjustment", "Its symmetric adjustment", SYMMETRIC_ADJUSTMENT),
        ("checks_failed", "Its checks that failed", Number(0, None, "plain", whole=True)),
    )
)
INPUTS = (
    *IDENTIFICATION,
    *inputs_of(Settings).values(),
    *IMPORTED_INPUTS,
    *inputs_of(BalanceSheet).values(),
    *CURVE_INPUTS,
)

ASSETS = InputTable(
    "assets",
    "Assets",
    lists.Asset,
    example.ASSETS,
    "Investments, with funds looked through, and without those for unit-linked contracts. A government_bond "
    "is a member "
    "state's; it and an other_government_bond must be in that state's own currency.",
)
COUNTERPARTIES = InputTable(
    "counterparties",
    "Counterparties",
    lists.Counterparty,
    example.COUNTERPARTIES,
    "Type 1: reinsurance, bank, and other_type1 with its loss given default. Type 2: overdue, for what "
    "intermediaries have "
    "owed for over three months, and other_type2.",
)
LINES = InputTable(
    "lines",
    "Non-life and NSLT health",
    lists.Line,
    example.LINES,
    "One row for each segment, net of reinsurance. A negative claims provision counts as zero in reserve risk.",
)
STRESSES = InputTable(
    "stresses",
    "Stressed values",
    lists.Stressed,
    example.STRESSES,
    "From your own models: life and SLT health, unit-linked business, and what bonuses absorb. Each loss is "
    "added to any "
    "from the lists; a scenario with no row adds none. Where QIS4's shock differs, give it a row of its own.",
)
UNIT_LINKED_RUN_OFF = InputTable(
    "unit_linked_run_off", "Unit-linked run-off", lists.ImportedRunOff, (), "Written by the import. Empty: as run_off."
)
SCHEDULES = (
    InputTable(
        "cash_flows",
        "Cash flows",
        lists.CashFlow,
        example.CASH_FLOWS,
        "Those that do not depend on rates, for interest risk. The assets keep their spread: see asset_flows_value.",
    ),
    InputTable(
        "foreign_liabilities",
        "Foreign currencies",
        lists.ForeignLiability,
        example.FOREIGN_LIABILITIES,
        "In the workbook's currency.",
    ),
    InputTable("run_off", "Run-off", lists.RunOff, example.RUN_OFF, "For the risk margin. It ends after the last row."),
    UNIT_LINKED_RUN_OFF,
)
CURVES = (
    InputTable(
        "curve",
        "Risk-free curve",
        ZeroRate,
        example.CURVE,
        "Forward rates are constant between maturities.",
        CURVE_STYLES,
        needed="fill it, or import EIOPA's",
    ),
    InputTable(
        "liquid_forwards",
        "Last liquid forward rate",
        LiquidForward,
        (LiquidForward(),),
        "For sii2027: the forward rates that it averages.",
    ),
)
TABLES = (ASSETS, COUNTERPARTIES, LINES, STRESSES, *SCHEDULES, *CURVES)


def insurer_from(values: Mapping[str, Any]) -> Insurer:
    tables = {table.name: values[table.name] for table in TABLES}
    return Insurer(values["currency"], built(Settings, values), built(BalanceSheet, values), **tables)
