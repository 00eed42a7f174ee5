"""The workbook's inputs, and the `Case` that they make. A blank figure is the paper's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from xlsolv.group import paper
from xlsolv.group.case import Case
from xlsolv.group.inputs import Choices, Cohort, Correlation, Figures, Holding, LeeCarterAge
from xlsolv.inputs.declared import Input, built, inputs_of
from xlsolv.inputs.kinds import Number
from xlsolv.sheets.template import InputTable, identification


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
