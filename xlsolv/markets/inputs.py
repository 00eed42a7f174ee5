"""The inputs about the market that several models share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from xlsolv.inputs.declared import Declared, Input, declare
from xlsolv.inputs.errors import Problem
from xlsolv.inputs.kinds import MATURITY, SHARE, SYMMETRIC_ADJUSTMENT, UFR, ZERO_RATE, Flag, Number, Text
from xlsolv.markets.curves import QuotedCurve


def symmetric_adjustment_input() -> Any:
    return declare(0.0, "Symmetric adjustment", SYMMETRIC_ADJUSTMENT, "added to the shock", "EIOPA, monthly; Art. 172")


def ufr_input() -> Any:
    return declare(0.033, "Ultimate forward rate", UFR, "a year", "sii2027; EIOPA, euro")


def first_smoothing_point_input() -> Any:
    return declare(20, "First smoothing point", Number(1, 122, "plain", whole=True), "years", "sii2027; EIOPA, euro")


@dataclass(frozen=True)
class ZeroRate(Declared):
    maturity: float = declare(None, "Maturity", MATURITY, "years")
    rate: float = declare(None, "Zero rate", ZERO_RATE, "compounded yearly")
    basic_rate: float | None = declare(
        None, "Without the volatility adjustment", ZERO_RATE, "", "Blank: the same", optional=True
    )


@dataclass(frozen=True)
class LiquidForward(Declared):
    """One of the forward rates whose average is the last liquid forward rate."""

    start: float = declare(15, "From", Number(0, 200), "years")
    end: float = declare(20, "To", MATURITY, "years")
    weight: float = declare(1.0, "Weight", SHARE)


def quoted_curve(rows: Sequence[ZeroRate], basic: bool = False) -> QuotedCurve:
    rates = (row.basic_rate if basic and row.basic_rate is not None else row.rate for row in rows)
    return QuotedCurve(tuple(row.maturity for row in rows), tuple(rates))


def unordered(table: str, maturities: Sequence[float]) -> Iterator[Problem]:
    for row, (earlier, later) in enumerate(pairwise(maturities), 1):
        if later <= earlier:
            yield Problem(
                f"maturity is {later:g}, after {earlier:g}; list each maturity once, rising.", table, row, "maturity"
            )


def curve_problems(curve: Sequence[ZeroRate], forwards: Sequence[LiquidForward]) -> Iterator[Problem]:
    blank = [row for row, each in enumerate(curve) if each.basic_rate is None]
    if 0 < len(blank) < len(curve):
        yield Problem("basic_rate is blank; fill it in every row or in none.", "curve", blank[0], "basic_rate")
    for row, forward in enumerate(forwards):
        if forward.end <= forward.start:
            message = f"end is {forward.end:g}; enter a maturity later than the start, {forward.start:g}."
            yield Problem(message, "liquid_forwards", row, "end")
    if abs((total := sum(each.weight for each in forwards)) - 1) > 1e-9:
        yield Problem(f"the weights add up to {total:g}; make them add up to 1.", "liquid_forwards", 0, "weight")


CURVE_STYLES = {"rate": "fine_rate", "basic_rate": "fine_rate"}


def curve_inputs(source: str | None) -> tuple[Input, ...]:
    return (
        Input("curve_country", "Country to import", Text(), "Euro", "", "Its name or code, as in EIOPA's workbook"),
        Input("curve_with_va", "With the volatility adjustment", Flag(), False, "", "For the next import"),
        Input("curve_source", "Source of the curve", Text(), source, "", "A label", optional=True),
    )
