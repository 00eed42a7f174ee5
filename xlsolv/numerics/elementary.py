"""exp, log, sine and cosine on lanes, good to about the last bit of a double.

The system's own versions take one number at a time, and would cost more than the projection.
"""

import math

from xlsolv.numerics.compiled import inlined
from xlsolv.numerics.lanes import Lanes, binary_exponent, everywhere, nearest_whole, power_of_two

_LOG_2 = math.log(2)
_SQRT_2 = math.sqrt(2)
# Taylor coefficients, highest power first, as many as the reduced arguments below need.
_EXP = tuple(1 / math.factorial(k) for k in range(13, -1, -1))
_ATANH = tuple(1 / k for k in range(21, 0, -2))
_SIN = tuple((-1) ** (k // 2) / math.factorial(k) for k in range(21, 0, -2))
_COS = tuple((-1) ** (k // 2) / math.factorial(k) for k in range(22, -1, -2))


@inlined
def _polynomial(coefficients: tuple[float, ...], x: Lanes) -> Lanes:
    total = everywhere(coefficients[0])
    for power in range(1, len(coefficients)):
        total = total * x + coefficients[power]
    return total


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
