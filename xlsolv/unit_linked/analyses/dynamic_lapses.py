"""What it changes that lapses follow the fund (paper, section 6).

The first run has dynamic lapses. The second has none, but lapses at the first run's average rates, so that
the difference is due to the dynamics and not to more lapses. As in the paper, every path counts alike in the
average, however many policies it has left.
"""

from dataclasses import dataclass, replace

from xlsolv.inputs.progress import Progress, silent, step_of
from xlsolv.numerics import Integers
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import LapseRate
from xlsolv.unit_linked.ledger import Item
from xlsolv.unit_linked.simulation import Projector, simulate
from xlsolv.unit_linked.stresses import Projection
from xlsolv.unit_linked.valuation import Valuation, value

_STAGE = "Dynamic lapses"


@dataclass(frozen=True)
class DynamicLapses:
    dynamic: Valuation
    at_average_rates: Valuation
    yearly_rates: dict[int, tuple[float, float]]
    """By policy year, the portfolio's average lapse rate without the dynamics and with them."""


def _by_policy_year(month: Integers, policy_month: Integers) -> Integers:
    return policy_month // 12


def _monthly_averages(case: Case, progress: Progress) -> dict[int, float]:
    ledger = simulate(Projector(case, [Projection({})], _by_policy_year), _STAGE, progress).ledger
    counts = zip(ledger[:, Item.LAPSE_RATES].tolist(), ledger[:, Item.POLICY_MONTHS].tolist(), strict=True)
    return {year: min(rates / months, 1.0) for year, (rates, months) in enumerate(counts, 1) if months > 0}


def _yearly(monthly: float) -> float:
    return 1 - (1 - monthly) ** 12


def dynamic_lapses(valuation: Valuation, progress: Progress = silent) -> DynamicLapses:
    moving, still = (valuation.case.changed(dynamic_lapses=flag) for flag in (True, False))
    dynamic = valuation if valuation.case.assumptions.dynamic_lapses else value(moving, step_of(progress, _STAGE, 0, 3))
    with_dynamics = _monthly_averages(moving, step_of(progress, _STAGE, 1, 3))
    without = _monthly_averages(still.changed(paths=4), silent)  # The same on every path.

    # The table is scaled, not replaced, so that each model point keeps its own multiple of it.
    rates = []
    for year in range(1, max(point.term for point in still.model_points) + 1):
        monthly = 1 - (1 - still.lapse_rates[min(year, len(still.lapse_rates)) - 1].rate) ** (1 / 12)
        scale = with_dynamics[year] / without[year] if without.get(year) and year in with_dynamics else 1.0
        rates.append(LapseRate(year, _yearly(min(monthly * scale, 1.0))))
    average = value(replace(still, lapse_rates=rates), step_of(progress, _STAGE, 2, 3))
    years = sorted(without.keys() & with_dynamics.keys())
    return DynamicLapses(dynamic, average, {y: (_yearly(without[y]), _yearly(with_dynamics[y])) for y in years})
