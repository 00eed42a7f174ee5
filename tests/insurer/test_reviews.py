"""Right companies pass every check, and each check has a slip that fails it."""

import pytest

from tests.insurer.companies import KINDS, UNUSUAL
from tests.insurer.running import assessed, failed
from xlsolv.insurer.reviews import REVIEWS

LIFE, NONLIFE, COMPOSITE = (make(1) for make in KINDS.values())


@pytest.mark.parametrize("kind", KINDS | UNUSUAL)
def test_a_right_company_passes_every_check(kind):
    for seed in range(10):
        company = (KINDS | UNUSUAL)[kind](seed)
        assert failed(assessed(company | {"regime": ("sii", "sii2027")[seed % 2]})) == {}, seed


def times(company, name, factor):
    return company | {name: company[name] * factor}


def edited(company, table, row, **cells):
    rows = list(company[table])
    rows[row] = rows[row] | cells
    return company | {table: rows}


def each_row(company, table, change):
    return company | {table: [row | change(row) for row in company[table]]}


def without(company, scenario):
    return company | {"stresses": [row for row in company["stresses"] if row["scenario"] != scenario]}


AS_LIABILITIES = each_row(LIFE, "stresses", lambda row: {"before": -row["before"], "after": -row["after"]})
SHORT_TAILED = [{"year": year, "share": 0.6**year} for year in range(1, 30)]
QIS4 = LIFE | {"regime": "qis4", "symmetric_adjustment": 0, "qis4_concentration": 0, "qis4_default": 0}
QIS4 |= {"qis4_spread": 0.03 * LIFE["be_life"], "qis4_mcr": 4e6}
SLIPS = [
    ("business_charged", "no life stress", LIFE | {"stresses": []}),
    ("business_charged", "no row in lines", NONLIFE | {"lines": []}),
    ("business_charged", "no market stress", without(COMPOSITE, "equity_type1")),
    ("business_entered", "be_life is 0", LIFE | {"be_life": None}),
    ("business_entered", "be_slt is 0", COMPOSITE | {"be_slt": None}),
    ("business_entered", "be_unit_linked is 0", COMPOSITE | {"be_unit_linked": None}),
    ("business_entered", "non-life business", NONLIFE | {"be_nonlife": None}),
    ("net_provisions", "mcr_ inputs", LIFE | {"mcr_other": None}),
    ("net_provisions", "mcr_discretionary", COMPOSITE | {"fdb": None}),
    ("net_provisions", "the lines give", times(NONLIFE, "be_nonlife", 0.6)),
    ("unit_linked", "unit_linked_assets is 0", COMPOSITE | {"unit_linked_assets": None}),
    ("unit_linked", "unit_linked_expenses is 0", COMPOSITE | {"unit_linked_expenses": None}),
    ("premium_growth", "premiums are 0", LIFE | {"life_premiums": None}),
    ("premium_growth", "after 0", NONLIFE | {"earlier_nonlife_premiums": None}),
    ("stress_signs", "gains in every", AS_LIABILITIES),
    ("stresses_complete", "no row for lapse_mass", without(LIFE, "lapse_mass")),
    ("stresses_complete", "no row for catastrophe", without(LIFE, "catastrophe")),
    ("stresses_complete", "no stress but expense", without(LIFE, "longevity")),
    ("stress_sizes", "before another stress", edited(LIFE, "stresses", 1, before=LIFE["stresses"][1]["before"] / 1000)),
    ("stress_sizes", "mcr_capital_at_risk is 0", LIFE | {"mcr_capital_at_risk": None}),
    ("bonuses", "respond to no stress", each_row(COMPOSITE, "stresses", lambda row: {"after_net": None})),
    ("bonuses", "discretionary benefits of 0", each_row(LIFE, "stresses", lambda row: {"after_net": row["before"]})),
    ("premiums", "nonlife_premiums is 0", NONLIFE | {"nonlife_premiums": None}),
    ("lines", "geographic_div", edited(NONLIFE, "lines", 0, geographic_div=0.008)),
    ("lines", "np_cover is FALSE", edited(NONLIFE, "lines", 0, np_factor=0.8, np_cover=False)),
    ("catastrophe", "no line of such business", LIFE | {"nonlife_catastrophe": 1e6}),
    ("catastrophe", "nonlife_catastrophe is 0", NONLIFE | {"nonlife_catastrophe": None}),
    ("liability_flows", "worth 0", each_row(LIFE, "cash_flows", lambda row: {"liabilities": 0})),
    ("asset_flows", "have no cash flows", each_row(LIFE, "cash_flows", lambda row: {"assets": 0})),
    ("asset_flows", "a spread of", each_row(LIFE, "cash_flows", lambda row: {"assets": 2 * row["assets"]})),
    ("durations", "average", each_row(LIFE, "assets", lambda row: {"duration": row.get("duration", 0) / 12})),
    ("asset_flows", "The bonds pay -", edited(LIFE, "cash_flows", 2, assets=-LIFE["be_life"] / 20)),
    ("run_off", "after one year is 400%", edited(COMPOSITE, "run_off", 0, share=4)),
    ("run_off", "is empty", LIFE | {"run_off": []}),
    ("run_off", "ends at", LIFE | {"run_off": LIFE["run_off"][:10]}),
    ("run_off", "discounted years", LIFE | {"run_off": SHORT_TAILED}),
    ("run_off", "risk margin is 0", LIFE | {"stresses": [], "counterparties": []}),
    ("counterparties", "banks and debtors", times(LIFE, "cash_and_receivables", 10)),
    ("counterparties", "reinsurers listed owe 0", NONLIFE | {"counterparties": NONLIFE["counterparties"][2:]}),
    ("holdings", "middle holding", edited(LIFE, "assets", 3, value=LIFE["assets"][3]["value"] / 1000)),
    ("holdings", "next largest", edited(LIFE, "assets", -1, value=LIFE["assets"][-1]["value"] * 20)),
    ("single_names", "two names", edited(LIFE, "assets", 3, issuer="Company1")),
    ("single_names", "inside the group", edited(LIFE, "assets", -1, kind="equity_strategic_type2", value=1e9)),
    ("currency_codes", '"UDS"', edited(LIFE, "assets", -2, currency="UDS")),
    ("currency_codes", '"RMB"', edited(LIFE, "foreign_liabilities", 0, currency="RMB")),
    ("government_bonds", "is in USD", edited(LIFE, "assets", 0, issuer="Treasury", currency="USD")),
    ("government_bonds", "is in EUR", edited(LIFE, "assets", 0, issuer="Republic of Poland")),
    ("foreign_positions", "and no asset is", edited(LIFE, "foreign_liabilities", 0, currency="CHF", value=1e7)),
    ("other_amounts", "other_liabilities is only", times(LIFE, "other_liabilities", 1e-3)),
    ("other_amounts", "other_assets comes to", times(LIFE, "other_assets", 100)),
    ("taxes", "tax_rate is 0.25%", LIFE | {"tax_rate": 0.0025}),
    ("overall", "mcr_absolute_floor is 4,", LIFE | {"mcr_absolute_floor": 4}),
    ("curve_rates", "farthest from zero", each_row(LIFE, "curve", lambda row: {"rate": row["rate"] / 100})),
    ("curve_rates", "ufr is 0.033%", LIFE | {"regime": "sii2027", "ufr": 0.00033}),
    ("qis4_charges", "on an exposure of 0", QIS4 | {"qis4_nonlife": 5e6}),
    ("qis4_charges", "qis4_spread is 0", QIS4 | {"qis4_spread": 0}),
    ("qis4_charges", "not applied", QIS4 | {"symmetric_adjustment": 0.02}),
]


@pytest.mark.parametrize(("key", "words", "company"), SLIPS, ids=[f"{key}: {words}" for key, words, _ in SLIPS])
def test_a_slip_fails_its_check(key, words, company):
    assert words in failed(assessed(company)).get(key, "")


def test_every_check_has_such_a_slip():
    assert {key for key, *_ in SLIPS} == {review.key for review in REVIEWS}


@pytest.mark.parametrize(
    "company",
    [
        QIS4 | {"counterparties": [], "mcr_other": None, "mcr_capital_at_risk": None},
        edited(LIFE, "assets", 0, issuer="Republic of Poland", currency="PLN"),
        UNUSUAL["term assurance alone"](1) | {"mcr_other": 0},
    ],
    ids=["qis4 without the lists that it ignores", "a member state's own currency", "a floored provision for the MCR"],
)
def test_another_right_way_to_fill_it_in_passes(company):
    assert failed(assessed(company)) == {}
