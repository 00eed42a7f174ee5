"""Curves and interest risk as worksheet functions. Zero rates are compounded yearly, and times are in years."""

import importlib
import math
from typing import TYPE_CHECKING, Annotated, Any

from xlsolv.functions.aggregation import RegimeName
from xlsolv.functions.lists import shaped_like
from xlsolv.functions.register import Help, worksheet_function
from xlsolv.inputs.cells import Grid
from xlsolv.inputs.errors import InputError
from xlsolv.inputs.kinds import MATURITY, UFR, Choice, Flag, Number
from xlsolv.standard_formula.regime import regime as legal


class _OnFirstUse:
    def __getattr__(self, name: str) -> Any:
        return getattr(importlib.import_module("xlsolv.functions.curve_arguments"), name)


if TYPE_CHECKING:
    from xlsolv.functions import curve_arguments as given
else:
    given = _OnFirstUse()

_SPEED = Number(0.001, 2)
Maturities = Annotated[Grid, Help("Maturities in years, in a row or a column.")]
Rates = Annotated[Grid, Help("Their zero rates, compounded yearly. Forward rates are constant between them.")]
Targets = Annotated[Grid, Help("The maturities at which you want zero rates, compounded yearly.")]
Times = Annotated[Grid, Help("Years from today.")]
Flows = Annotated[Grid, Help("The amount at each time.")]
Ufr = Annotated[float, Help("The ultimate forward rate, compounded yearly: 0.033 for 3.3%.", UFR)]
Alpha = Annotated[float | None, Help("The speed of convergence. If left out: calibrated as by RFR_ALPHA.", _SPEED)]
Ufr2027 = Annotated[float | None, Help("For sii2027 beyond the first smoothing point: the ultimate forward rate.", UFR)]
_WEIGHTS = "each maturity's weight in the last liquid forward rate; 0 before the first smoothing point."
Weights2027 = Annotated[Grid | None, Help(f"For sii2027 beyond that point: {_WEIGHTS}")]
Point = Annotated[float, Help("The first smoothing point of the 2027 method, in years.", MATURITY)]
Speed = Annotated[float | None, Help("The 2027 method's speed of convergence. If left out: 0.11.", _SPEED)]
Coupons = Annotated[int, Help("Coupons a year.", Number(1, 13, whole=True))]

_CURVE = ([[1], [2]], [[0.02], [0.03]])


@worksheet_function((1, 0.02, [[1, 2]], 0.033, 0.1), [[0.02, 0.0205822557]])
def rfr_smith_wilson(
    maturities: Maturities,
    zero_rates: Annotated[Grid, Help("Their zero rates, compounded yearly, after any credit risk adjustment.")],
    targets: Targets,
    ufr: Ufr,
    alpha: Alpha = None,
) -> float | Grid:
    """Zero rates, compounded yearly, from the Smith-Wilson curve through some liquid zero rates.

    EIOPA's method until 29 January 2027, under Article 46.
    """
    return given.rates_at(
        given.smith_wilson(given.quotes(maturities, zero_rates, "zero_rates"), 0, ufr, alpha, None), targets
    )


@worksheet_function((*_CURVE, 2, 0.033, 0.1), 0.0301515040)
def rfr_smith_wilson_swaps(
    maturities: Maturities,
    swap_rates: Annotated[Grid, Help("Their par swap rates, after the credit risk adjustment.")],
    targets: Targets,
    ufr: Ufr,
    alpha: Alpha = None,
    coupons: Coupons = 1,
) -> float | Grid:
    """Zero rates, compounded yearly, from the Smith-Wilson curve that prices some swaps at par.

    EIOPA's method until 29 January 2027, under Articles 44 to 46.
    """
    return given.rates_at(
        given.smith_wilson(given.quotes(maturities, swap_rates, "swap_rates"), coupons, ufr, alpha, None), targets
    )


@worksheet_function((10, 0.033, 0.033), 0.05)
def rfr_alpha(
    maturities: Maturities,
    rates: Annotated[Grid, Help("Their zero rates, compounded yearly; or with coupons, par swap rates.")],
    ufr: Ufr,
    convergence_point: Annotated[
        float | None, Help("If left out: 40 years after the last maturity, and at least 60.", MATURITY)
    ] = None,
    coupons: Annotated[int, Help("Coupons a year; 0 for zero rates.", Number(0, 13, whole=True))] = 0,
) -> float:
    """The Smith-Wilson alpha: the least, from 0.05, that brings the forward rate within 1 bp of the UFR in time.

    EIOPA's technical documentation, 9.4.2.
    """
    return given.smith_wilson(given.quotes(maturities, rates), coupons, ufr, None, convergence_point).alpha


@worksheet_function((1, 1, 1, 0.033, 0.1), 0.0234153301)
def rfr_from_qb(
    maturities: Maturities,
    qb: Annotated[Grid, Help("EIOPA's calibration vector, one entry for each maturity.")],
    targets: Targets,
    ufr: Ufr,
    alpha: Annotated[float, Help("The alpha published with it.", _SPEED)],
) -> float | Grid:
    """Zero rates, compounded yearly and unrounded, from the Smith-Wilson parameters that EIOPA publishes."""
    return given.rates_at(given.published_smith_wilson(maturities, qb, ufr, alpha), targets)


@worksheet_function(([[15], [20]], [[0.02], [0.02]], 30, 0.033, [[0], [1]]), 0.0216958826)
def rfr_extrapolate(
    maturities: Maturities,
    rates: Rates,
    targets: Targets,
    ufr: Ufr,
    llfr_weights: Annotated[Grid, Help(_WEIGHTS.capitalize())],
    first_smoothing_point: Point = 20,
    convergence_speed: Speed = None,
) -> float | Grid:
    """Zero rates, compounded yearly, by the extrapolation that applies from 30 January 2027.

    The weight at the first smoothing point is of the forward rate from the maturity before it; each later weight is of
    the forward rate from that point. Take the credit risk adjustment off first. Article 46, as amended.
    """
    lines = given.quotes(maturities, rates, weights=llfr_weights)
    method = given.extrapolation(lines, ufr, first_smoothing_point, convergence_speed)
    return given.rates_at(method.curve(given.quoted(lines)), targets)


@worksheet_function(([[1], [2]], [[0.03], [0.01]], "up"), [[0.051], [0.02]])
def rfr_shock(
    maturities: Maturities,
    rates: Annotated[Grid, Help("Their basic zero rates, compounded yearly, without a volatility adjustment.")],
    direction: Annotated[str, Help('"up" or "down".', Choice(("up", "down")))],
    regime: RegimeName = "sii",
    ufr: Ufr2027 = None,
    llfr_weights: Weights2027 = None,
    targets: Annotated[Grid | None, Help("The maturities wanted. If left out: those given.")] = None,
    first_smoothing_point: Point = 20,
    convergence_speed: Speed = None,
) -> float | Grid:
    """Zero rates, compounded yearly, after the interest shock.

    Articles 166 and 167. Under sii2027 the market's rates are shocked, extrapolated as by RFR_EXTRAPOLATE with the UFR
    moved by 15 bp, and floored last.
    """
    name, wanted = ("maturities", maturities) if targets is None else ("targets", targets)
    further = (given.times_in(name, wanted).max(), ufr, llfr_weights, first_smoothing_point, convergence_speed)
    return given.rates_at(given.base_and_shocked(legal(regime), maturities, rates, *further)[direction], wanted, name)


@worksheet_function(([[1], [2]], [[100], [0]], [[0], [100]], *_CURVE), 2.2097551626)
def scr_interest(
    times: Times,
    asset_flows: Flows,
    liability_flows: Annotated[Grid, Help("The amount paid at each time, as a positive number.")],
    maturities: Maturities,
    rates: Rates,
    regime: RegimeName = "sii",
    direction: Annotated[
        str, Help('"worst", or "up" or "down" for that loss alone.', Choice(("worst", "up", "down")))
    ] = "worst",
    ufr: Ufr2027 = None,
    llfr_weights: Weights2027 = None,
    first_smoothing_point: Point = 20,
) -> float:
    """Interest risk of fixed cash flows: the loss under the worse shock, or zero.

    Articles 165 to 167. The direction decides between the matrices market_up and market_down.
    """
    when, assets, liabilities = given.cash_flows(times, asset_flows=asset_flows, liability_flows=liability_flows)
    curves = given.base_and_shocked(
        legal(regime), maturities, rates, when.max(), ufr, llfr_weights, first_smoothing_point
    )
    values = {name: given.present_value(curve, when, assets - liabilities) for name, curve in curves.items()}
    return max(0.0, *(values["base"] - values[way] for way in ("up", "down") if direction in (way, "worst")))


@worksheet_function((*_CURVE, [[0, 2]]), [[1, 0.9425959091]])
def rfr_discount(maturities: Maturities, rates: Rates, times: Times) -> float | Grid:
    """Discount factors from zero rates that are compounded yearly. The curve is not extrapolated."""
    curve, when = given.quoted(given.quotes(maturities, rates)), given.times_in("times", times, given.TIME)
    return shaped_like(times, given.discount_factors(curve, when).tolist())


@worksheet_function((*_CURVE, 1, 2), 0.0400980392)
def rfr_forward(
    maturities: Maturities,
    rates: Rates,
    from_time: Annotated[float, Help("The period's start, in years from today.", Number(0, 200))],
    to_time: Annotated[float, Help("Its end.", MATURITY)],
) -> float:
    """The forward rate between two times, compounded yearly."""
    if to_time <= from_time:
        raise InputError(f"to_time is {to_time:g}; enter a time later than from_time, {from_time:g}.")
    return math.expm1(given.forward_rate(given.quoted(given.quotes(maturities, rates)), from_time, to_time))


@worksheet_function(([[1], [2]], [[5], [105]], *_CURVE), 103.8745312434)
def rfr_pv(times: Times, cash_flows: Flows, maturities: Maturities, rates: Rates) -> float:
    """The present value of cash flows, on zero rates that are compounded yearly."""
    return given.present_value(
        given.quoted(given.quotes(maturities, rates)), *given.cash_flows(times, cash_flows=cash_flows)
    )


@worksheet_function(([[1], [2]], [[5], [105]], *_CURVE), 1.9528088288)
def rfr_duration(
    times: Times,
    cash_flows: Flows,
    maturities: Maturities,
    rates: Rates,
    modified: Annotated[
        bool, Help("TRUE for the relative fall in value per unit rise of all zero rates.", Flag())
    ] = False,
) -> float:
    """The duration of cash flows: their mean time, weighted by present value, on zero rates compounded yearly."""
    when, amounts = given.cash_flows(times, cash_flows=cash_flows)
    return given.duration(given.quoted(given.quotes(maturities, rates)), when, amounts, modified)
