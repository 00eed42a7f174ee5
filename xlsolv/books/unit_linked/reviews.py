"""The workbook's reviewing checks: the model's, and those on what is still the paper's."""

from collections.abc import Iterator

from xlsolv.books.unit_linked.inputs import IDENTIFICATION
from xlsolv.inputs.declared import altered
from xlsolv.inputs.progress import Progress, silent
from xlsolv.inputs.reviewing import Doubt, Review, percent
from xlsolv.markets.provenance import CURVE_DATE, curve_date_doubts
from xlsolv.markets.review import CURVE_RATES, EXTRAPOLATION, curve_doubts, extrapolation_doubts
from xlsolv.markets.supplied_review import SCENARIO_SET, scenario_doubts
from xlsolv.mortality.review import MORTALITY
from xlsolv.sheets.leftovers import bears_the_examples_name, began_blank
from xlsolv.sheets.template import Values
from xlsolv.standard_formula.review import REGIME_DATE, regime_date_doubts
from xlsolv.unit_linked.case import DAV_2008_T, PAPERS_LAPSE_FEES, PAPERS_LAPSE_RATES, Case
from xlsolv.unit_linked.inputs import OWN_ASSUMPTIONS, Assumptions, ModelPoint
from xlsolv.unit_linked.reviews import basis, mortality, policies, rates
from xlsolv.unit_linked.stated import POLICY_DATES, policy_dates
from xlsolv.unit_linked.valuation import Valuation

PAPERS = Review(
    "papers_assumptions",
    "Your policies and mortality do not run on the paper's assumptions",
    "They describe one German product of 2010.",
    "Enter your own, or start from a blank workbook.",
)
REVIEWS = (
    REGIME_DATE,
    CURVE_DATE,
    PAPERS,
    basis.CURVE,
    CURVE_RATES,
    EXTRAPOLATION,
    basis.BASIS,
    rates.RATES,
    rates.MONTHLY,
    rates.LAPSE_FEES,
    MORTALITY,
    POLICY_DATES,
    policies.AMOUNTS,
    policies.INCOME_AND_OUTGO,
    basis.CHARGES,
    basis.TOLERANCE,
    SCENARIO_SET,
)
_PAPER = Assumptions()
_NEUTRAL = ("lapse_multiple", "lapse_fee_multiple")


def _still_the_papers(case: Case, name: str) -> bool:
    papers = getattr(_PAPER, name)
    return bool(papers) and rates.Used(name, papers) in rates.in_use(case, name)


def _papers_assumptions(case: Case, values: Values) -> Iterator[Doubt]:
    """Under another undertaking's name, the check on the example's leftovers lists the tariff."""
    if began_blank(values):
        return
    if tuple(case.mortality) != DAV_2008_T and _still_the_papers(case, "mortality_factor"):
        found = f"mortality_factor is the paper's {percent(_PAPER.mortality_factor)}, but of your own table."
        yield Doubt(found, "mortality_factor", behind=case.mortality)
    ids = [each.id for each in case.model_points]
    example = ModelPoint()
    has_own = ids != [example.id] and all(altered(each, id=example.id) != example for each in case.model_points)
    if has_own and bears_the_examples_name(IDENTIFICATION, values):
        left = [name for name in OWN_ASSUMPTIONS if name not in _NEUTRAL and _still_the_papers(case, name)]
        left += ["lapse_rates"] * (tuple(case.lapse_rates) == PAPERS_LAPSE_RATES)
        left += ["lapse_fees"] * (tuple(case.lapse_fees) == PAPERS_LAPSE_FEES)
        if left:
            yield Doubt(f"The policies are yours, but these are the paper's: {', '.join(left)}.", left[0], behind=ids)


def doubts(valuation: Valuation, values: Values, progress: Progress = silent) -> dict[str, list[Doubt]]:
    case = valuation.case
    extrapolates = "convergence_speed" in case.calibration.figures
    found = {
        REGIME_DATE: regime_date_doubts(values["regime"], values["valuation_date"]),
        CURVE_DATE: curve_date_doubts(
            values["curve"], values["curve_source"], values["valuation_date"], values["currency"]
        ),
        PAPERS: _papers_assumptions(case, values),
        basis.CURVE: basis.curve(case),
        CURVE_RATES: curve_doubts(case.curve, case.assumptions.ufr if extrapolates else None),
        EXTRAPOLATION: extrapolation_doubts(
            values["currency"], case.assumptions.first_smoothing_point, case.liquid_forwards
        )
        if extrapolates
        else (),
        basis.BASIS: basis.basis(case),
        rates.RATES: rates.rates(case),
        rates.MONTHLY: rates.monthly(case, values["currency"]),
        rates.LAPSE_FEES: rates.lapse_fees(case),
        MORTALITY: mortality.mortality(case),
        POLICY_DATES: policy_dates(values["model_points"], case.model_points, values["valuation_date"]),
        policies.AMOUNTS: policies.amounts(case),
        policies.INCOME_AND_OUTGO: policies.income_and_outgo(case),
        basis.CHARGES: basis.charges(valuation),
        basis.TOLERANCE: basis.tolerance(valuation, values["tolerance"]),
        SCENARIO_SET: scenario_doubts(case.scenarios, case.risk_free, case.months, case.has_options)
        if case.scenarios
        else (),
    }
    listed: dict[str, list[Doubt]] = {}
    for review, each in found.items():
        progress("Checks", len(listed) / len(found))
        listed[review.key] = list(each)
    return listed
