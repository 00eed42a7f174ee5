"""The named results. Each is one call of a worksheet function on inputs and on results before it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from xlsolv.books.template import Column
from xlsolv.errors import NoOptimumError
from xlsolv.functions import REGISTER

SYMBOLS = {
    "p": "claim_probability", "sum_insured": "sum_insured", "c": "base_demand", "g": "price_sensitivity",
    "i": "guaranteed_return", "s": "solvency_multiplier", "r": "investment_return", "k": "discount_rate",
    "alpha": "confidence", "q": "risk_price", "i_max": "highest_return", "s_min": "least_multiplier",
}  # fmt: skip
"""The input behind each argument of the functions."""


def call(function: str, meanings: Mapping[str, str]) -> str:
    """A call's text, from what stands for each argument. It ends at the first that nothing stands for."""
    names = [each.name for each in REGISTER[function].arguments]
    given = next((names[:index] for index, name in enumerate(names) if name not in meanings), names)
    return f"{function}({','.join(meanings[name] for name in given)})"


class Result(NamedTuple):
    column: Column
    function: str
    part: int = 0
    """Which of several values, from 1."""

    @property
    def formula(self) -> str:
        text = call(self.function, SYMBOLS | {"n": "contracts"})
        return f"INDEX({text},1,{self.part})" if self.part else text


RESULTS = {
    "contracts": Result(Column("Contracts", "count"), "SOLV_DEMAND"),
    "value_at_risk": Result(Column("VaR", "figure"), "SOLV_VAR"),
    "tail_value_at_risk": Result(Column("Tail VaR", "figure"), "SOLV_TVAR"),
    "expected_profit": Result(Column("Expected profit", "figure"), "SOLV_PROFIT"),
    "least_var_return": Result(Column("Least VaR", "rate"), "OPT_I_VAR"),
    "least_contract_var_return": Result(Column("Least VaR per contract", "rate"), "OPT_I_CONTRACT"),
    "efficient_return": Result(Column("Efficient", "rate"), "EFFICIENT_I"),
    "most_profit_return": Result(Column("Most profit", "rate"), "OPT_I_PROFIT"),
    "optimal_sigma": Result(Column("Investment risk σ with the least VaR", "rate"), "OPT_SIGMA"),
    "lowest_multiplier": Result(Column("Lowest such multiplier", "rate"), "EFFICIENT_S_RANGE", 1),
    "highest_multiplier": Result(Column("Highest such multiplier", "rate"), "EFFICIENT_S_RANGE", 2),
}


def calculate(values: Mapping[str, Any]) -> dict[str, float | None]:
    """None where there is no optimum."""
    given = {symbol: values[name] for symbol, name in SYMBOLS.items()}
    found: dict[str, float | None] = {}
    for name, result in RESULTS.items():
        function = REGISTER[result.function]
        try:
            value: Any = function(*(given.get(each.name, each.default) for each in function.arguments))
            found[name] = value[0][result.part - 1] if result.part else value
        except NoOptimumError:
            found[name] = None
        given["n"] = found["contracts"]
    return found
