"""The present value of a portfolio's loss (Szüle 2016, eq. 3; Szüle 2020, eq. 2).

n contracts each pay the sum insured with probability p. Premiums are net, at the guaranteed return i. Equity
is s times the premiums. Both are invested at a normal return with mean r and deviation sigma, and the loss at
the end of the year is discounted at k. A negative VaR is a profit even in the bad year.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

from xlsolv.inputs.errors import InputError, NoOptimumError

_NORMAL = NormalDist()


def quantile(alpha: float) -> float:
    return _NORMAL.inv_cdf(alpha)


def demand(c: float, g: float, i: float) -> float:
    """The number of contracts sold at a guaranteed return of i (Szüle 2016, eq. 5)."""
    return c * math.pow(1 + i, g)


@dataclass(frozen=True)
class Portfolio:
    n: float
    p: float
    i: float
    s: float
    r: float
    k: float = 0.0
    sum_insured: float = 1.0
    sigma: float = 0.0

    @property
    def _claim_today(self) -> float:
        return self.sum_insured / (1 + self.k)

    @property
    def _invested(self) -> float:
        """Premiums and equity, in sums insured."""
        return self.n * self.p * (1 + self.s) / (1 + self.i)

    @property
    def expected_profit(self) -> float:
        return self._claim_today * (self._invested * (1 + self.r) - self.n * self.p)

    @property
    def deviation(self) -> float:
        return self._claim_today * math.hypot(math.sqrt(self.n * self.p * (1 - self.p)), self.sigma * self._invested)

    def value_at_risk(self, alpha: float) -> float:
        """With the number of claims taken as normal."""
        return quantile(alpha) * self.deviation - self.expected_profit

    def tail_value_at_risk(self, alpha: float) -> float:
        """The mean loss beyond the VaR, with the number of claims taken as normal."""
        return _NORMAL.pdf(quantile(alpha)) / (1 - alpha) * self.deviation - self.expected_profit

    def binomial_value_at_risk(self, alpha: float) -> float:
        """Exact for a certain return: the loss at the least number of claims not exceeded with chance alpha."""
        from scipy.special import betaincc  # Not at the top: it is slow to load, and seldom needed.

        too_few, enough = -1, round(self.n)
        while enough - too_few > 1:
            claims = (too_few + enough) // 2
            if betaincc(claims + 1, self.n - claims, self.p) >= alpha:
                enough = claims
            else:
                too_few = claims
        return self._claim_today * (enough - self._invested * (1 + self.r))

    def value_at_risk_per_profit(self, alpha: float) -> float:
        if self.expected_profit <= 1e-12 * self._claim_today * self.n * self.p:
            raise InputError(
                f"i is {self.i:g}, at which no profit is expected, so VaR per unit of profit has no meaning; "
                f"enter an i below (1 + s)(1 + r) - 1 = {(1 + self.s) * (1 + self.r) - 1:.6g}."
            )
        return self.value_at_risk(alpha) / self.expected_profit


def optimal_sigma(n: float, p: float, i: float, s: float, q: float, alpha: float) -> float:
    """The deviation that minimises VaR when the mean return rises by q per unit of it (2020, eq. 4)."""
    z = quantile(alpha)
    if q >= z:
        raise NoOptimumError(
            f"q is {q:g}, not below z = {z:.6g}, the normal quantile of alpha, so VaR falls for ever as sigma "
            "rises and has no minimum; enter a q between 0 and z."
        )
    if q <= 0:
        raise NoOptimumError(
            f"q is {q:g}, so investment risk earns nothing and VaR only rises with sigma; "
            f"enter a q between 0 and z = {z:.6g}."
        )
    return (1 + i) / (1 + s) * q * math.sqrt((1 - p) / (n * p * (z - q) * (z + q)))
