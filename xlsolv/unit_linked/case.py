"""Everything that a valuation needs, checked as a whole."""

import copy
import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from typing import Any

from xlsolv.inputs.declared import inputs_of
from xlsolv.inputs.errors import InputError, Problem, Problems
from xlsolv.markets.cir import CoxIngersollRoss
from xlsolv.markets.curves import Curve, Extrapolation
from xlsolv.markets.inputs import LiquidForward, ZeroRate, curve_problems, quoted_curve, unordered
from xlsolv.markets.scenarios import Market
from xlsolv.markets.supplied import ScenarioSet
from xlsolv.mortality import dav2008t
from xlsolv.mortality.death_rates import SEXES, DeathTable, in_year, table_problems
from xlsolv.numerics import Floats
from xlsolv.standard_formula.aggregation import check_correlations
from xlsolv.standard_formula.interest import InterestShocks
from xlsolv.standard_formula.regime import REGIMES
from xlsolv.unit_linked.calibration import FIGURES, Calibration, legal_calibration
from xlsolv.unit_linked.columns import Records, columns_of
from xlsolv.unit_linked.inputs import Assumptions, DeathRates, LapseFee, LapseRate, ModelPoint

_DAV = dav2008t()
DAV_2008_T = tuple(DeathRates(age, *rates) for age, rates in enumerate(zip(_DAV.male, _DAV.female, strict=True)))
PAPERS_LAPSE_RATES = tuple(LapseRate(year, (11 - year) / 100) for year in range(1, 10))
PAPERS_LAPSE_FEES = tuple(LapseFee(year, (11 - year) / 200) for year in range(1, 12))
_OF_THE_SAMPLING = {"paths", "tolerance", "seed", "sampling", "control_variate"}


def _legal_calibrations() -> dict[str, Calibration]:
    return {name: legal_calibration(name) for name in REGIMES}


@dataclass(frozen=True)
class Case:
    """The last row of `lapse_rates` and of `lapse_fees` holds for all later years.

    With no `curve`, the risk-free curve is the short-rate model's own.
    """

    assumptions: Assumptions = field(default_factory=Assumptions)
    model_points: Sequence[ModelPoint] = (ModelPoint(),)
    mortality: Sequence[DeathRates] = DAV_2008_T
    lapse_rates: Sequence[LapseRate] = PAPERS_LAPSE_RATES
    lapse_fees: Sequence[LapseFee] = PAPERS_LAPSE_FEES
    curve: Sequence[ZeroRate] = ()
    liquid_forwards: Sequence[LiquidForward] = (LiquidForward(),)
    calibrations: Mapping[str, Calibration] = field(default_factory=_legal_calibrations)
    scenarios: ScenarioSet | None = None
    """Supplied ones, in place of the model's own."""

    def __post_init__(self) -> None:
        Problems(self._table_problems()).raise_any()
        Problems([*self._point_problems(), *self._regime_problems(), *self._scenario_problems()]).raise_any()

    @property
    def calibration(self) -> Calibration:
        return self.calibrations[self.assumptions.regime]

    @functools.cached_property
    def death_table(self) -> DeathTable:
        return DeathTable(self.mortality)

    @functools.cached_property
    def columns(self) -> Records:
        return columns_of(self.model_points, self.assumptions)

    @functools.cached_property
    def months(self) -> int:
        return max(point.months_left for point in self.model_points)

    @property
    def has_options(self) -> bool:
        """Whether any fund with equities has a guaranteed sum, at maturity or on death."""
        points = self.columns
        guaranteed = points["maturity_guarantee"] + points["death_sum"] + points["death_premiums"]
        return bool((guaranteed * points["equity_share"] * points["policies"]).any())

    @property
    def is_steered(self) -> bool:
        """Whether it runs on Sobol points, and each stream of model points on paths of its own."""
        return self.assumptions.sampling == "sobol" and self.scenarios is None

    @property
    def is_controlled(self) -> bool:
        return self.assumptions.control_variate and self.scenarios is None

    def scenario_log_prices(self, times: Floats) -> Floats:
        """Of the bonds that the scenarios' own discount factors price."""
        return (self.scenarios or self.market.rates).log_bond_prices(times)

    @property
    def market(self) -> Market:
        given = self.assumptions
        rates = CoxIngersollRoss(given.short_rate, given.long_run_rate, given.mean_reversion, given.rate_volatility)
        return Market(rates, given.fund_volatility, given.correlation)

    @property
    def risk_free(self) -> Curve:
        return quoted_curve(self.curve) if self.curve else self.market.rates.zero_rates

    @property
    def basic_curve(self) -> Curve:
        """Without any volatility adjustment: what is shocked, and what the risk margin is discounted on."""
        return quoted_curve(self.curve, basic=True) if self.curve else self.risk_free

    @property
    def equity_shock(self) -> float:
        adjusted = self.calibration.solvency_ii_rules
        return self.calibration["equity_type1"] + (self.assumptions.symmetric_adjustment if adjusted else 0.0)

    @property
    def interest_shocks(self) -> InterestShocks:
        figures, given = self.calibration, self.assumptions
        method = None
        if "convergence_speed" in figures.figures:
            forwards = tuple(map(astuple, self.liquid_forwards))
            method = Extrapolation(given.ufr, figures["convergence_speed"], given.first_smoothing_point, forwards)
        return InterestShocks(figures.interest_table, figures["interest_up_minimum"], method, figures["ufr_shift"])

    def changed(self, **values: object) -> "Case":
        """With other assumptions, columns of every model point, or regime figures such as `sii_mortality`."""
        shared: dict[str, Any] = {}
        columns: dict[str, Any] = {}
        calibrations = dict(self.calibrations)
        for name, value in values.items():
            regime, _, figure = name.partition("_")
            if name in inputs_of(Assumptions):
                shared[name] = value
                if name in inputs_of(ModelPoint):
                    columns[name] = None
            elif name in inputs_of(ModelPoint):
                columns[name] = value
            elif regime in calibrations and figure in calibrations[regime].figures:
                figures = {**calibrations[regime].figures, figure: FIGURES[figure].kind.read(name, value)}
                calibrations[regime] = replace(calibrations[regime], figures=figures)
            else:
                raise InputError(f'"{name}" is neither an input of the model nor a column of model_points.')
        points = [replace(point, **columns) for point in self.model_points] if columns else self.model_points
        assumptions = replace(self.assumptions, **shared)
        if values.keys() <= _OF_THE_SAMPLING:
            return self._sampled_as(assumptions)
        return replace(self, assumptions=assumptions, model_points=points, calibrations=calibrations)

    def _sampled_as(self, assumptions: Assumptions) -> "Case":
        """A large book takes seconds to check and to put in columns, and neither depends on the sampling."""
        case = copy.copy(self)
        object.__setattr__(case, "assumptions", assumptions)
        Problems(case._scenario_problems()).raise_any()
        return case

    def _table_problems(self) -> Iterator[Problem]:
        shocks = {f"{name}_interest_shocks": each.interest_shocks for name, each in self.calibrations.items()}
        needed = ("model_points", "mortality", "lapse_rates", "lapse_fees")
        for name, rows in ({name: getattr(self, name) for name in needed} | shocks).items():
            if not rows:
                yield Problem(f"the table {name} is empty; enter at least one row.", name)
        yield from table_problems(self.mortality)
        yield from _gaps("lapse_rates", [row.policy_year for row in self.lapse_rates])
        yield from _gaps("lapse_fees", [row.policy_year for row in self.lapse_fees])
        for name, rows in ({"curve": self.curve} | shocks).items():
            yield from unordered(name, [row.maturity for row in rows])
        yield from curve_problems(self.curve, self.liquid_forwards)

    def _point_problems(self) -> Iterator[Problem]:
        seen: set[str] = set()
        highest_fee = max(row.fee for row in self.lapse_fees)
        for row, point in enumerate(self.model_points):
            for column, message in (*self._uncovered(point.sex, point.age, point.years_left), *_faults(point)):
                yield Problem(message, "model_points", row, column)
            if point.id in seen:
                yield Problem(f'id "{point.id}" is used twice; give each row its own.', "model_points", row, "id")
            seen.add(point.id)
            if (point.lapse_fee_multiple or 0) * highest_fee > 1:
                message = _excessive_fee(point.lapse_fee_multiple, highest_fee)
                yield Problem(message, "model_points", row, "lapse_fee_multiple")
        if self.assumptions.lapse_fee_multiple * highest_fee > 1:
            yield Problem(_excessive_fee(self.assumptions.lapse_fee_multiple, highest_fee), "lapse_fee_multiple")
        if not any(point.policies for point in self.model_points):
            yield Problem("policies is 0 in every row; enter the number in force.", "model_points", 0, "policies")

    def _uncovered(self, sex: str, age: int, years: range) -> list[tuple[str, str]]:
        year = self.death_table.first_without_rate(sex, age, years)
        if year is None:
            return []
        ages = self.death_table.ages(sex)
        if not ages:
            return [("sex", f"sex is {sex}, but the mortality table has no {sex} rates; enter or import them.")]
        whose = f" for a {sex}" * (len({self.death_table.ages(each) for each in SEXES}) > 1)
        covers = f"the mortality table covers ages {ages[0]} to {ages[-1]}{whose}"
        if age + year in ages:
            lacks = f"the mortality table has no {sex} rate at {age + year}{in_year(year + 1)}"
            return [("age", f"age is {age}, but {lacks}, select or ultimate; correct the age or extend the table.")]
        if year == years.start:
            return [("age", f"age is {age}, but {covers}; correct the age or extend the table.")]
        return [("term", f"term is {years.stop} from age {age}, but {covers}; enter at most {year}.")]

    def _scenario_problems(self) -> Iterator[Problem]:
        if self.scenarios is None:
            return
        if self.scenarios.months < self.months:
            found = f"the scenarios end after {self.scenarios.months} months, but the policies run for {self.months}"
            yield Problem(f"{found}; import a longer set.", "scenario_file")
        if self.scenarios.paths < self.assumptions.paths:
            found = f"paths is {self.assumptions.paths:,}, but the scenario set has {self.scenarios.paths:,}"
            yield Problem(f"{found}; enter at most that.", "paths")

    def _regime_problems(self) -> Iterator[Problem]:
        figures, adjustment = self.calibration, self.assumptions.symmetric_adjustment
        limit = figures["symmetric_adjustment_limit"]
        if figures.solvency_ii_rules and (abs(adjustment) > limit or not 0 <= self.equity_shock <= 1):
            yield Problem(
                f"symmetric_adjustment is {adjustment:g}; under {figures.regime} enter one between {-limit:g} "
                f"and {limit:g} that leaves the equity shock between 0 and 1.",
                "symmetric_adjustment",
            )
        try:
            check_correlations(figures.life_matrix, f"the life correlation matrix of {figures.regime}")
        except InputError as error:
            yield Problem(str(error), f"{figures.regime}_corr_mortality_lapse")


def _excessive_fee(multiple: float | None, fee: float) -> str:
    return f"lapse_fee_multiple is {multiple:g}, which takes the fee of {fee:g} past the whole fund; lower it."


def _gaps(table: str, years: list[int]) -> Iterator[Problem]:
    for row, year in enumerate(years):
        if year != (due := years[row - 1] + 1 if row else 1):
            message = f"policy_year is {year} where {due} is due; list each one, in order."
            yield Problem(message, table, row, "policy_year")


def _faults(point: ModelPoint) -> Iterator[tuple[str, str]]:
    elapsed = point.elapsed_months or 0
    if point.months_left <= 0:
        yield (
            "elapsed_months",
            f"elapsed_months is {elapsed}, so the term of {point.term} years is over; remove the row.",
        )
    if elapsed and point.fund_value is None:
        yield "fund_value", f"fund_value is blank after {elapsed} months in force; enter the fund per policy."
    if point.fund_value and not elapsed:
        yield (
            "elapsed_months",
            (
                f"elapsed_months is blank or 0, as for a new policy, but fund_value is {point.fund_value:.12g}; "
                "enter the months in force."
            ),
        )
    if point.premium_frequency and 12 % point.premium_frequency:
        yield ("premium_frequency", f"premium_frequency is {point.premium_frequency}; enter 1, 2, 3, 4, 6 or 12.")
    if point.premium_term and point.premium_term > point.term:
        yield "premium_term", f"premium_term is {point.premium_term:g}; enter at most the term, {point.term}."
