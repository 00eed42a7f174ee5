"""A worksheet function as a formula that needs no add-in, for a hand-over copy and for the LAMBDA edition.

The register holds each formula with `{argument}` and `{legal[parameter]}` in it, in functions that every
spreadsheet has. Conditions are multiplied, not joined by AND, so that ranges spill.
"""

from collections.abc import Mapping

from xlsolv.functions.register import WorksheetFunction
from xlsolv.inputs.kinds import Choice, Kind, Number
from xlsolv.standard_formula.regime import REGIMES, regime

REFUSAL = "#VALUE!"


def unless(condition: str, formula: str, error: str = REFUSAL) -> str:
    return f"IF({condition},{error},{formula})"


def least(first: str, second: str) -> str:
    """MIN, but cell by cell."""
    return f"IF({first}<{second},{first},{second})"


def greatest(first: str, second: str) -> str:
    return f"IF({first}>{second},{first},{second})"


def all_numbers(operand: str) -> str:
    return f"(COUNT({operand})=ROWS({operand})*COLUMNS({operand}))"


def _limits(kind: Kind | None, operand: str) -> list[str]:
    if isinstance(kind, Choice):
        return ["(" + "+".join(f'({operand}="{each}")' for each in kind.options) + ")"]
    if not isinstance(kind, Number):
        return []
    ends = ((">", kind.low), ("<", kind.high))
    limits = [
        f"({operand}{sign}{'' if end in kind.excluding else '='}{end:.15G})" for sign, end in ends if end is not None
    ]
    # With no limit to compare with, an error in the argument would not be passed on.
    return limits + [f"({operand}=INT({operand}))"] * kind.whole or [f"({operand}={operand})"]


class _Legal:
    def __init__(self, operand: str) -> None:
        self._operand = operand

    def __getitem__(self, name: str) -> str:
        formula = REFUSAL
        for each in reversed(REGIMES):
            if name in regime(each).parameters:
                value = f"({regime(each)[name]:G})"
                if self._operand == f'"{each}"':
                    return value
                formula = f'IF({self._operand}="{each}",{value},{formula})'
        return formula


def native_formula(function: WorksheetFunction, operands: Mapping[str, str], numeric_tests: Mapping[str, str]) -> str:
    """`numeric_tests` holds, for each argument that must be checked, a formula that tells if it is a number."""
    conditions = []
    for argument in function.arguments:
        if argument.name in numeric_tests:
            conditions += [numeric_tests[argument.name]] * isinstance(argument.kind, Number)
            conditions += _limits(argument.kind, operands[argument.name])
    body = str(function.native).format(legal=_Legal(operands.get("regime", "")), **operands)
    return f"IF({'*'.join(conditions)},{body},{REFUSAL})" if conditions else body
