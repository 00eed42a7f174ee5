"""The tables of docs/group.md: the comparison with Table 10, and the two forecasts of bonus at higher rates."""

import numpy as np

from xlsolv.group import paper
from xlsolv.group.accounts import RATIOS
from xlsolv.group.case import Case
from xlsolv.group.inputs import Choices
from xlsolv.group.simulation import project
from xlsolv.group.study import errors, mean_error, study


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


def _lowest_median(case: Case) -> str:
    return f"{100 * np.median(project(case).outcomes['life'].of('solvency_ratio'), axis=1).min():.0f}"


def forecasts() -> None:
    for rate in (0.02, 0.03, 0.04):
        flat = Case(Choices(specification="1")).changed(short_rate=rate, long_run_rate=rate, rate_volatility=0)
        cells = (
            " / ".join(
                _lowest_median(flat.changed(country=country, bonus_forecast=each)) for each in ("trend", "fading")
            )
            for country in paper.COUNTRIES
        )
        line(f"{rate:.0%}", *cells)


if __name__ == "__main__":
    comparison()
    forecasts()
