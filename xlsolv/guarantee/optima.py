"""The best guaranteed return, when demand is c·(1 + i)^g (Szüle 2016, and Szüle on the efficient return).

Below, x is 1 + i and `break_even` is (1 + s)(1 + r), the x at which no profit is expected.
"""

import math

from xlsolv.guarantee.portfolio import quantile
from xlsolv.inputs.errors import NoOptimumError


def profit_maximising_return(g: float, s: float, r: float) -> float:
    if g <= 1:
        raise NoOptimumError(
            f"g is {g:g}, so demand hardly answers the guarantee and profit only rises as it is cut; "
            "a maximum needs g above 1."
        )
    return (1 - 1 / g) * (1 + s) * (1 + r) - 1


def _check_elastic(g: float) -> None:
    if g <= 2:
        raise NoOptimumError(
            f"g is {g:g}, so VaR per unit of profit only falls as the guarantee is cut; "
            "an efficient return needs g above 2."
        )


def efficient_return(g: float, s: float, r: float) -> float:
    """The least VaR per unit of expected profit."""
    _check_elastic(g)
    return (1 - 2 / g) * (1 + s) * (1 + r) - 1


def multiplier_range(g: float, r: float, i_max: float, s_min: float) -> tuple[float, float]:
    """The least and the greatest s at which the efficient return lies between 0 and i_max."""
    _check_elastic(g)
    at_zero = g / ((g - 2) * (1 + r))
    low, high = max(s_min, at_zero - 1), at_zero * (1 + i_max) - 1
    if low > high:
        raise NoOptimumError(
            f"s_min is {s_min:g}, but the efficient return passes i_max once s is above {high:.6g}, "
            "so no multiplier will do; lower s_min or raise i_max."
        )
    return low, high


def _risk_loading(c: float, p: float, alpha: float) -> float:
    """z·√((1 − p)/(c·p))/2, which both derivatives of VaR share."""
    return quantile(alpha) * math.sqrt((1 - p) / (c * p)) / 2


def var_minimising_return(c: float, g: float, p: float, s: float, r: float, alpha: float) -> float:
    """The local minimum of the company's VaR. A local maximum may lie below it."""
    break_even, loading = (1 + s) * (1 + r), _risk_loading(c, p, alpha)

    # From eq. 4: VaR' has the sign of this, which for g > 2 falls to its trough and then rises.
    def slope(x: float) -> float:
        return x + loading * math.pow(x, 1 - g / 2) - (1 - 1 / g) * break_even

    low = math.pow(loading * (g / 2 - 1), 2 / g) if g > 2 else 0.0
    high = (1 - 1 / g) * break_even
    if low >= high or slope(low) >= 0:
        raise NoOptimumError(
            f"with c = {c:g}, g = {g:g} and p = {p:g} the company's VaR rises with every rise in the guarantee, "
            "so it has no minimum; one needs more contracts, likelier claims or more equity."
        )
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if slope(middle) < 0 else (low, middle)
    return high - 1


def contract_var_minimising_return(c: float, g: float, p: float, s: float, r: float, alpha: float) -> float:
    """The minimum of VaR per contract (2016, eq. 10)."""
    if g <= 2:
        raise NoOptimumError(
            f"g is {g:g}, so VaR per contract has no minimum, only a maximum or neither; one needs g above 2."
        )
    return math.pow(g * _risk_loading(c, p, alpha) / ((1 + s) * (1 + r)), 2 / (g - 2)) - 1
