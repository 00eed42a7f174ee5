"""The workbook's inputs, and the `Case` that they make. A blank figure is the paper's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from xlsolv.books.template import InputTable, identification
from xlsolv.declared import Input, built, inputs_of
from xlsolv.group import paper
from xlsolv.group.case import Case
from xlsolv.group.inputs import Choices, Cohort, Correlation, Figures, Holding, LeeCarterAge
from xlsolv.kinds import Number


def _papers_figure(declaration: Input) -> str:
    """In words: one figure, or one for each of whatever it depends on."""
    is_rate = isinstance(declaration.kind, Number) and declaration.kind.style == "rate"

    def shown(country: str = "DE", scenario: str = "baseline", specification: str = "4") -> str:
        value = paper.figures(country, scenario, specification)[declaration.name]
        return f"{100 * value:g}%" if is_rate else f"{value:,g}"

    for each in (
        {country: shown(country=country) for country in paper.COUNTRIES},
        {scenario: shown(scenario=scenario) for scenario in paper.SCENARIOS},
        {f"({number})": shown(specification=number) for number in paper.SPECIFICATIONS},
    ):
        if len(set(each.values())) > 1:
            return ", ".join(f"{key} {value}" for key, value in each.items())
    return shown()


EXAMPLE_NAME = "Example Group (ECB paper 2028)"
IDENTIFICATION = identification(EXAMPLE_NAME, str(paper.OPENING_DATE))
CHOICES = (*IDENTIFICATION, *inputs_of(Choices).values())
FIGURES = tuple(
    replace(each, optional=True, source=f"{each.source}: {_papers_figure(each)}")
    for each in inputs_of(Figures).values()
)
INPUTS = (*CHOICES, *FIGURES)
_THE_CASE = ("country", "scenario", "specification")
BLANK = {name: each.default for name, each in inputs_of(Choices).items() if name not in _THE_CASE}
"""The settings of the run and the readings of the paper."""
SECTIONS = {
    "undertaking": "The undertaking",
    "country": "The case",
    "opening_spreads": "Readings of the paper",
    "interest_reserve": "German rules for which the paper gives no equations",
    "bonus_forecast": "Future bonus",
    "opening_ratio": "Capital",
    "sovereign_share": "Investments",
    "term_share": "Business mix",
    "policies": "Life business",
    "claims_volatility": "Non-life business",
    "short_rate": "Interest rates",
    "mortality_drift": "Mortality",
}
"""Headings, by the first of the inputs under each."""

TABLES = (
    InputTable("cohorts", "Policies in force", Cohort, (), "Stand-ins: Table 6 by issue year, and accounts built up."),
    InputTable("holdings", "Investments by issuer", Holding, (), "Tables 1 and 5. Each class's shares add up to 1."),
    InputTable("correlations", "Correlations", Correlation, (), "Table 2. Each class has one shock."),
    InputTable(
        "mortality", "Lee-Carter parameters", LeeCarterAge, (), "Stand-in: UN data for men. See MORT_LEE_CARTER."
    ),
)


def case_from(values: Mapping[str, Any]) -> Case:
    own = {each.name: values[each.name] for each in FIGURES if values[each.name] is not None}
    return Case(built(Choices, values), own, *(values[table.name] for table in TABLES))
