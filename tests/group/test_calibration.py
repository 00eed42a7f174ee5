"""The package's figures against the paper's tables, and what a case refuses."""

import numpy as np
import pytest

from tests.published import published
from xlsolv import InputError
from xlsolv.group import paper
from xlsolv.group.case import Case
from xlsolv.group.inputs import Choices, Cohort, Correlation, Holding, LeeCarterAge
from xlsolv.group.simulation import project

PRINTED, STAND_INS = published("ecb"), published("ecb_stand_ins")


def column(table, index):
    return {name: row[index] for name, row in table.items()}


def named(figures, names):
    return {name: getattr(figures, name) for name in names}


@pytest.mark.parametrize("country", paper.COUNTRIES)
def test_a_country_has_the_papers_figures(country):
    case, index = Case(Choices(country)), PRINTED["countries"].index(country)
    printed = column(PRINTED["figures"], index) | PRINTED["adverse_selection"]
    assert named(case.figures, printed) == printed
    for asset_class, issuers in PRINTED["holdings"].items():
        held = case.assets[asset_class]
        shares = dict(zip(paper.ISSUERS[asset_class], held.weight * held.share, strict=True))
        assert shares == pytest.approx(column(issuers, index))
    averages = column(PRINTED["averages"], index)
    assert case.figures.sovereign_duration == case.figures.corporate_duration == averages["asset_duration"]
    assert case.guarantees.mean() == pytest.approx(averages["guarantee"], abs=1e-4)


@pytest.mark.parametrize("country", paper.COUNTRIES)
def test_a_country_has_its_stand_ins(country):
    case = Case(Choices(country))
    assert case.guarantees[::-1].tolist() == STAND_INS["guarantees"][country]
    assert case.lee_carter.tolist() == [STAND_INS["lee_carter"][country][each] for each in ("a", "b")]
    yields = [each / 100 for each in STAND_INS["yields"][country]]
    assert paper.past_yields(country, 21) == pytest.approx([yields[0], *yields])


@pytest.mark.parametrize("scenario", paper.SCENARIOS)
def test_a_scenario_has_the_papers_figures(scenario):
    cases = {country: Case(Choices(country, scenario)) for country in paper.COUNTRIES}
    index = PRINTED["scenarios"].index(scenario)
    assert named(cases["DE"].figures, PRINTED["short_rate"]) == column(PRINTED["short_rate"], index)
    for asset_class, issuers in PRINTED["risk_factors"].items():
        held = cases["DE"].assets[asset_class]
        ours = {issuer: [held.mean[i], held.volatility[i]] for i, issuer in enumerate(paper.ISSUERS[asset_class])}
        assert ours == column(issuers, index)
    for country, case in cases.items():
        below = np.zeros((5, 5))
        below[np.tril_indices(5, -1)] = np.concatenate(PRINTED["correlations"][scenario][country])
        assert case.correlation.tolist() == (below + np.eye(5) + below.T).tolist()


@pytest.mark.parametrize("specification", paper.SPECIFICATIONS)
def test_a_specification_is_the_papers(specification):
    figures = Case().changed(specification=int(specification)).figures
    ours = named(figures, ("term_share", "annuitisation_rate")) | {"nonlife": figures.nonlife_share > 0}
    assert ours == PRINTED["specifications"][specification]


def test_table_10_is_the_papers():
    for business, specifications in PRINTED["results"].items():
        for specification, countries in specifications.items():
            for country, rows in countries.items():
                ours = [paper.table10(business, country, each, specification) for each in PRINTED["scenarios"]]
                assert ours == pytest.approx(np.array(rows) / 100)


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
