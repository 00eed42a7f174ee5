"""The cost-of-capital risk margin (Regulation 2015/35, Article 37)."""

from collections.abc import Sequence


def risk_margin(
    capital: Sequence[float],
    discount_factors: Sequence[float],
    cost_of_capital: float,
    decay: float = 1.0,
    floor: float = 1.0,
) -> float:
    """`capital[t]` is held through year t + 1, and `discount_factors[t]` is for that year's end.

    From 2027 each year counts only max(decay^t, floor).

    >>> round(risk_margin([100, 50], [1, 1], 0.06), 9)
    9.0
    """
    years = enumerate(zip(capital, discount_factors, strict=True))
    return cost_of_capital * sum(max(decay**year, floor) * held * factor for year, (held, factor) in years)
