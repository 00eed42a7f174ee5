"""The tables of docs/group.md: the comparison with Table 10, and what each reading of the paper does to it."""

from statistics import correlation, fmean

from xlsolv.group import paper
from xlsolv.group.accounts import RATIOS
from xlsolv.group.case import Case
from xlsolv.group.inputs import Choices
from xlsolv.group.simulation import project
from xlsolv.group.study import errors, mean_error, study

_PRINTED_ANNUITIES = {"annuity_valuation": "as_printed", "annuity_price": "as_printed"}
_CLOSEST = {"opening_accounts": "equal"} | _PRINTED_ANNUITIES
READINGS = (
    {},
    {"opening_accounts": "equal"},
    {"annuity_valuation": "as_printed"},
    _PRINTED_ANNUITIES,
    {"opening_spreads": "december_2014"},
    {"credited_history": "unshifted"},
    {"future_bonus": False},
    {"future_premiums": True},
    {"interest_reserve": True, "hidden_reserve_sharing": True},
    _CLOSEST,
    _CLOSEST | {"opening_spreads": "december_2014", "credited_history": "unshifted"},
)


def line(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def comparison() -> None:
    rows = study(Choices()).rows
    for business in ("life", "nonlife"):
        line(business, *(f"{100 * mean_error(rows, business, ratio):.2f}" for ratio in RATIOS))
        line("worst", *(f"{100 * max(map(abs, errors(rows, business, ratio))):.2f}" for ratio in RATIOS))
    solvency = {row[:4]: f"{100 * row.ours[2]:.0f} / {100 * row.published[2]:.0f}" for row in rows}
    for business, specification, scenario in dict.fromkeys((key[0], key[1], key[3]) for key in solvency):
        line(
            business,
            specification,
            scenario,
            *(solvency[business, specification, each, scenario] for each in paper.COUNTRIES),
        )


def durations() -> None:
    for reading in ({}, {"opening_accounts": "equal"}, {"future_premiums": True}):
        cases = (Case(Choices(country, specification="1", paths=2, **reading)) for country in paper.COUNTRIES)
        line(reading, *(f"{project(case).liability_duration:.1f}" for case in cases))


def returns_on_assets() -> None:
    for own in ({}, {"payout_share": 0}):
        for scenario in paper.SCENARIOS[:2]:
            cases = (Case(Choices(country, scenario, "3"), own) for country in paper.COUNTRIES)
            line(own, scenario, *(f"{100 * project(case).outcomes['life'].average('roa'):.1f}" for case in cases))


def readings(paths: int = 250) -> None:
    for reading in READINGS:
        rows = [row for row in study(Choices(paths=paths, **reading)).rows if row.business == "life"]
        ours = {row[1:4]: row.ours[2] for row in rows}
        annuities = fmean(ours["3", *key[1:]] - ratio for key, ratio in ours.items() if key[0] == "2")
        alike = correlation(*zip(*((row.ours[2], row.published[2]) for row in rows if row.counts), strict=True))
        line(
            reading,
            f"{100 * mean_error(rows, 'life', 'solvency_ratio'):.0f}",
            f"{100 * fmean(errors(rows, 'life', 'solvency_ratio')):+.0f}",
            f"{alike:.2f}",
            f"{100 * annuities:+.0f}",
            ", ".join(f"{100 * ours['1', country, 'baseline']:.0f}" for country in paper.COUNTRIES),
        )


if __name__ == "__main__":
    comparison()
    durations()
    returns_on_assets()
    readings()
