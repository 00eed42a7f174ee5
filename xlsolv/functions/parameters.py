"""The regimes' own figures as worksheet functions."""

import difflib
from collections.abc import Mapping
from typing import Annotated

from xlsolv.functions.aggregation import RegimeName
from xlsolv.functions.register import Help, worksheet_function
from xlsolv.inputs.cells import Grid
from xlsolv.inputs.errors import InputError
from xlsolv.inputs.kinds import Text
from xlsolv.standard_formula import regime as regimes
from xlsolv.standard_formula.regime import Held


def _named(argument: str, name: str, held: Mapping[str, Held], regime: str) -> Held:
    key = name.casefold().replace(" ", "_")
    if key not in held:
        near = difflib.get_close_matches(key, held, 4) or list(held)
        raise InputError(f'{argument} is "{name}", which xlsolv does not hold for {regime}; try {", ".join(near)}.')
    return held[key]


@worksheet_function(("mass_lapse",), 0.4)
def scr_parameter(
    parameter: Annotated[str, Help('Its name, such as "mass_lapse". SCR_TABLE("parameters") lists them all.', Text())],
    regime: RegimeName = "sii",
) -> float:
    """A shock or factor of the standard formula."""
    return _named("parameter", parameter, regimes.regime(regime).parameters, regime).value


@worksheet_function(
    ("default_by_step",),
    [["step", "probability"], [0, 2e-5], [1, 0.0001], [2, 0.0005], [3, 0.0024], [4, 0.012], [5, 0.042], [6, 0.042]],
)
def scr_table(
    table: Annotated[
        str, Help('"parameters", or a table such as "interest", "equity", "spread" or "nonlife_segments".', Text())
    ],
    regime: RegimeName = "sii",
) -> Grid:
    """A table of the standard formula, under its column names.

    "parameters" lists every single figure with its article, and says which are unverified.
    """
    legal = regimes.regime(regime)
    listed: Grid = [[name, each.value, each.source, each.status] for name, each in legal.parameters.items()]
    tables: dict[str, Grid] = {"parameters": [["parameter", "value", "source", "status"], *listed]}
    tables |= {name: [list(each.columns), *map(list, each.rows)] for name, each in legal.tables.items()}
    return _named("table", table, tables, regime)


@worksheet_function(("default",), [["", "type1", "type2"], ["type1", 1, 0.75], ["type2", 0.75, 1]])
def scr_matrix(
    matrix: Annotated[
        str, Help('Its name, such as "bscr", "life" or "market_down"; or with a regime, "qis4.life".', Text())
    ],
    regime: RegimeName = "sii",
) -> Grid:
    """A correlation matrix of the standard formula, with its labels."""
    if "." in matrix:
        found = regimes.named_correlations(matrix)
    else:
        found = _named("matrix", matrix, regimes.regime(regime).correlations, regime)
    rows: Grid = [[risk, *row] for risk, row in zip(found.risks, found.matrix, strict=True)]
    return [["", *found.risks], *rows]
