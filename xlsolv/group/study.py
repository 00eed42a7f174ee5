"""The paper's 60 cases, beside its Table 10."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from xlsolv.group import paper
from xlsolv.group.accounts import RATIOS
from xlsolv.group.case import Case
from xlsolv.group.checks import Checks
from xlsolv.group.inputs import Choices
from xlsolv.group.simulation import project_each
from xlsolv.inputs.progress import Progress, silent


class Comparison(NamedTuple):
    """`ours` and `published` hold the averages of `RATIOS`."""

    business: str
    specification: str
    country: str
    scenario: str
    ours: list[float]
    published: list[float]

    @property
    def counts(self) -> bool:
        """The paper's severe results for Germany repeat its adverse ones in specifications 1 to 3."""
        return (self.country, self.scenario) != ("DE", "severe") or self.specification == "4"


class Study(NamedTuple):
    rows: list[Comparison]
    checks: Checks


def _case(choices: Choices, specification: str, country: str, scenario: str) -> Case:
    chosen = replace(choices, specification=specification, country=country, scenario=scenario)
    if country != "DE":
        chosen = replace(chosen, interest_reserve=False, hidden_reserve_sharing=False)
    return Case(chosen)


def study(choices: Choices, progress: Progress = silent, threads: int | None = None) -> Study:
    """On the paper's calibration, with the paths, seed and readings of `choices`."""
    keys = list(itertools.product(paper.SPECIFICATIONS, paper.COUNTRIES, paper.SCENARIOS))
    projections = project_each([_case(choices, *key) for key in keys], progress, threads, "The 60 cases")
    rows, checks = [], Checks()
    for (specification, country, scenario), projection in zip(keys, projections, strict=True):
        checks.add(projection.checks)
        for business in projection.outcomes.keys() - {"group"}:
            ours = [projection.outcomes[business].average(ratio) for ratio in RATIOS]
            published = paper.table10(business, country, scenario, specification)
            rows.append(Comparison(business, specification, country, scenario, ours, published))
    return Study(sorted(rows, key=lambda row: row.business), checks)


def errors(rows: Sequence[Comparison], business: str, ratio: str) -> list[float]:
    """Ours less the paper's, in the cases that count."""
    index = RATIOS.index(ratio)
    return [row.ours[index] - row.published[index] for row in rows if row.business == business and row.counts]


def mean_error(rows: Sequence[Comparison], business: str, ratio: str) -> float:
    """The mean of the absolute errors."""
    return fmean(map(abs, errors(rows, business, ratio)))
