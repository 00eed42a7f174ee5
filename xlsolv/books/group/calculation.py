"""From the workbook's inputs to its results."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from xlsolv.books.group import outputs, reviews
from xlsolv.books.group.inputs import FIGURES, TABLES, case_from
from xlsolv.group import paper
from xlsolv.group.accounts import RATIOS
from xlsolv.group.case import Case
from xlsolv.group.checks import EVENTS, IDENTITIES, TOLERANCE
from xlsolv.group.simulation import BUSINESSES, Outcome, Projection, project
from xlsolv.group.study import mean_error, study
from xlsolv.inputs.cells import Cell, Grid
from xlsolv.inputs.progress import Progress
from xlsolv.numerics import Floats
from xlsolv.sheets.template import Results


def _rows(labels: Iterable[Cell], values: Iterable[Floats], opening: bool = True) -> Grid:
    """Without `opening`, the first figure of each row is left blank."""
    lines = zip(labels, values, strict=True)
    return [[label, *(row.tolist() if opening else [None, *row[1:].tolist()])] for label, row in lines]


def _accounts(business: str, accounts: Floats) -> Grid:
    items = outputs.ITEMS[business].items()
    return [row for item, label in items for row in _rows([label], [accounts[item]], item not in outputs.FLOWS)]


def _add_outcome(results: Results, business: str, outcome: Outcome) -> None:
    for ratio in RATIOS:
        name, table, values = f"{business}_{ratio}", outputs.FANS[business, ratio], outcome.of(ratio)
        spread = [*np.quantile(values, list(outputs.QUANTILES.values()), axis=1), values.mean(axis=1)]
        results.tables[table.name] = _rows(table.rows, spread, ratio == "solvency_ratio")
        estimate = outcome.estimate(ratio)
        results.named[name] = estimate.value
        results.named[f"{name}_se"] = results.cells[f"{name}_se"] = estimate.standard_error
    at_end, by_then = outcome.breach_probabilities()
    table, shares = outputs.BREACHES[business], [at_end, by_then, outcome.transfers_received / values.shape[1]]
    results.tables[table.name] = _rows(table.rows, shares[: len(table.rows)])
    results.named[f"{business}_breach_probability"] = float(by_then[-1])
    results.tables[outputs.MEANS[business].name] = _accounts(business, outcome.means)
    results.tables[outputs.TRACES[business].name] = _accounts(business, outcome.traced)


def _add_calibration(results: Results, case: Case, projection: Projection) -> None:
    results.cells |= {f"used_{each.name}": getattr(case.figures, each.name) for each in FIGURES}
    savings = projection.opening_cohorts.T.tolist()
    results.tables[outputs.USED_COHORTS.name] = [
        [years, guarantee, *(savings[years] if years < len(savings) else [None, None])]
        for years, guarantee in enumerate(case.guarantees.tolist())
    ]
    results.tables[outputs.USED_HOLDINGS.name] = [
        [f"{name} {issuer}", *figures, spread if name in paper.LADDER_YEARS else None]
        for name, held in case.assets.items()
        for issuer, (*figures, spread) in zip(paper.ISSUERS[name], np.transpose(held[1:]).tolist(), strict=True)
    ]
    results.tables[outputs.USED_CORRELATIONS.name] = _rows(paper.FACTORS, case.correlation)
    ages = range(paper.YOUNGEST_AGE, paper.LIMITING_AGE + 1)
    results.tables[outputs.USED_MORTALITY.name] = _rows(ages, case.lee_carter.T)


def _is_papers(case: Case) -> bool:
    return not case.own and not any(getattr(case, table.name) for table in TABLES)


def _add_published(results: Results, case: Case, projection: Projection) -> None:
    """Table 10 is shown only beside the calibration that it is for."""
    chosen = case.choices
    for business in BUSINESSES[:2]:
        published: list[Any] = [None] * len(RATIOS)
        if _is_papers(case) and business in projection.outcomes:
            published = paper.table10(business, chosen.country, chosen.scenario, chosen.specification)
        results.cells |= {f"{business}_{ratio}_paper": each for ratio, each in zip(RATIOS, published, strict=True)}
    printed = paper.of_country(chosen.country)["liability_duration"]
    results.cells["liability_duration_paper"] = printed if _is_papers(case) else None


def _add_all_cases(results: Results, case: Case, progress: Progress) -> None:
    found = study(case.choices, progress)
    for business, table in outputs.CASES.items():
        results.tables[table.name] = [
            [
                outputs.CASE_ROWS[business][row.specification, row.country, row.scenario],
                *(figure for pair in zip(row.ours, row.published, strict=True) for figure in pair),
                int(row.counts),
            ]
            for row in found.rows
            if row.business == business
        ]
    results.named |= {name: mean_error(found.rows, *which) for name, which in outputs.MEAN_ERRORS.items()}
    results.analyses.add(outputs.ALL_CASES.name)
    for name, error in found.checks.errors.items():
        if not error <= TOLERANCE:
            results.warnings.append(f'In the 60 cases the check "{IDENTITIES[name]}" fails, by {error:.3g}.')
    if not _is_papers(case):
        results.warnings.append("The 60 cases are run on the paper's calibration, without your own figures and tables.")


def calculate(values: Mapping[str, Any], asked: frozenset[str], progress: Progress) -> Results:
    case = case_from(values)
    projection = project(case, progress)
    # What this group does not have stays empty, also if an earlier run had it.
    results = Results(
        {name: None for name in outputs.NAMED if name not in outputs.MEAN_ERRORS},
        {name: None for name in outputs.NAMED if name.endswith("_se")},
        {table.name: [] for table in outputs.TABLES},
        doubts=reviews.doubts(case, values),
    )
    for business, outcome in projection.outcomes.items():
        _add_outcome(results, business, outcome)
    _add_calibration(results, case, projection)
    _add_published(results, case, projection)
    checks = projection.checks
    results.tables[outputs.TRACED_DRIVERS.name] = _rows(outputs.TRACED_DRIVERS.rows, projection.traced_drivers)
    results.tables[outputs.IDENTITY_ERRORS.name] = [[label, checks.errors[name]] for name, label in IDENTITIES.items()]
    results.tables[outputs.EVENT_SHARES.name] = [[label, checks.frequency(name)] for name, label in EVENTS.items()]
    results.named["liability_duration"] = results.cells["liability_duration"] = projection.liability_duration
    results.cells |= {"run_seed": case.choices.seed, "run_paths": case.choices.paths}
    results.cells["run_sampling"] = "Independent paths, real-world measure"
    if outputs.ALL_CASES.name in asked:
        _add_all_cases(results, case, progress)
    return results
