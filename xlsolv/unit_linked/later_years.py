"""The policies expected in force at the start of each later year, valued afresh under the life stresses.

Each year is a valuation like today's, on that day's forward curve and on paths of its own. The lanes never mix:
each finds its own expected policies and values them, so their scatter shows the whole sampling error.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlsolv.markets.scenarios import BLOCK_PAIRS, PAIR_GROUPS
from xlsolv.numerics import Floats
from xlsolv.numerics.lanes import WIDTH
from xlsolv.unit_linked.columns import Records
from xlsolv.unit_linked.control_variate import controls, no_controls
from xlsolv.unit_linked.inputs import MOST_PATHS
from xlsolv.unit_linked.kernel import Controls, Plan
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.running import Prepared, Runner
from xlsolv.unit_linked.schedule import stop_premiums
from xlsolv.unit_linked.stresses import PAID_UP

BLOCK_GROUPS = 2 * PAIR_GROUPS
_PATHS_FOR_THE_BOOK = 4
"""The expected policies take this many times the paths of one year's valuation: all the years share their error."""


class InForce(NamedTuple):
    """Each is [model point, year, lane], for the start of the year and in that day's money."""

    policies: Floats
    fund: Floats
    """Of one policy, before any premium then due."""
    expenses: Floats
    """Of all the policies, during the year."""


class LaterValues(NamedTuple):
    """For the years after the first."""

    pvfp: Floats  # [model point, year, pass, lane]
    projected: NDArray[np.bool_]  # [model point, year, pass]: it had policies
    expenses: Floats  # [model point, year, lane]


@dataclass(frozen=True)
class LaterYears:
    """The little that a task needs beside its model points, whose schedule is undated."""

    runner: Runner
    stresses: Sequence[frozenset[str]]
    """The scenarios in each of the schedule's stresses."""
    inflation: float
    control_variate: bool
    groups: int
    """Of paths, in each task and year: fewer than a block's, or whole blocks."""
    model_prices: Floats
    """By month, of the bonds that the scenarios price."""
    coarse: bool
    rising: bool

    def _blocks(self, first: int, groups: int, months: int, stream: int) -> Iterator[tuple[Floats, Floats]]:
        """A supplied set has no further paths, so each year takes its first ones again."""
        scenarios, used = self.runner.scenarios(months, stream), min(groups, BLOCK_GROUPS)
        start = 0 if self.runner.supplied else MOST_PATHS + first * BLOCK_PAIRS  # Beyond any of today's paths.
        for number in range(-(-groups // BLOCK_GROUPS)):
            block = scenarios.block(start + number * BLOCK_PAIRS, -(-used // 2))
            yield np.ascontiguousarray(block[:, :used]), np.ones((used, WIDTH))

    def _in_force(self, plan: Plan, prices: Floats, first_block: int, stream: int) -> InForce:
        """Means over the paths, less what the funds owe to luck, whose expectation is zero."""
        points, _, months = plan.months.shape
        years, groups = len(prices), BLOCK_GROUPS * -(-_PATHS_FOR_THE_BOOK * self.groups // BLOCK_GROUPS)
        groups = self.groups if self.runner.supplied else groups
        pages = years * np.arange(points)[:, None] + np.arange(months) // 12
        base = plan._replace(turns=plan.turns[:0], periods=pages, recorded=True)
        paths = self._blocks(first_block, groups, months, stream)
        out = self.runner.project(Prepared(base, no_controls(base)), paths, groups)
        ledger = out.ledger.reshape(points, years, len(Item), WIDTH) / groups
        policies, terms = ledger[:, :, Item.OPENING_POLICIES], plan.policies[:, :1]

        left = (terms["left_after_fee"] * (1 - terms["variable_charge"])) ** 12
        funds, luck = np.zeros(policies.shape), np.zeros(policies.shape)
        for year in range(1, years):
            lasting = left * _ratio(policies[:, year], policies[:, year - 1])
            fresh = ledger[:, year - 1, Item.EXCESS_RETURN_TODAY]
            luck[:, year] = lasting * luck[:, year - 1] + np.sqrt(lasting) * fresh
            funds[:, year] = (ledger[:, year - 1, Item.CLOSING_FUND_TODAY] - luck[:, year]) / prices[year]
        expenses = ledger[:, :, Item.EXPENSES] - 12 * terms["variable_expense"][..., None] * luck / prices[:, None]
        return InForce(policies, np.maximum(_ratio(funds, policies), plan.floor), expenses)

    def _restarted(self, plan: Plan, rows: NDArray[np.intp], year: int, shifts: Floats, funds: Floats) -> Plan:
        """One policy of each of these model points, with the stresses striking at the start of that year."""
        start, policies = 12 * year, plan.policies[rows]
        length = policies["months"].max() - start
        # As plain numbers, which NumPy copies many times faster than records.
        width = plan.months.dtype.itemsize // 8
        numbers = plan.months.view(np.float64)[rows, :, width * start : width * (start + length)]
        months: Records = np.ascontiguousarray(numbers).view(plan.months.dtype)
        policies["months"] -= start
        policies["elapsed_months"] += start
        policies["policies"] = policies["policies"] > 0
        policies["fund_value"] = funds.mean(axis=1, keepdims=True)
        months["curve_shift"] = shifts[:length]
        for index, scenarios in enumerate(self.stresses):
            if "expense" in scenarios:
                inflated = (1 + self.inflation) ** year
                months["fixed_expense"][:, index] = plan.months["fixed_expense"][rows, index, :length] * inflated
            if "catastrophe" in scenarios:
                months["death_rate"][:, index, 12:] = months["death_rate"][:, 0, 12:]
            if "lapse_mass" in scenarios:
                months["lapse_rate"][:, index, 12:] = months["lapse_rate"][:, 0, 12:]
            if PAID_UP in scenarios:
                stop_premiums(policies[:, index], months[:, index])
        return plan._replace(policies=policies, months=months, funds=funds, periods=np.zeros((1, 1), dtype=np.int64))

    def _controls(self, restarted: Plan, todays: Floats) -> Controls:
        """Today's deltas serve again. A guarantee's put depends on the fund, and is measured anew."""
        found = no_controls(restarted)
        found.deltas[:] = todays[..., : found.deltas.shape[-1]]
        guaranteed = restarted.policies["maturity_guarantee"][:, 0] > 0
        if self.control_variate and guaranteed.any():
            only_those = restarted.policies.copy()
            only_those["policies"][~guaranteed] = 0
            measured = controls(restarted._replace(policies=only_those), self.runner.market, self.coarse, self.rising)
            for kept, fresh in zip(found, measured, strict=True):
                kept[guaranteed] = fresh[guaranteed]
        return found

    def value(self, prepared: Prepared, replicate: int, stream: int = 0) -> LaterValues:
        """Each `replicate` and `stream` has other paths."""
        plan = prepared.plan
        points, _, months = plan.months.shape
        years, blocks = -(-months // 12), -(-self.groups // BLOCK_GROUPS)
        first_block = replicate * blocks * (_PATHS_FOR_THE_BOOK + -(-self.runner.months // 12))
        model_prices = self.model_prices[:months]
        prices = np.append(1.0, plan.months["curve_shift"][0, 0] * model_prices)
        book = self._in_force(plan, prices[:months:12], first_block, stream)

        pvfp = np.zeros((points, years - 1, len(plan.projections), WIDTH))
        projected = np.zeros(pvfp.shape[:3], dtype=bool)
        for year in range(1, years):
            rows, start = np.flatnonzero(plan.policies["months"][:, 0] > 12 * year), 12 * year
            shifts = prices[start + 1 :] / prices[start] / model_prices[: months - start]
            later = self._restarted(plan, rows, year, shifts, book.fund[rows, year])
            hedged = Prepared(later, self._controls(later, prepared.controls.deltas[rows, ..., year:]))
            paths = self._blocks(
                first_block + blocks * (_PATHS_FOR_THE_BOOK + year), self.groups, months - start, stream
            )
            each = self.runner.project(hedged, paths, self.groups).pvfp.sum(axis=2) / self.groups
            pvfp[rows, year - 1] = each * book.policies[rows, year, None]
            projected[rows, year - 1] = later.projected
        return LaterValues(pvfp, projected, book.expenses[:, 1:])


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros(part.shape), where=whole > 1e-200)
