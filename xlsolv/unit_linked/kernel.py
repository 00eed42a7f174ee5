"""Every projection of a few model points on one block of scenarios."""

from typing import Any, NamedTuple

from xlsolv.markets.scenarios import Series
from xlsolv.numerics import Floats, Integers
from xlsolv.numerics.compiled import inlined, kernel
from xlsolv.numerics.elementary import exp, log
from xlsolv.numerics.lanes import Lanes, add, everywhere, load, maximum, store
from xlsolv.unit_linked.ledger import Books
from xlsolv.unit_linked.projection import SOURCES, DynamicLapses, Source, Work, project
from xlsolv.unit_linked.schedule import Records


class Plan(NamedTuple):
    """What to project."""

    policies: Records  # [model point, stress]
    months: Records  # [model point, stress, month]
    projections: Integers  # rows of (stress, sharing)
    periods: Integers  # [model point, month]: the ledger's page
    floor: float
    recorded: bool


class Controls(NamedTuple):
    """The terms of the control variate. Each starts with [model point, projection]."""

    deltas: Floats  # [Source, policy year]
    exposures: Floats  # [policy year]: how the log of the maturing fund responds to the log of the year's growth
    puts: Floats  # [strike, fund before that growth, or price]


class Outputs(NamedTuple):
    """What the kernel adds to. The last axis is always the lane; only projection 0 is recorded in detail."""

    pvfp: Floats  # [model point, projection, group of pairs]
    sources: Floats  # [model point, projection, Source]
    path_pvfp: Floats  # [group of paths], with no control variate
    leakage: Floats  # [group of paths]
    ledger: Floats  # [period, Item]


@inlined
def _total(profits: Floats, group: int) -> Lanes:
    shared = load(profits, (group, Source.RISK.value)) + load(profits, (group, Source.EXPENSE.value))
    return shared + load(profits, (group, Source.GUARANTEE.value))


@inlined
def _take_out_luck(work: Work, group: int, deltas: Floats, years: int) -> None:
    for year in range(years):
        for source in range(SOURCES):
            add(work.profits, (group, source), -deltas[source, year] * load(work.luck, (group, year)))


@inlined
def _note_growth(policy: Any, block: Floats, work: Work, group: int) -> None:
    growth = everywhere(1.0)
    for t in range(policy.months):
        growth = growth * load(block, (t, group, Series.EXCESS_GROWTH.value))
        years_done, month_of_year = divmod(policy.elapsed_months % 12 + t, 12)
        if month_of_year == 11:
            store(work.log_growth, (group, years_done), log(growth))
            growth = everywhere(1.0)


@inlined
def _take_out_put(work: Work, group: int, exposures: Floats, put: Floats, years: int) -> None:
    exponent = everywhere(0.0)
    for year in range(years):
        exponent = exponent + exposures[year] * load(work.log_growth, (group, year))
    add(work.profits, (group, Source.GUARANTEE.value), maximum(put[0] - put[1] * exp(exponent), 0.0) - put[2])


@kernel
def project_block(
    plan: Plan, controls: Controls, dynamics: DynamicLapses | None, block: Floats, counted: Floats, first_group: int,
    work: Work, out: Outputs,
) -> None:  # fmt: skip
    """`counted[group, lane]` is 0 for a spare lane, else 1. `first_group` places the block's paths in the outputs."""
    for point in range(plan.policies.shape[0]):
        for group in range(block.shape[1] if plan.policies[point, 0].maturity_guarantee > 0 else 0):
            _note_growth(plan.policies[point, 0], block, work, group)
        for index in range(plan.projections.shape[0]):
            stress, sharing = plan.projections[index, 0], plan.projections[index, 1] != 0
            policy, months = plan.policies[point, stress], plan.months[point, stress]
            if index == 0 and plan.recorded:
                # It runs again below: the ledger's copy of the loop may round otherwise, and a stress of size
                # zero must cost exactly nothing.
                books = Books(out.ledger, plan.periods[point], counted, out.leakage, first_group)
                project(policy, months, plan.floor, sharing, block, dynamics, books, work)
                for group in range(block.shape[1]):
                    add(out.path_pvfp, (first_group + group,), load(counted, (group,)) * _total(work.profits, group))
            project(policy, months, plan.floor, sharing, block, dynamics, None, work)
            for group in range(block.shape[1]):
                weight, years = load(counted, (group,)), (policy.months + 11) // 12
                _take_out_luck(work, group, controls.deltas[point, index], years)
                if controls.puts[point, index, 0] > 0:
                    _take_out_put(work, group, controls.exposures[point, index], controls.puts[point, index], years)
                add(out.pvfp, (point, index, (first_group + group) // 2), weight * _total(work.profits, group))
                for source in range(SOURCES):
                    add(out.sources, (point, index, source), weight * load(work.profits, (group, source)))
