"""Builds curves from the arguments of the functions in `curves`, which load it only when called: it needs NumPy."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from xlsolv.functions.grids import cell_name
from xlsolv.functions.lists import Listed, read_lines, shaped_like
from xlsolv.inputs.cells import Grid, is_blank
from xlsolv.inputs.errors import InputError
from xlsolv.inputs.kinds import MATURITY, SHARE, SIGNED_AMOUNT, ZERO_RATE, Number
from xlsolv.markets.curves import Curve, Extrapolation, QuotedCurve
from xlsolv.markets.curves import discount_factors as discount_factors
from xlsolv.markets.curves import forward_rate as forward_rate
from xlsolv.markets.smith_wilson import Instruments, SmithWilson
from xlsolv.numerics import Floats
from xlsolv.standard_formula.interest import InterestShocks
from xlsolv.standard_formula.regime import Regime, regime

TIME = Number(0, 200)


def quotes(maturities: Grid, rates: Grid, name: str = "rates", weights: Grid | None = None) -> list[tuple[float, ...]]:
    """(maturity, rate, weight), by rising maturity."""
    lines = read_lines(
        Listed("maturities", maturities, MATURITY),
        Listed(name, rates, ZERO_RATE),
        Listed("llfr_weights", weights, SHARE),
    )
    lines.sort(key=lambda line: line[0])
    for earlier, later in pairwise(lines):
        if earlier[0] == later[0]:
            raise InputError(f"maturities has {later[0]:g} twice; give each once.")
    return lines


def quoted(lines: Sequence[tuple[float, ...]]) -> QuotedCurve:
    return QuotedCurve(tuple(line[0] for line in lines), tuple(line[1] for line in lines))


def times_in(name: str, grid: Grid, kind: Number = MATURITY) -> Floats:
    """A range may have blank cells to spare, but not only those."""
    cells = [(i, j) for i, row in enumerate(grid) for j, cell in enumerate(row) if not is_blank(cell)] or [(0, 0)]
    return np.array([kind.read(cell_name(name, grid, i, j), grid[i][j]) for i, j in cells])


def rates_at(curve: Curve, targets: Grid, name: str = "targets") -> float | Grid:
    return shaped_like(targets, curve(times_in(name, targets)).tolist())


def smith_wilson(
    lines: Sequence[tuple[float, ...]], coupons: int, ufr: float, alpha: float | None, point: float | None
) -> SmithWilson:
    given, legal = quoted(lines), regime("sii")
    if coupons:
        instruments = Instruments.par_swaps(given.maturities, given.rates, coupons)
    else:
        instruments = Instruments.zero_coupon(given.maturities, given.rates)
    if alpha is None:
        alpha = instruments.calibrated_alpha(
            ufr, legal["rfr_sw_alpha_floor"], legal["rfr_sw_convergence_tolerance"], point
        )
    return instruments.fitted(ufr, alpha)


def published_smith_wilson(maturities: Grid, qb: Grid, ufr: float, alpha: float) -> SmithWilson:
    times, weights = np.array(read_lines(Listed("maturities", maturities, MATURITY), Listed("qb", qb, Number()))).T
    return SmithWilson(times, weights, ufr, alpha)


def extrapolation(lines: Sequence[tuple[float, ...]], ufr: float, point: float, speed: float | None) -> Extrapolation:
    """A weight at the first smoothing point is of the forward that ends there; a later one, of that from there."""
    maturities, total = [0.0, *(line[0] for line in lines)], sum(line[2] for line in lines)
    if point not in maturities:
        raise InputError(f"first_smoothing_point is {point:g}, which is not among the maturities; add its rate.")
    if abs(total - 1) > 1e-9 or any(line[2] for line in lines if line[0] < point):
        raise InputError(f"llfr_weights add up to {total:g}; make them add up to 1, with 0 before {point:g} years.")
    before = maturities[maturities.index(point) - 1]
    forwards = tuple((before if end == point else point, end, weight) for end, _, weight in lines if weight)
    return Extrapolation(ufr, regime("sii2027")["convergence_speed"] if speed is None else speed, point, forwards)


def base_and_shocked(
    legal: Regime,
    maturities: Grid,
    rates: Grid,
    longest: float,
    ufr: float | None,
    weights: Grid | None,
    point: float,
    speed: float | None = None,
) -> dict[str, Curve]:
    """By "base", "up" and "down", out to the `longest` maturity."""
    lines, method = quotes(maturities, rates, weights=weights), None
    market = quoted(lines)
    if "ufr_shift" in legal.parameters and longest > point:
        if ufr is None or weights is None:
            raise InputError(f"{legal.name} extrapolates again beyond {point:g} years; give ufr and llfr_weights.")
        method = extrapolation(lines, ufr, point, speed)
    base, shocks = method.curve(market) if method else market, InterestShocks.of(legal, method)
    return {"base": base, **{way: shocks.shocked(base, way, market) for way in ("up", "down")}}


def cash_flows(times: Grid, **amounts: Grid) -> Floats:
    """The times, and a row for each list of amounts."""
    columns = (Listed(name, grid, SIGNED_AMOUNT) for name, grid in amounts.items())
    return np.array(read_lines(Listed("times", times, TIME), *columns)).T


def present_value(curve: Curve, times: Floats, amounts: Floats) -> float:
    return float(amounts @ discount_factors(curve, times))


def duration(curve: Curve, times: Floats, amounts: Floats, modified: bool) -> float:
    values = amounts * discount_factors(curve, times)
    if abs(values.sum()) <= 1e-12 * abs(values).sum():
        raise InputError("cash_flows have a present value of 0, and so no duration; give assets and liabilities apart.")
    weights = times.copy()
    if modified:
        weights[times > 0] /= 1 + curve(times[times > 0])
    return float(values @ weights / values.sum())
