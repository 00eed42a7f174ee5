"""exp, log, sine and cosine on lanes: exp to the last bits of a double, the others, for the normals, to 2e-10.

The system's own versions take one number at a time, and would cost more than the projection.
"""

import math

from xlsolv.numerics.compiled import inlined
from xlsolv.numerics.lanes import Lanes, binary_exponent, everywhere, nearest_whole, power_of_two

_LOG_2 = math.log(2)
_SQRT_2 = math.sqrt(2)
# Taylor coefficients, highest power first, as many as the reduced arguments below need.
_EXP = tuple(1 / math.factorial(k) for k in range(13, -1, -1))
_ATANH = tuple(1 / k for k in range(15, 0, -2))
_SIN = tuple((-1) ** (k // 2) / math.factorial(k) for k in range(15, 0, -2))
_COS = tuple((-1) ** (k // 2) / math.factorial(k) for k in range(14, -1, -2))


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
