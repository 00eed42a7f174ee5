"""Market and counterparty default risk as worksheet functions. Articles are those of Regulation 2015/35."""

import math
from typing import Annotated

from xlsolv.functions.aggregation import RegimeName
from xlsolv.functions.lists import Listed, read_lines
from xlsolv.functions.native import greatest, least
from xlsolv.functions.register import Help, worksheet_function
from xlsolv.inputs.cells import Grid
from xlsolv.inputs.errors import InputError
from xlsolv.inputs.kinds import AMOUNT, SIGNED_AMOUNT, SYMMETRIC_ADJUSTMENT, Choice, Currency, Number, Text
from xlsolv.standard_formula import default, market
from xlsolv.standard_formula.aggregation import aggregate
from xlsolv.standard_formula.regime import regime as legal

Values = Annotated[Grid, Help("Market values, in a row or a column.")]
Steps = Annotated[Grid, Help('Credit quality steps: 0 to 6, or "unrated". One for each line, or one for all.')]
_INDEX = Number(0, excluding=(0,))
_BONDS = "bond, covered_bond, government_bond (of a member state) or other_government_bond"


_LIMIT = "{legal[symmetric_adjustment_limit]}"
_RAW = "{legal[symmetric_adjustment_scale]}*({index_level}/{average_level}-1-{legal[symmetric_adjustment_offset]})"


@worksheet_function((110, 100), 0.01, least(greatest(_RAW, "-" + _LIMIT), _LIMIT))
def scr_symmetric_adjustment(
    index_level: Annotated[float, Help("The equity index today.", _INDEX)],
    average_level: Annotated[float, Help("Its average over the last 36 months.", _INDEX)],
    regime: RegimeName = "sii",
) -> float:
    """The symmetric adjustment of the equity shock, within the regime's limits.

    Article 172.
    """
    return market.symmetric_adjustment(legal(regime), index_level, average_level)


@worksheet_function(([["type1"], ["type2"]], [[100], [50]], 0.01), 61.0327780787)
def scr_equity(
    category: Annotated[Grid, Help(f"For each line, or for all: {', '.join(market.EQUITIES)}.")],
    market_value: Values,
    symmetric_adjustment: Annotated[
        float, Help("As EIOPA publishes it: 0.01 for one point.", SYMMETRIC_ADJUSTMENT)
    ] = 0,
    regime: RegimeName = "sii",
) -> float:
    """Equity risk of a list of holdings.

    Articles 168 and 169. Under qis4, type 1 is "global" and all else "other".
    """
    if symmetric_adjustment and not legal(regime).solvency_ii_rules:
        raise InputError(f"symmetric_adjustment is {symmetric_adjustment:g}, but {regime} has none; enter 0.")
    holdings = read_lines(
        Listed("category", category, Choice(market.EQUITIES), True), Listed("market_value", market_value, AMOUNT)
    )
    losses = market.equity_losses(legal(regime), holdings, symmetric_adjustment)
    return aggregate(list(losses.values()), legal(regime).matrix("equity").matrix)


@worksheet_function(([[100], [60]],), 40)
def scr_property(market_value: Values, regime: RegimeName = "sii") -> float:
    """Property risk.

    Article 174.
    """
    return legal(regime)["property"] * math.fsum(
        each for (each,) in read_lines(Listed("market_value", market_value, AMOUNT))
    )


@worksheet_function(([[100], [200]], [[2], [3]], [[7], [0.5]]), 13.4)
def scr_spread(
    market_value: Values,
    credit_quality_step: Steps,
    duration: Annotated[Grid, Help("Modified durations, in years. Below 1 counts as 1.")],
    kind: Annotated[Grid, Help(f"For each line, or for all: {_BONDS}.")] = "bond",  # type: ignore[assignment]
    regime: RegimeName = "sii",
) -> float:
    """Spread risk of a list of bonds and loans.

    Articles 176 and 180(1) to (3). Government bonds must be in their state's own currency.
    """
    lines = read_lines(
        Listed("market_value", market_value, AMOUNT),
        Listed("kind", kind, Choice(market.BONDS), True),
        Listed("credit_quality_step", credit_quality_step, market.STEP, True),
        Listed("duration", duration, Number(0, 200), True),
    )
    return math.fsum(value * market.spread_stress(legal(regime), *terms) for value, *terms in lines)


@worksheet_function(([["A"], ["A"], ["B"]], [[40], [30], [55]], [[2], [3], [1]], 1000), 15.15)
def scr_concentration(
    issuer: Annotated[Grid, Help("The issuer's group, or the building. Lines with one name are one exposure.")],
    market_value: Values,
    credit_quality_step: Steps,
    assets: Annotated[float | None, Help("The calculation base. If left out: the sum of the lines.", AMOUNT)] = None,
    kind: Annotated[Grid, Help(f"For each line, or for all: equity, property, intra_group, {_BONDS}.")] = "bond",  # type: ignore[assignment]
    regime: RegimeName = "sii",
) -> float:
    """Concentration risk of a list of holdings.

    Articles 182 to 187. Government bonds belong in the base; unit-linked assets and cash at bank do not.
    An intra_group line, one that meets Article 184(2)(b), is neither charged nor in the base.
    """
    lines = read_lines(
        Listed("issuer", issuer, Text()),
        Listed("kind", kind, Choice((*market.BONDS, "equity", "property", "intra_group")), True),
        Listed("credit_quality_step", credit_quality_step, market.STEP, True),
        Listed("market_value", market_value, AMOUNT),
    )
    holdings = [each for each in (market.Holding(*line) for line in lines) if each.kind != "intra_group"]
    total = math.fsum(each.value for each in holdings)
    if assets is not None and assets < total * (1 - 1e-9):
        raise InputError(
            f"assets is {assets:.12g}, less than the lines' {total:.12g}; enter the whole calculation base."
        )
    return market.concentration(market.single_names(legal(regime), holdings, total if assets is None else assets))


@worksheet_function(([["USD"], ["USD"], ["GBP"]], [[100], [-40], [-20]]), 20)
def scr_currency(
    currency_code: Annotated[Grid, Help("Foreign currencies only. Lines in one currency are netted.")],
    net_value: Annotated[Grid, Help("Assets less liabilities, in the reporting currency.")],
    regime: RegimeName = "sii",
) -> float:
    """Currency risk: each foreign currency moves the way that hurts.

    Article 188, without the lower shocks for currencies pegged to the euro.
    """
    lines = read_lines(
        Listed("currency_code", currency_code, Currency()), Listed("net_value", net_value, SIGNED_AMOUNT)
    )
    return market.currency(legal(regime), lines)


@worksheet_function(([[1e6], [1e6], [1e7], [4.5e6]], [[6], [4], [1], [1]]), 882053.1516)
def scr_default_type1(
    lgd: Annotated[Grid, Help("Loss given default: one line for each single name.")],
    credit_quality_step: Steps,
    regime: RegimeName = "sii",
) -> float:
    """Counterparty default risk of type 1 exposures, such as reinsurers and banks.

    Articles 199 to 201.
    """
    lines = read_lines(
        Listed("lgd", lgd, AMOUNT), Listed("credit_quality_step", credit_quality_step, market.STEP, True)
    )
    return default.type1(
        legal(regime),
        [default.Exposure(loss, default.probability_by_step(legal(regime), step)) for loss, step in lines],
    )


@worksheet_function((5e5, 1e6), 6e5, "{legal[default_overdue]}*{overdue}+{legal[default_other]}*{other}")
def scr_default_type2(
    overdue: Annotated[float, Help("Receivables from intermediaries, due for over three months.", AMOUNT)],
    other: Annotated[float, Help("Loss given default of all other type 2 exposures.", AMOUNT)],
    regime: RegimeName = "sii",
) -> float:
    """Counterparty default risk of type 2 exposures.

    Article 202. SCR_AGG with "sii.default" joins the two types.
    """
    return default.type2(legal(regime), overdue, other)
