"""The cost-of-capital risk margin (Regulation 2015/35, Article 37)."""

from collections.abc import Sequence

from xlsolv.standard_formula.regime import Regime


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


def regime_terms(legal: Regime) -> tuple[float, float, float]:
    """The cost of capital, the decay and its floor."""
    tapered = "risk_margin_decay" in legal.parameters
    return legal["cost_of_capital"], *(
        (legal["risk_margin_decay"], legal["risk_margin_floor"]) if tapered else (1.0, 1.0)
    )
