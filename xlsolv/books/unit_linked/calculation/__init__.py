"""From the workbook's inputs to its results: the valuation, and the analyses that were asked for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xlsolv.books.unit_linked import outputs, reviews
from xlsolv.books.unit_linked.calculation.figures import flow_columns, main_results, rows_of
from xlsolv.books.unit_linked.calculation.one_year import add_one_year_var
from xlsolv.books.unit_linked.inputs import INPUTS, SWEEPS, case_from
from xlsolv.inputs.cells import Cell, Grid
from xlsolv.inputs.declared import built, inputs_of
from xlsolv.inputs.errors import InputError, Problem
from xlsolv.inputs.progress import Progress, step_of
from xlsolv.numerics import Floats
from xlsolv.sheets.template import Results
from xlsolv.standard_formula.regime import REGIMES
from xlsolv.unit_linked.analyses import linearity, one_year
from xlsolv.unit_linked.analyses.dynamic_lapses import dynamic_lapses
from xlsolv.unit_linked.analyses.single_equivalent import single_equivalent
from xlsolv.unit_linked.analyses.solvency_one import SolvencyOneFactors, solvency_one
from xlsolv.unit_linked.analyses.trace import TraceChoice, trace
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.figures import capital_figures
from xlsolv.unit_linked.inputs import ModelPoint
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.stresses import RISKS
from xlsolv.unit_linked.valuation import Valuation, value

Sweep = list[tuple[Cell, Case]]
_NEWER = ("gross_longevity", "net_longevity", "risk_margin_se", *outputs.VAR_LABELS, "scr_with_var")


def _sweep(case: Case, values: Mapping[str, Any], index: int) -> Sweep:
    """Each value of one sweep, with the case that it makes."""
    (name_cell, values_cell), room = (each.name for each in SWEEPS[index]), outputs.SWEEP_RESULTS[index].room
    name, texts = (
        (values[name_cell] or "").casefold(),
        [text for text in (values[values_cell] or "").split(";") if text.strip()],
    )
    if not name and not texts:
        return []
    if not name or not 0 < len(texts) <= room:
        message = f"{name_cell} needs an input's name, and {values_cell} from 1 to {room} values; fill both or neither."
        raise InputError(Problem(message, values_cell if name else name_cell))
    declaration = ({each.name: each for each in INPUTS} | inputs_of(ModelPoint)).get(name)
    try:
        typed = [declaration.read_typed(text) if declaration else text for text in texts]
        return [(each, case.changed(**{name: each})) for each in typed]
    except InputError as error:
        raise InputError(
            Problem(f"in this sweep, {error.problems[0].message}", values_cell if declaration else name_cell)
        ) from None


def _figures_table(names: Sequence[str], valuations: Sequence[Valuation]) -> Grid:
    figures = [capital_figures(each) for each in valuations]
    return [[outputs.FIGURE_LABELS[name], *(each.get(name) for each in figures)] for name in names]


def _share(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros(len(part)), where=whole > 0)


def _add_trace(results: Results, case: Case, choice: TraceChoice) -> None:
    traced = trace(case, choice)
    item, policies = traced.ledger.T, traced.ledger[:, Item.OPENING_POLICIES]
    results.tables[outputs.TRACE.name] = rows_of(
        np.arange(1.0, len(policies) + 1),
        traced.cash_return,
        traced.equity_return,
        traced.discount,
        traced.tariff,
        _share(item[Item.DEATHS], policies),
        _share(item[Item.LAPSE_RATES], item[Item.POLICY_MONTHS]),
        traced.unit_price,
        policies,
        _share(item[Item.INVESTED], policies),
        traced.risk_account,
        traced.expense_account,
        *flow_columns(traced.ledger, replace(case, model_points=[case.model_points[choice.trace_row - 1]])),
    )


def _add_solvency_one(results: Results, valuation: Valuation, factors: SolvencyOneFactors) -> None:
    on_funds, on_risk = solvency_one(valuation, factors)
    years = np.arange(len(on_funds), dtype=float)
    volumes = (valuation.yearly(Item.INVESTED), valuation.yearly(Item.CAPITAL_AT_RISK))
    results.tables[outputs.SOLVENCY_ONE.name] = rows_of(
        years, *volumes, on_funds, on_risk, on_funds + on_risk, np.full(len(years), valuation.scr)
    )
    results.named["solvency1_margin"] = float(on_funds[0] + on_risk[0])


def _add_linearity(results: Results, valuation: Valuation, progress: Progress) -> None:
    found = linearity.linearity(valuation, progress)
    columns: list[Sequence[Cell]] = [found.by_risk.get(risk, [None] * len(linearity.SIZES)) for risk in RISKS]
    results.tables[outputs.LINEARITY.name] = list(
        zip(linearity.SIZES, *columns, found.apart, found.together, strict=True)
    )


def _add_dynamic_lapses(results: Results, valuation: Valuation, progress: Progress) -> None:
    found = dynamic_lapses(valuation, progress)
    dynamic, average = found.dynamic, found.at_average_rates
    results.tables[outputs.DYNAMIC.name] = _figures_table(outputs.DYNAMIC_FIGURES, [dynamic, average])
    results.tables[outputs.DYNAMIC_RATES.name] = [[year, *rates] for year, rates in found.yearly_rates.items()]
    for name, moving, still in (("scr", dynamic.scr, average.scr), ("pvfp", dynamic.pvfp, average.pvfp)):
        results.named[f"dynamic_{name}_effect"] = (moving - still) / abs(still) if still else None


def _add_sweeps(results: Results, sweeps: Sequence[Sweep], progress: Progress) -> None:
    steps, step = sum(map(len, sweeps)), 0
    for table, sweep in zip(outputs.SWEEP_RESULTS, sweeps, strict=True):
        rows = []
        for shown, case in sweep:
            figures = capital_figures(value(case, step_of(progress, "Sweeps", step, steps)))
            rows.append([shown, *(figures.get(name) for name in outputs.SWEEP_FIGURES)])
            step += 1
        results.tables[table.name] = rows


def _add_single_equivalent(results: Results, valuation: Valuation, progress: Progress) -> None:
    found = single_equivalent(valuation, progress)
    results.tables[outputs.COMBINED.name] = [
        [label, found.pvfp[basis], *found.sources[basis].tolist()] for basis, label in outputs.BASIS_LABELS.items()
    ]
    for basis, name in (("gross", "ses_bscr"), ("net", "ses_nscr")):
        results.named[name] = valuation.scenario_pvfp[basis, "base"] - found.pvfp[basis]


def _add_regimes(results: Results, valuation: Valuation, cases: Sequence[Case], progress: Progress) -> None:
    valuations = [
        valuation
        if case.assumptions.regime == valuation.case.assumptions.regime
        else value(case, step_of(progress, "Regimes", step, len(cases)))
        for step, case in enumerate(cases)
    ]
    results.tables[outputs.BY_REGIME.name] = _figures_table(list(outputs.FIGURE_LABELS), valuations)


def calculate(values: Mapping[str, Any], asked: frozenset[str], progress: Progress) -> Results:
    progress("Reading", 0.5)
    case = case_from(values)
    progress("Reading", 1.0)
    asked |= {"single_equivalent"} if case.assumptions.single_equivalent else set()
    # Whatever can be refused is refused before the first path is run.
    sweeps = [_sweep(case, values, index) for index in range(len(SWEEPS)) if "sweeps" in asked]
    regimes = [case.changed(regime=name) for name in REGIMES if "regimes" in asked]
    if "trace" in asked:
        built(TraceChoice, values).check(case)
    if "one_year_var" in asked:
        one_year.check_possible(case)

    valuation = value(case, progress)
    results = main_results(valuation)
    results.doubts = reviews.doubts(valuation, values, progress)
    analyses: dict[str, Callable[[], None]] = {
        "trace": lambda: _add_trace(results, case, built(TraceChoice, values)),
        "solvency1": lambda: _add_solvency_one(results, valuation, built(SolvencyOneFactors, values)),
        "linearity": lambda: _add_linearity(results, valuation, progress),
        "dynamic_lapses": lambda: _add_dynamic_lapses(results, valuation, progress),
        "sweeps": lambda: _add_sweeps(results, sweeps, progress),
        "single_equivalent": lambda: _add_single_equivalent(results, valuation, progress),
        "regimes": lambda: _add_regimes(results, valuation, regimes, progress),
        "one_year_var": lambda: add_one_year_var(results, valuation, built(one_year.RealWorld, values), progress),
    }
    for name, add in analyses.items():
        if name in asked:
            add()
            results.analyses.add(name)
    # A script may take the results by position, so the newer ones come last.
    results.named |= {name: results.named.pop(name) for name in _NEWER if name in results.named}
    results.named["own_funds"] = valuation.pvfp - valuation.risk_margin
    return results
