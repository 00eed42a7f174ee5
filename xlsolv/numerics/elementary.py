"""Functions on lanes: exp to the last bits of a double, and the others, for the normals, to about 1e-9.

The system's own versions take one number at a time, and would cost more than the projection.
"""

import math

from xlsolv.numerics.compiled import inlined
from xlsolv.numerics.lanes import Lanes, binary_exponent, everywhere, minimum, nearest_whole, power_of_two, sqrt, where

_LOG_2 = math.log(2)
_SQRT_2 = math.sqrt(2)
# Taylor coefficients, highest power first, as many as the reduced arguments below need.
_EXP = tuple(1 / math.factorial(k) for k in range(13, -1, -1))
_ATANH = tuple(1 / k for k in range(15, 0, -2))
_SIN = tuple((-1) ** (k // 2) / math.factorial(k) for k in range(15, 0, -2))
_COS = tuple((-1) ** (k // 2) / math.factorial(k) for k in range(14, -1, -2))
# Acklam's ratios of polynomials for the normal quantile, in the middle and in the tails.
_MIDDLE_OVER = (
    -39.69683028665376,
    220.9460984245205,
    -275.9285104469687,
    138.357751867269,
    -30.66479806614716,
    2.506628277459239,
)
_MIDDLE_UNDER = (-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1.0)
_TAIL_OVER = (
    -0.007784894002430293,
    -0.3223964580411365,
    -2.400758277161838,
    -2.549732539343734,
    4.374664141464968,
    2.938163982698783,
)
_TAIL_UNDER = (0.0, 0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1.0)
_TAIL = 0.02425


@inlined
def _polynomial(coefficients: tuple[float, ...], x: Lanes) -> Lanes:
    """For an even number of coefficients. The odd and even powers are two chains, each half as long."""
    square, odd, even = x * x, everywhere(coefficients[0]), everywhere(coefficients[1])
    for index in range(2, len(coefficients), 2):
        odd, even = odd * square + coefficients[index], even * square + coefficients[index + 1]
    return odd * x + even


@inlined
def exp(x: Lanes) -> Lanes:
    """For x between -700 and 700."""
    doublings = nearest_whole(x * (1 / _LOG_2))
    return power_of_two(doublings) * _polynomial(_EXP, x - doublings * _LOG_2)


@inlined
def log(x: Lanes) -> Lanes:
    """For positive x."""
    doublings = binary_exponent(x * _SQRT_2)
    near_one = x * power_of_two(0.0 - doublings)
    ratio = (near_one - 1.0) / (near_one + 1.0)
    return doublings * _LOG_2 + 2.0 * ratio * _polynomial(_ATANH, ratio * ratio)


@inlined
def cos_sin(turn: Lanes) -> tuple[Lanes, Lanes]:
    """The cosine and sine of 2π·turn, for a turn between -1/2 and 1/2."""
    half = turn * math.pi
    cos, sin = _polynomial(_COS, half * half), half * _polynomial(_SIN, half * half)
    return cos * cos - sin * sin, 2.0 * sin * cos


@inlined
def normal_quantile(chance: Lanes) -> Lanes:
    """For a chance strictly between 0 and 1."""
    tail, centred = minimum(chance, 1.0 - chance), chance - 0.5
    depth, square, in_tail = sqrt(-2.0 * log(tail)), centred * centred, tail < _TAIL
    outer = where(centred < 0.0, 1.0, -1.0) * _polynomial(_TAIL_OVER, depth)
    over = where(in_tail, outer, centred * _polynomial(_MIDDLE_OVER, square))
    return over / where(in_tail, _polynomial(_TAIL_UNDER, depth), _polynomial(_MIDDLE_UNDER, square))
