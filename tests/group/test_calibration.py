"""The package's figures against the paper's tables, and what a case refuses."""

import pytest

from tests.shared import shared_rows
from xlsolv import InputError
from xlsolv.group import paper
from xlsolv.group.case import Case
from xlsolv.group.inputs import Choices, Cohort, Correlation, Holding, LeeCarterAge
from xlsolv.group.simulation import project

_TABLE_9 = {
    "nonlife_share": "nonlife_share",
    "endowment_term": "savings_term",
    "term_life_term": "term_life_term",
    "moneys_worth": "moneys_worth",
    "mortality_loading_endowment": "savings_mortality_loading",
    "mortality_loading_term": "term_mortality_loading",
    "premium_loading_life": "premium_loading",
    "premium_endowment": "savings_premium",
    "premium_term": "term_premium",
    "recovery_value": "recovery_value",
    "participation_financial": "financial_participation",
    "participation_mortality": "mortality_participation",
    "risk_margin_endowment": "savings_risk_margin",
    "risk_margin_term": "term_risk_margin",
    "premium_loading_nonlife": "nonlife_loading",
    "risk_margin_nonlife": "nonlife_risk_margin",
    "dividend_target": "dividend_target",
    "initial_solvency_ratio": "opening_ratio",
    "entry_age": "entry_age",
}


def table(name, **where):
    rows = [row for row in shared_rows(f"data/group/{name}.csv") if where.items() <= row.items()]
    assert rows
    return rows


@pytest.mark.parametrize("country", paper.COUNTRIES)
def test_a_country_has_the_papers_figures(country):
    case = Case(Choices(country))
    figures, printed = (
        case.figures,
        {row["parameter"]: row["value"] for row in table("table9_balance_sheet", country=country)},
    )
    assert {name: getattr(figures, ours) for name, ours in _TABLE_9.items()} == {
        name: printed[name] for name in _TABLE_9
    }
    for row in table("table5_asset_holdings", country=country):
        held = case.assets[row["asset_class"]]
        share = held.weight * held.share[paper.ISSUERS[row["asset_class"]].index(row["issuer"])]
        assert share == pytest.approx(row["share_of_total"])
    (durations,), (mortality,) = (table(name, country=country) for name in ("table7_durations", "table3_lee_carter"))
    assert figures.sovereign_duration == figures.corporate_duration == durations["asset_duration"]
    assert (figures.mortality_drift, figures.mortality_volatility) == (mortality["drift"], mortality["sigma_k"])
    selection = [getattr(figures, f"selection_{name}") for name in ("level", "slope", "trend", "volatility")]
    assert selection == [row["value"] for row in table("table3_adverse_selection")]
    assert figures.claims_volatility == table("table4_claims", country=country)[0]["sigma"]
    assert case.guarantees.mean() == pytest.approx(
        table("table6_guarantees", country=country)[0]["printed_average"], abs=1e-4
    )
    assert case.guarantees[::-1].tolist() == [
        row["guarantee"] for row in table("standin_cohort_guarantees", country=country)
    ]
    assert case.lee_carter.T.tolist() == [
        [row["a_x"], row["b_x"]] for row in table("standin_lee_carter", country=country)
    ]
    yields = [row[country] / 100 for row in shared_rows("data/yields/gov_yield_10y_annual.csv")]
    assert paper.past_yields(country, 21) == pytest.approx([yields[0], *yields])


@pytest.mark.parametrize("scenario", paper.SCENARIOS)
def test_a_scenario_has_the_papers_figures(scenario):
    cases = {country: Case(Choices(country, scenario)) for country in paper.COUNTRIES}
    (row,), figures = table("table1_vasicek", scenario=scenario), cases["DE"].figures
    names = {"r0": "short_rate", "k": "reversion_speed", "sigma": "rate_volatility", "theta": "long_run_rate"}
    for theirs, ours in (names | {"lambda": "market_price_of_risk"}).items():
        assert getattr(figures, ours) == row[theirs]
    for row in table("table1_risk_factors", scenario=scenario):
        held, index = cases["DE"].assets[row["asset_class"]], paper.ISSUERS[row["asset_class"]].index(row["issuer"])
        assert (held.mean[index], held.volatility[index]) == (row["mu"], row["sigma"])
    for row in table("table2_correlations", scenario=scenario):
        place = tuple(paper.FACTORS.index(row[name].removesuffix("_spread")) for name in ("factor_1", "factor_2"))
        assert cases[row["country"]].correlation[place] == row["correlation"]


def test_the_specifications_and_table_10_are_the_papers():
    for row in table("table8_specifications"):
        figures = Case().changed(specification=row["specification"]).figures
        ours = (figures.term_share, figures.annuitisation_rate, figures.nonlife_share > 0)
        assert ours == (row["term_share"], row["annuitisation_rate"], row["has_nonlife"])
    for row in shared_rows("reference/ecb_table10.csv"):
        ours = paper.table10(row["segment"], row["country"], row["scenario"], f"{row['specification']:.0f}")
        assert ours == pytest.approx([row[name] / 100 for name in ("roa_pct", "roe_pct", "sr_pct")])


def test_own_rows_replace_only_what_they_give():
    case = Case(
        Choices(paths=2, opening_spreads="december_2014"),
        cohorts=[Cohort(3, 0.01), Cohort(4, None, 7, 50)],
        holdings=[Holding("equity", "FR", None, 0.08), Holding("sovereign", "ES", opening_spread=0.03)],
        correlations=[Correlation("property", "equity", 0.1)],
        mortality=[LeeCarterAge(41, -5, 0.02)],
    )
    assert case.guarantees[2:5].tolist() == [0.0175, 0.01, 0.0225]
    assert project(case).opening_cohorts[:, 4].tolist() == [7, 50]
    assert (case.assets["equity"].mean[:2].tolist(), case.assets["equity"].volatility[1]) == ([0.044, 0.08], 0.2409)
    assert case.assets["sovereign"].opening_spread == pytest.approx([0, 0.0033, 0.014, 0.0019, 0.03])
    assert case.correlation[3, 4] == case.correlation[4, 3] == 0.1
    assert case.lee_carter[:, 1].tolist() == [-5, 0.02]


_ALL_EQUITIES = {"equity_share": 0.9, "sovereign_share": 0.1, "corporate_share": 0, "property_share": 0}


@pytest.mark.parametrize(
    ("values", "tables", "words"),
    [
        ({"country": "UK"}, {}, 'country is "UK"; enter DE, FR, IT, NL or ES'),
        ({"dividend_target": 7}, {}, "for 7% enter 0.07"),
        ({"dividend": 0.07}, {}, '"dividend" is not an input'),
        ({"equity_share": 0.1}, {}, "come to 1.043; make them add up to 1"),
        (_ALL_EQUITIES | {"equity_share": 1, "sovereign_share": 0}, {}, "needs some bonds"),
        (_ALL_EQUITIES | {"opening_ratio": 4}, {}, "opening_ratio is 4, which no own funds give"),
        ({"corporate_duration": 9.5}, {}, "corporate_duration is 9.5, but the longest corporate bond"),
        ({"entry_age": 75}, {}, "savings_term is 25; with entry_age 75 enter at most 19"),
        ({"savings_term": 27}, {}, "add to cohorts the guarantee for years_in_force 25, 26"),
        ({"trace_path": 3}, {}, "trace_path is 3"),
        ({"country": "FR", "interest_reserve": True}, {}, "it is German law"),
        ({"country": "NL", "financial_participation": 0.9}, {}, "follow the u-yield"),
        ({}, {"cohorts": [Cohort(25, 0.01)]}, "years_in_force is 25"),
        ({}, {"cohorts": [Cohort(1, 0.01), Cohort(1, 0.02)]}, "row 2: this repeats row 1"),
        ({}, {"cohorts": [Cohort(years, policies=0) for years in range(25)]}, "opening provisions of 0"),
        ({}, {"holdings": [Holding("corporate", "DE")]}, "issuer is DE; for corporate enter one of AAA"),
        ({}, {"holdings": [Holding("equity", "DE", 0.5)]}, "the shares of equity are DE 0.5"),
        ({}, {"holdings": [Holding("equity", "DE", opening_spread=0.01)]}, "equity has none"),
        ({}, {"holdings": [Holding("sovereign", "IT", mean=0.4)]}, "mean is 0.4; for a spread"),
        ({}, {"correlations": [Correlation("equity", "equity", 0.5)]}, "both equity"),
        ({}, {"correlations": [Correlation("equity", "short_rate", -0.95)]}, "not positive definite"),
    ],
)
def test_bad_input_is_refused(values, tables, words):
    with pytest.raises(InputError, match=words):
        project(Case(Choices(paths=2), **tables).changed(**values))
