"""Szüle's models as worksheet functions."""

from typing import Annotated

from xlsolv.functions.native import unless
from xlsolv.functions.register import Help, worksheet_function
from xlsolv.guarantee import optima
from xlsolv.guarantee.inputs import ALPHA, CONFIDENCE, MULTIPLIER, POSITIVE, RETURN
from xlsolv.guarantee.portfolio import Portfolio, demand, optimal_sigma
from xlsolv.inputs.cells import Grid
from xlsolv.inputs.kinds import PROBABILITY, Number

N = Annotated[float, Help("Number of contracts.", POSITIVE)]
WholeN = Annotated[float, Help("Number of contracts: a whole number.", Number(1, 1e15, whole=True))]
P = Annotated[float, Help("Probability that a contract pays within the year.", PROBABILITY)]
Guarantee = Annotated[float, Help("Guaranteed return in the premium: 0.01 for 1%.", RETURN)]
S = Annotated[float, Help("Solvency multiplier: equity as a share of the premiums.", MULTIPLIER)]
R = Annotated[float, Help("Investment return: 0.025 for 2.5%.", RETURN)]
MeanR = Annotated[float, Help("Expected investment return: 0.025 for 2.5%.", Number(-1, excluding=(-1,)))]
K = Annotated[float, Help("Rate at which the loss is discounted.", RETURN)]
Alpha = Annotated[float, Help("Confidence level.", PROBABILITY)]
HighAlpha = Annotated[float, Help("Confidence level, above 0.5.", CONFIDENCE)]
SumInsured = Annotated[float, Help("What each claim pays.", POSITIVE)]
Sigma = Annotated[float, Help("Standard deviation of the investment return.", Number(0))]
C = Annotated[float, Help("Contracts sold at a guaranteed return of zero.", POSITIVE)]
G = Annotated[float, Help("Price sensitivity: demand is c(1 + i)^g.", Number(0))]
Highest = Annotated[float, Help("Highest guaranteed return that the law allows.", Number(0, 1, "rate"))]

_PAPERS_CASE = (10000, 0.05, 0.01, 0.1, 0.025, 0.1)


_INVESTED = "{n}*{p}*(1+{s})/(1+{i})"
_PROFIT = "(" + _INVESTED + "*(1+{r})-{n}*{p})"
_DEVIATION = "SQRT({n}*{p}*(1-{p})+({sigma}*" + _INVESTED + ")^2)"
_VAR = "(NORMSINV({alpha})*" + _DEVIATION + "-" + _PROFIT + ")"
_TAIL_VAR = "(NORMDIST(NORMSINV({alpha}),0,1,FALSE)/(1-{alpha})*" + _DEVIATION + "-" + _PROFIT + ")"
_TODAY = "*{sum_insured}/(1+{k})"
_SLIP = "({sigma}=0)*({r}>1)"
_AT_ZERO = "{g}/(({g}-2)*(1+{r}))"


def _portfolio(n: float, p: float, i: float, s: float, r: float, k: float, size: float, sigma: float) -> Portfolio:
    # A very risky asset may be expected to double; a certain return of 2.5 is a slip for 2.5%.
    return Portfolio(n, p, i, s, r if sigma else RETURN.read("r", r), k, size, sigma)


@worksheet_function(_PAPERS_CASE, -1.8449260743, unless(_SLIP, _VAR + _TODAY))
def solv_var(
    n: N,
    p: P,
    i: Guarantee,
    s: S,
    r: MeanR,
    k: K = 0,
    alpha: Alpha = ALPHA,
    sum_insured: SumInsured = 1,
    sigma: Sigma = 0,
) -> float:
    """Value at risk of a portfolio of one-year contracts. Negative means a profit even in the bad year.

    The number of claims is taken as normal. Szüle (2016), eq. 4; with sigma, Szüle (2020), eq. 2.
    """
    return _portfolio(n, p, i, s, r, k, sum_insured, sigma).value_at_risk(alpha)


@worksheet_function(_PAPERS_CASE, -0.00018449260743, unless(_SLIP, _VAR + _TODAY + "/{n}"))
def solv_var_contract(
    n: N,
    p: P,
    i: Guarantee,
    s: S,
    r: MeanR,
    k: K = 0,
    alpha: Alpha = ALPHA,
    sum_insured: SumInsured = 1,
    sigma: Sigma = 0,
) -> float:
    """Value at risk per contract.

    SOLV_VAR divided by n. Szüle (2016), section 3.
    """
    return solv_var(n, p, i, s, r, k, alpha, sum_insured, sigma) / n


@worksheet_function(_PAPERS_CASE, 4.4184016109, unless(_SLIP, _TAIL_VAR + _TODAY))
def solv_tvar(
    n: N,
    p: P,
    i: Guarantee,
    s: S,
    r: MeanR,
    k: K = 0,
    alpha: Alpha = ALPHA,
    sum_insured: SumInsured = 1,
    sigma: Sigma = 0,
) -> float:
    """Tail value at risk: the mean loss in the years that are worse than the VaR.

    The number of claims is taken as normal.
    """
    return _portfolio(n, p, i, s, r, k, sum_insured, sigma).tail_value_at_risk(alpha)


@worksheet_function(
    (100, 0.01, 0.01, 0.1, 0.025), 2.8836633663, "(CRITBINOM({n},{p},{alpha})-" + _INVESTED + "*(1+{r}))" + _TODAY
)
def solv_var_binomial(
    n: WholeN, p: P, i: Guarantee, s: S, r: R, k: K = 0, alpha: Alpha = ALPHA, sum_insured: SumInsured = 1
) -> float:
    """Exact value at risk, with a binomial number of claims.

    Where n·p is small it lies well above SOLV_VAR, whose normal approximation fails there.
    """
    return Portfolio(n, p, i, s, r, k, sum_insured).binomial_value_at_risk(alpha)


@worksheet_function(_PAPERS_CASE, 52.8802880288, _PROFIT + _TODAY)
def solv_profit(n: N, p: P, i: Guarantee, s: S, r: R, k: K = 0, sum_insured: SumInsured = 1) -> float:
    """Expected present value of the profit.

    As in the paper, it includes the equity put in. Szüle on the efficient return, eq. 7.
    """
    return Portfolio(n, p, i, s, r, k, sum_insured).expected_profit


@worksheet_function(
    _PAPERS_CASE[:5], -0.0348887296783, unless(_SLIP + "+(" + _PROFIT + "<=1E-12*{n}*{p})", _VAR + "/" + _PROFIT)
)
def solv_var_per_profit(n: N, p: P, i: Guarantee, s: S, r: MeanR, alpha: Alpha = ALPHA, sigma: Sigma = 0) -> float:
    """Value at risk per unit of expected profit.

    The discount rate and the sum insured cancel. Szüle on the efficient return, eq. 11.
    """
    return _portfolio(n, p, i, s, r, 0, 1, sigma).value_at_risk_per_profit(alpha)


@worksheet_function((10000, 27, 0.01), 13082.0887812, "{c}*(1+{i})^{g}")
def solv_demand(c: C, g: G, i: Guarantee) -> float:
    """Contracts sold at a guaranteed return of i.

    Szüle (2016), eq. 5.
    """
    return demand(c, g, i)


@worksheet_function(
    (10000, 0.05, 0, 0.1, 1.25),
    0.0219931546,
    unless(
        "({q}<=0)+({q}>=NORMSINV({alpha}))",
        "(1+{i})/(1+{s})*{q}*SQRT((1-{p})/({n}*{p}*(NORMSINV({alpha})^2-{q}^2)))",
        "NA()",
    ),
)
def opt_sigma(
    n: N,
    p: P,
    i: Guarantee,
    s: S,
    q: Annotated[float, Help("Rise in the expected return per unit of sigma.", Number())],
    alpha: HighAlpha = ALPHA,
) -> float:
    """The standard deviation of the investment return that minimises VaR.

    #N/A unless q is between 0 and the normal quantile of alpha. Szüle (2020), eq. 4.
    """
    return optimal_sigma(n, p, i, s, q, alpha)


@worksheet_function((27, 0.1, 0.0105), 0.0292129630, unless("{g}<=2", "(1-2/{g})*(1+{s})*(1+{r})-1", "NA()"))
def efficient_i(g: G, s: S, r: R) -> float:
    """The guaranteed return with the least VaR per unit of expected profit.

    #N/A unless g is above 2. Szüle on the efficient return, eq. 14.
    """
    return optima.efficient_return(g, s, r)


@worksheet_function((27, 0.1, 0.0105), 0.0703814815, unless("{g}<=1", "(1-1/{g})*(1+{s})*(1+{r})-1", "NA()"))
def opt_i_profit(g: G, s: S, r: R) -> float:
    """The guaranteed return that maximises expected profit.

    #N/A unless g is above 1. Szüle on the efficient return, eq. 9.
    """
    return optima.profit_maximising_return(g, s, r)


@worksheet_function((10000, 27, 0.048, 0.1, 0.0105), 0.03141913)
def opt_i_var(c: C, g: G, p: P, s: S, r: R, alpha: HighAlpha = ALPHA) -> float:
    """The guaranteed return at the local minimum of the company's VaR.

    #N/A where there is none. It may be negative or above the legal maximum: see I_AVAILABLE.
    Szüle (2016), section 4.
    """
    return optima.var_minimising_return(c, g, p, s, r, alpha)


@worksheet_function(
    (10000, 50 / 3, 0.02, 0.1, 0.05),
    0.03652505,
    unless("{g}<=2", "({g}*NORMSINV({alpha})*SQRT((1-{p})/({c}*{p}))/(2*(1+{s})*(1+{r})))^(2/({g}-2))-1", "NA()"),
)
def opt_i_contract(c: C, g: G, p: P, s: S, r: R, alpha: HighAlpha = ALPHA) -> float:
    """The guaranteed return that minimises VaR per contract.

    #N/A unless g is above 2. Szüle (2016), eq. 10.
    """
    return optima.contract_var_minimising_return(c, g, p, s, r, alpha)


@worksheet_function((0.0292, 0.029), False, "({i}>=0)*({i}<={i_max})=1")
def i_available(i: Annotated[float, Help("A guaranteed return.", Number())], i_max: Highest) -> bool:
    """TRUE if a guaranteed return lies between 0 and the legal maximum, both included."""
    return 0 <= i <= i_max


@worksheet_function(
    (27, 0.0105, 0.029),
    [[0.0687778328, 0.0997723899]],
    unless(
        "{g}<=2",
        unless(
            "{s_min}>" + _AT_ZERO + "*(1+{i_max})-1",
            "{{1,0}}*MAX({s_min}," + _AT_ZERO + "-1)+{{0,1}}*(" + _AT_ZERO + "*(1+{i_max})-1)",
            "NA()",
        ),
        "NA()",
    ),
)
def efficient_s_range(
    g: G,
    r: R,
    i_max: Highest,
    s_min: Annotated[float, Help("Least solvency multiplier that the law allows.", MULTIPLIER)] = 0,
) -> Grid:
    """The least and the greatest solvency multiplier at which the efficient return is available, side by side.

    #N/A where there is none. Szüle on the efficient return, eq. 15 to 17.
    """
    return [list(optima.multiplier_range(g, r, i_max, s_min))]
