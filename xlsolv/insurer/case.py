"""Everything that an assessment needs, checked as a whole."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from xlsolv.inputs.errors import Problem, Problems
from xlsolv.insurer.inputs import BalanceSheet, Settings
from xlsolv.insurer.lists import Asset, CashFlow, Counterparty, ForeignLiability, Line, RunOff, Stressed, is_imported
from xlsolv.markets.inputs import LiquidForward, ZeroRate, curve_problems, unordered
from xlsolv.standard_formula.names import name_key


def _repeats(table: str, column: str, keys: Sequence[Hashable], remedy: str) -> Iterator[Problem]:
    first: dict[Hashable, int] = {}
    for row, key in enumerate(keys):
        if first.setdefault(key, row) != row:
            yield Problem(f"{column} is {key}, as in an earlier row; {remedy}.", table, row, column)


@dataclass(frozen=True)
class Insurer:
    currency: str
    settings: Settings
    balance_sheet: BalanceSheet
    assets: Sequence[Asset]
    counterparties: Sequence[Counterparty]
    lines: Sequence[Line]
    stresses: Sequence[Stressed]
    cash_flows: Sequence[CashFlow]
    foreign_liabilities: Sequence[ForeignLiability]
    run_off: Sequence[RunOff]
    curve: Sequence[ZeroRate]
    liquid_forwards: Sequence[LiquidForward]
    unit_linked_run_off: Sequence[RunOff] = ()

    def __post_init__(self) -> None:
        Problems(self._problems()).raise_any()

    def _problems(self) -> Iterator[Problem]:
        for table in ("assets", "counterparties", "lines"):
            for row, each in enumerate(getattr(self, table)):
                yield from (Problem(message, table, row, column) for column, message in each.faults())
        yield from _repeats("assets", "id", [each.id for each in self.assets], "give each asset its own")
        yield from _repeats("lines", "segment", [each.segment for each in self.lines], "add the two up in one row")
        stresses = [
            f"{each.scenario} for {name_key(each.id)} under {each.regime or 'any regime'}" for each in self.stresses
        ]
        yield from _repeats("stresses", "scenario", stresses, "keep one")
        if not self.curve:
            yield Problem("the table curve is empty; fill it, or import EIOPA's.", "curve")
        yield from unordered("curve", [row.maturity for row in self.curve])
        yield from curve_problems(self.curve, self.liquid_forwards)
        for table in ("run_off", "unit_linked_run_off"):
            for row, each in enumerate(getattr(self, table)):
                if each.year != row + 1:
                    message = f"year is {each.year} where {row + 1} is due; list each one, in order."
                    yield Problem(message, table, row, "year")
        for row, each in enumerate(self.foreign_liabilities):
            if self.is_own_currency(each.currency):
                message = f"currency is {each.currency}, the workbook's own; list only foreign ones."
                yield Problem(message, "foreign_liabilities", row, "currency")

    @property
    def has_imported_run_off(self) -> bool:
        return bool(self.unit_linked_run_off) and any(map(is_imported, self.stresses))

    def is_own_currency(self, code: str | None) -> bool:
        return code is None or code.upper() == self.currency.upper()
