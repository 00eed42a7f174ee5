"""The whole projection: against a plain version, against its identities, and against the paper."""

import itertools
import math
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import group_numpy
from xlsolv.group import paper, simulation
from xlsolv.group.accounts import Item, ratios
from xlsolv.group.case import Case
from xlsolv.group.checks import TOLERANCE, Checks
from xlsolv.group.inputs import Choices, Cohort, Holding, LeeCarterAge
from xlsolv.group.projection import audit, project_block
from xlsolv.group.scenarios import draw
from xlsolv.group.simulation import project
from xlsolv.group.study import mean_error, study
from xlsolv.inputs.errors import RunCancelledError


def block(case, paths=20):
    return project_block(case, draw(case, 0, paths))


@pytest.mark.parametrize(
    "chosen",
    [("DE", "severe", 4), ("FR", "baseline", 3), ("IT", "adverse", 2), ("NL", "adverse", 1), ("ES", "severe", 4)],
)
def test_every_path_agrees_with_a_plain_version(chosen):
    case = Case(Choices(*chosen, poisson_deaths=False)).changed(opening_ratio=1.2)
    ours, plain = block(case).accounts, group_numpy.project(case, draw(case, 0, 20))
    assert ours.keys() == plain.keys()
    for business, accounts in ours.items():
        assert ratios(accounts)[:, 1:] == pytest.approx(plain[business], abs=1e-8)
    if "nonlife" in ours:
        assert ours["life"][Item.TRANSFER].min() < 0 < ours["life"][Item.TRANSFER].max()


@pytest.mark.parametrize("country", ["DE", "IT", "NL"])
def test_the_fading_forecast_agrees_with_a_plain_version(country):
    chosen = Choices(country, specification="3", poisson_deaths=False, bonus_forecast="fading")
    case = Case(chosen).changed(short_rate=0.02, long_run_rate=0.035, sovereign_duration=11)
    plain = group_numpy.project(case, draw(case, 0, 4))["life"]
    assert ratios(block(case, 4).accounts["life"])[:, 1:] == pytest.approx(plain, abs=1e-8)


def test_in_a_world_that_stands_still_only_the_trend_makes_a_breach():
    still = [Holding(name, issuer, volatility=0) for name, issuers in paper.ISSUERS.items() for issuer in issuers]
    case = Case(Choices("NL", specification="1", paths=20), holdings=still)
    case = case.changed(short_rate=0.03, long_run_rate=0.03, rate_volatility=0)
    trend, fading = (
        np.median(project(case.changed(bonus_forecast=each)).outcomes["life"].of("solvency_ratio"), axis=1)
        for each in ("trend", "fading")
    )
    assert trend.min() < 0.6 < 1.2 < trend[-1]
    assert (fading.min(), fading.max()) == pytest.approx((1.54, 1.65), abs=0.005)


@pytest.mark.parametrize("seed", range(20))
def test_the_identities_hold_for_any_company(seed):
    pick = random.Random(seed)
    country, weights = (
        pick.choice(paper.COUNTRIES),
        [pick.random(), *(pick.choice((0, pick.random())) for _ in range(3))],
    )
    case = Case(Choices(country, pick.choice(paper.SCENARIOS), seed=seed)).changed(
        **{f"{name}_share": weight / sum(weights) for name, weight in zip(paper.ISSUERS, weights, strict=True)},
        **{name: pick.choice((0, pick.random() / 2)) for name in ("term_share", "nonlife_share", "annuitisation_rate")},
        **{name: pick.random() < 0.5 for name in ("future_bonus", "poisson_deaths")},
        **dict.fromkeys(("interest_reserve", "hidden_reserve_sharing"), country == "DE"),
        opening_accounts=pick.choice(("accumulated", "equal")),
        sovereign_duration=pick.uniform(1, 14),
        corporate_duration=pick.uniform(1, 8),
        savings_term=pick.randint(2, 15),
        term_life_term=pick.randint(2, 15),
        entry_age=pick.randint(40, 75),
        policies=pick.choice((5, 1e6)),
        opening_ratio=pick.uniform(0.5, 2),
        dividend_target=pick.random(),
        claims_volatility=pick.random(),
        bonus_forecast=pick.choice(("trend", "fading")),
    )
    found = block(case)
    assert all(error <= TOLERANCE for error in found.checks.errors.values()), found.checks.errors
    assert all(np.isfinite(ratios(accounts)).all() for accounts in found.accounts.values())


@pytest.mark.parametrize(
    ("item", "year", "identity"),
    [
        (Item.PREMIUMS, 3, "own_funds"),
        (Item.SCR, 0, "opening"),
        (Item.TRANSFER, 3, "transfers"),
        (Item.DIVIDEND, 3, "dividends"),
        (Item.SCR, 1, "breach"),
    ],
)
def test_the_audit_finds_a_wrong_figure(item, year, identity):
    accounts, checks = list(block(Case(), 2).accounts.values()), Checks()
    accounts[0][item, year, 1] += 1e8
    audit(accounts, Case().figures, checks)
    assert checks.errors[identity] > 0.01


def test_ratios_do_not_depend_on_the_unit_of_money():
    small, large = (block(Case().changed(savings_premium=10 * unit, term_premium=unit)) for unit in (1, 1024))
    for business, accounts in small.accounts.items():
        assert large.accounts[business] == pytest.approx(1024 * accounts)
        assert ratios(large.accounts[business]) == pytest.approx(ratios(accounts))


def test_without_risk_own_funds_earn_the_rate_and_the_value_of_new_business():
    rate, guarantee, term = 0.03, 0.01, 15
    riskless = [Holding(name, each, None, 0, 0) for name in paper.LADDER_YEARS for each in paper.ISSUERS[name]]
    case = Case(
        Choices("IT", specification="1", future_premiums=True, poisson_deaths=False),
        cohorts=[Cohort(years, guarantee) for years in range(term)],
        holdings=riskless,
        mortality=[LeeCarterAge(age, -15, 0) for age in range(40, 106)],
    ).changed(
        short_rate=rate,
        long_run_rate=rate,
        rate_volatility=0,
        sovereign_share=0.5,
        corporate_share=0.5,
        equity_share=0,
        property_share=0,
        dividend_target=0,
        savings_risk_margin=0,
        financial_participation=0,
        selection_slope=2,
        offered_guarantee=guarantee,
    )
    premiums = sum(10.1 * math.exp(-rate * year) for year in range(1, term + 1))
    benefit = 10 * ((1 + guarantee) ** term - 1) / guarantee * math.exp(-rate * term)
    own_funds = block(case, 1).accounts["life"][Item.OWN_FUNDS, :, 0]
    assert own_funds[1:] == pytest.approx(own_funds[:-1] * math.exp(rate) + 100_000 * (premiums - benefit), rel=1e-9)


def test_annuities_valued_as_printed_are_mostly_left_out():
    whole, printed = (
        block(Case().changed(annuity_valuation=each), 2).accounts["life"] for each in ("whole", "as_printed")
    )
    assert printed[Item.BENEFITS] == pytest.approx(whole[Item.BENEFITS], rel=0.02)
    assert 0 < printed[Item.ANNUITIES, 10, 0] < 0.1 * whole[Item.ANNUITIES, 10, 0]


def test_an_annuity_priced_as_printed_differs_only_by_its_interest():
    def paid(guarantee, price):
        cohorts = [Cohort(years, guarantee) for years in range(25)]
        case = replace(Case().changed(annuitisation_rate=1, term_share=0, annuity_price=price), cohorts=cohorts)
        return block(case, 2).accounts["life"][Item.ANNUITIES, 1, 0]

    assert paid(0.0, "as_printed") == pytest.approx(paid(0.0, "discounted"))
    assert paid(0.03, "as_printed") < paid(0.03, "discounted") / 1.03**25


def test_the_german_options_reach_the_accounts():
    def life(case, **values):
        return block(case.changed(**values), 2).accounts["life"]

    assert (life(Case(), interest_reserve=True)[Item.BOOK_RESERVES, 0] > life(Case())[Item.BOOK_RESERVES, 0]).all()
    low = Case(cohorts=[Cohort(years, 0.005) for years in range(25)])
    assert (life(low, hidden_reserve_sharing=True)[Item.BENEFITS, 1] > 1.01 * life(low)[Item.BENEFITS, 1]).all()


def test_one_seed_gives_one_result_on_any_threads_or_processes(monkeypatch):
    case = Case().changed(paths=510, trace_path=507)
    two = project(case, threads=2).outcomes["group"]

    def pickled(tasks, threads):
        return (pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(task))())) for task in tasks)

    monkeypatch.setattr(simulation, "in_order", pickled)
    one = project(case).outcomes["group"]
    assert np.array_equal(one.ratios, two.ratios) and np.array_equal(one.totals, two.totals)
    assert one.traced[Item.OWN_FUNDS] / one.traced[Item.SCR] == pytest.approx(one.of("solvency_ratio")[:, 506])
    assert len(set(one.of("solvency_ratio")[10])) == 510


def test_a_run_reports_its_progress_and_can_be_stopped():
    heard = []

    def listen(stage, done):
        heard.append(done)
        if done:
            raise RunCancelledError

    with pytest.raises(RunCancelledError):
        project(Case().changed(paths=100_000, specification=1, country="IT"), listen, threads=1)
    assert heard == [0, 1 / 200]


def test_averages_errors_and_breaches_are_those_of_the_paths():
    values = np.ones((3, 11, 4000))
    values[:, 1:] = np.random.default_rng(3).normal(2, 0.1, 4000)
    values[2, 3, :40] = values[2, 5, 20:100] = 0.99
    outcome = simulation.Outcome(values, *[np.empty(0)] * 3)
    assert outcome.estimate("roe").standard_error == pytest.approx(0.1 / math.sqrt(4000), rel=0.4)
    assert outcome.average("roa") == pytest.approx(np.sort(values[0, 1])[1999:2001].mean())
    at_end, by_then = outcome.breach_probabilities()
    assert (at_end[[0, 3, 4, 5]].tolist(), by_then[[2, 3, 4, 10]].tolist()) == (
        [0, 0.01, 0, 0.02],
        [0, 0.01, 0.01, 0.025],
    )


@pytest.fixture(scope="module")
def all_cases():
    return study(Choices(paths=500))


def test_the_60_cases_pass_their_checks_and_come_near_table_10(all_cases):
    assert all(error <= TOLERANCE for error in all_cases.checks.errors.values())
    assert (len(all_cases.rows), sum(row.counts for row in all_cases.rows)) == (75, 72)
    assert mean_error(all_cases.rows, "nonlife", "roa") < 0.002
    assert mean_error(all_cases.rows, "nonlife", "solvency_ratio") < 0.15
    assert mean_error(all_cases.rows, "life", "roa") < 0.004


def test_the_papers_orderings_that_reproduce(all_cases):
    life, nonlife = (
        {
            (int(row.specification), row.country, row.scenario): row.ours[2]
            for row in all_cases.rows
            if row.business == each
        }
        for each in ("life", "nonlife")
    )
    for country, scenario in itertools.product(paper.COUNTRIES, paper.SCENARIOS):
        assert life[2, country, scenario] > life[1, country, scenario]
    for specification in range(1, 5):
        fall = {
            each: life[specification, each, "adverse"] - life[specification, each, "severe"]
            for each in paper.COUNTRIES[1:]
        }
        assert max(fall, key=fall.get) == "ES"
        # Italy's two ratios in specification 4 are equal within sampling error, also at 10,000 paths.
        assert all(drop > 0 for each, drop in fall.items() if (specification, each) != (4, "IT"))
        assert life[specification, "DE", "adverse"] < life[specification, "DE", "baseline"]
    assert life[4, "ES", "severe"] > life[3, "ES", "severe"]
    for country in paper.COUNTRIES:
        assert nonlife[4, country, "baseline"] > max(nonlife[4, country, "adverse"], 1.65)
    roa = {row[:4]: row.ours[0] for row in all_cases.rows}
    assert all(value < roa["life", *key[1:]] for key, value in roa.items() if key[0] == "nonlife")


def test_the_life_return_on_assets_declines():
    assert (np.diff(np.median(ratios(block(Case(), 200).accounts["life"])[0, 1::3], axis=1)) < 0).all()
