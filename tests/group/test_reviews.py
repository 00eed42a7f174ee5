"""The reviewing checks: each finds its fault, and passes a right company."""

import datetime
import itertools
import math
from dataclasses import replace

import pytest

from tests.group.companies import EXAMPLE, company, findings
from xlsolv.group import paper
from xlsolv.group.case import Case
from xlsolv.group.inputs import Holding
from xlsolv.group.scenarios import central_yields

OURS = company(1)


def with_row(table, index, **changes):
    rows = list(OURS[table])
    rows[index] = replace(rows[index], **changes)
    return {table: tuple(rows)}


def flat(country, rate, **others):
    return EXAMPLE | {"country": country, "short_rate": rate, "long_run_rate": rate, "rate_volatility": 0} | others


def test_the_papers_60_cases_pass():
    for case in itertools.product(paper.COUNTRIES, paper.SCENARIOS, paper.SPECIFICATIONS):
        chosen = EXAMPLE | dict(zip(("country", "scenario", "specification"), case, strict=True))
        typed_in = paper.figures(*case)
        assert findings(chosen) == findings(chosen | typed_in) == {}, case


@pytest.mark.parametrize("seed", range(10))
def test_a_right_company_passes(seed):
    assert findings(company(seed, paper.COUNTRIES[seed % 5])) == {}


def test_a_closed_book_of_endowments_needs_nothing_of_the_other_lines():
    unused = [name for name in OURS if name.startswith(("term_", "nonlife_", "claims_", "moneys_", "annuitisation"))]
    ages = range(OURS["entry_age"], OURS["entry_age"] + OURS["savings_term"])
    mortality = tuple(row for row in OURS["mortality"] if row.age in ages)
    assert findings(OURS | dict.fromkeys(unused) | {"specification": "1", "policies": 1, "mortality": mortality}) == {}


def test_the_central_yield_is_the_short_rates_mean_plus_the_spread():
    case = Case(holdings=[Holding("sovereign", "DE", mean=0.004, opening_spread=0.01)])
    yields = central_yields(case.changed(short_rate=0.01, long_run_rate=0.03, rate_volatility=0, reversion_speed=0.2))
    for year in (0, 4, 10):
        left = math.exp(-0.2 * year)
        assert yields[year] == pytest.approx(0.03 - 0.02 * left * (1 - math.exp(-2)) / 2 + 0.004 + 0.006 * left)


@pytest.mark.parametrize(
    ("values", "fails"),
    [
        (flat("NL", 0.03), True),
        (flat("NL", 0.024), False),
        (flat("DE", 0.022), True),
        (flat("IT", 0.03), False),
        (flat("IT", 0.04), True),
        (flat("IT", 0.002), True),
        (flat("FR", 0.01, long_run_rate=0.04), True),
        (flat("NL", 0.03, bonus_forecast="fading"), False),
        (flat("NL", 0.03, future_bonus=False), False),
        (flat("FR", 0.04, financial_participation=0), False),
    ],
)
def test_the_trend_fails_far_from_the_yields_of_2014(values, fails):
    assert ("bonus_trend" in findings(values)) == fails


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"opening_ratio": None, "entry_age": None}, "papers_company", "paper's: opening_ratio 1.65, entry_age 40."),
        ({"nonlife_share": None}, "papers_company", "nonlife_share 0.097"),
        (
            {"cohorts": OURS["cohorts"][3:]},
            "papers_company",
            "guarantee is still the paper's for years_in_force 0 to 2.",
        ),
        (with_row("cohorts", 4, account=None), "papers_company", "account is still a stand-in"),
        ({"mortality": OURS["mortality"][:-10]}, "papers_company", "ages 96 to 104"),
        ({"long_run_rate": None}, "papers_rates", "long_run_rate 0.01"),
        (with_row("holdings", 1, mean=None), "papers_rates", "mean is still the paper's for sovereign IT."),
        ({"short_rate": 0.00025}, "rates", "short_rate is 0.00025"),
        ({"rate_volatility": 0.00007}, "rates", "rate_volatility is 0.00007"),
        ({"premium_loading": 1}, "rates", "premium_loading is 1, outside"),
        ({"savings_risk_margin": 0}, "rates", "savings_risk_margin is 0,"),
        ({"mortality_drift": 1}, "rates", "mortality_drift is 1"),
        (with_row("cohorts", 2, guarantee=0.0002), "rates", "guarantee is 0.0002"),
        (with_row("holdings", 10, volatility=0.0018), "rates", "volatility is 0.0018 for equity FR"),
        (with_row("mortality", 5, a=0.002), "rates", "a is 0.002 at age 45"),
        (with_row("cohorts", 5, account=9.4), "units", "account is 9.4 after 5 years"),
        (with_row("cohorts", 5, policies=1.2), "units", "policies is 1.2 after 5 years"),
        ({"policies": 3e7}, "units", "policies is 30,000,000 a year"),
        ({"term_premium": 0.25}, "units", "term_premium is 0.25"),
        ({"annuity_price": "as_printed"}, "readings", "annuity_price is as_printed"),
        ({"annuity_valuation": "as_printed"}, "readings", "12% of savers"),
        ({"future_bonus": False}, "readings", "future_bonus is FALSE"),
    ],
)
def test_a_fault_fails_its_check_and_no_other(changes, key, words):
    found = findings(OURS | changes)
    assert list(found) == [key]
    assert words in found[key]


def test_the_papers_figures_pass_only_under_its_name_and_date():
    assert list(findings(EXAMPLE | {"undertaking": "Harbour Mutual"})) == ["papers_company"]
    assert list(findings(EXAMPLE | {"valuation_date": datetime.date(2015, 12, 31)})) == ["papers_rates"]
