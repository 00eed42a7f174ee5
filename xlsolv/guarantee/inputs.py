"""The inputs of the guarantee models. The defaults are those of Szüle's paper on the efficient return."""

from dataclasses import dataclass

from xlsolv.inputs.declared import Declared, declare
from xlsolv.inputs.kinds import PROBABILITY, SHARE, Number

ALPHA = 0.995
POSITIVE = Number(0, excluding=(0,))
RETURN = Number(-1, 1, "rate", excluding=(-1,))
MULTIPLIER = Number(0, style="rate")
CONFIDENCE = Number(0.5, 1, "rate", excluding=(0.5, 1))
_PAPER = "Efficient return, Figure 3"


@dataclass(frozen=True)
class Business(Declared):
    claim_probability: float = declare(0.048, "Probability of a claim, p", PROBABILITY, "a year", _PAPER)
    sum_insured: float = declare(1.0, "Sum insured, B", POSITIVE, "a contract", _PAPER)
    base_demand: float = declare(
        10_000.0, "Demand with no guarantee, c", Number(0, None, "count", excluding=(0,)), "contracts", _PAPER
    )
    price_sensitivity: float = declare(27.0, "Price sensitivity, g", Number(0, 500), "", _PAPER)
    guaranteed_return: float = declare(0.01, "Guaranteed return today, i", RETURN, "a year", _PAPER)
    solvency_multiplier: float = declare(0.1, "Solvency multiplier, s", MULTIPLIER, "of the premiums", _PAPER)
    investment_return: float = declare(0.0105, "Investment return, r", RETURN, "a year", _PAPER)
    discount_rate: float = declare(0.1, "Discount rate, k", RETURN, "a year", _PAPER)
    confidence: float = declare(ALPHA, "Confidence level, α", CONFIDENCE, "", "Directive 2009/138/EC, Art. 101")
    risk_price: float = declare(1.25, "Extra return per unit of σ, q", Number(), "", "Szüle (2020), Figure 1")
    highest_return: float = declare(0.029, "Highest legal guarantee", SHARE, "a year", "Hungary, July 2015")
    least_multiplier: float = declare(0.0, "Least legal multiplier", MULTIPLIER, "of the premiums")
