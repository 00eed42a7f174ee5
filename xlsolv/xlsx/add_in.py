"""Worksheet functions that no spreadsheet has, as the evaluator sees them."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from typing import Any

from xlsolv.inputs.cells import Cell, Grid
from xlsolv.xlsx.formula_text import Token


@dataclass(frozen=True)
class AddIn:
    names: Container[str]
    call: Callable[[str, Sequence[Any]], Cell | Grid]
    """Each value is a cell, rows of cells or `OMITTED`."""

    def called_by(self, token: Token) -> str | None:
        """The name of its function that a token calls, however Excel or Calc spelt it when saving."""
        name = token.value.upper().rpartition(".")[2]
        return name if token.kind == "function" and name in self.names else None


NO_ADD_IN = AddIn((), lambda name, values: None)
