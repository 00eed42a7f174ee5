"""xlsolv beside lifelib and heavylight, which are installed into an environment of their own."""

import json
import math
import os
import subprocess
import venv
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.measuring import machine, timed
from xlsolv.markets.inputs import ZeroRate
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import Assumptions, ModelPoint
from xlsolv.unit_linked.simulation import Projector, simulate
from xlsolv.unit_linked.stresses import Projection
from xlsolv.unit_linked.valuation import value

HERE = Path(__file__).parent
PACKAGES = ("lifelib==0.17.6", "modelx==0.33.0", "heavylight==1.0.11", "openpyxl", "pandas", "scipy")
PATHS = 10_000


def installed() -> Path:
    python = HERE / ".venv" / "bin" / "python"
    if not python.exists():
        venv.create(HERE / ".venv", with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *PACKAGES], check=True)
    return python


def theirs(python: Path, script: str, given: object) -> tuple[float, list[float], list[float]]:
    """CPU seconds, values and their standard errors."""
    done = subprocess.run(
        [python, "-P", HERE / script],
        input=json.dumps(given),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    return tuple(json.loads(done.stdout))


def report(name: str, steps: int, ours: float, their_seconds: float) -> None:
    rates = (f"{steps / seconds / 1e6:,.1f}" for seconds in (their_seconds, ours))
    print(
        f"{name}: {' and '.join(rates)} million steps per CPU second; xlsolv is {their_seconds / ours:.0f} "
        "times as fast"
    )


def beside_lifelib(python: Path) -> None:
    """The maturity guarantee of its example CashValue_ME_EX1, at nine premiums."""
    free = ("acquisition_charge", "acquisition_expense", "fixed_charge", "fixed_expense", "fund_fee", "kickback_rate")
    given = Assumptions(paths=PATHS, fund_volatility=0.03, rate_volatility=0, death_multiple=1, death_premiums="none")
    given = replace(given, lapse_multiple=0, mortality_factor=0, control_variate=False, **dict.fromkeys(free, 0))
    premiums = range(500_000, 275_000, -25_000)
    points = [ModelPoint(str(each), 100, term=10, premium=each, maturity_guarantee=500_000) for each in premiums]
    case = Case(given, points, curve=[ZeroRate(10, math.expm1(0.02))])
    ours = timed(lambda: simulate(Projector(case, [Projection({}, sharing=False)], None), threads=1), repeats=10)
    seconds, costs, errors = theirs(python, "peer_lifelib.py", PATHS)
    report("lifelib", len(points) * PATHS * 120, ours.cpu_seconds, seconds)
    gaps = np.abs(ours.result.by_point[:, 0] + costs) / errors
    print(f"  The nine costs agree within {gaps.max():.1f} of lifelib's standard errors")
    narrower = np.median(errors / ours.result.point_errors(np.ones(1)))
    print(f"  On as many paths, lifelib's standard errors are {narrower:.0f} times ours, in the median")
    whole = timed(lambda: value(case, threads=1), repeats=3)
    print(
        f"  All 18 projections, with the ledger, take xlsolv {whole.cpu_seconds / seconds:.0%} of lifelib's "
        "time for one"
    )


def beside_heavylight(python: Path) -> None:
    """Kochanski's single premium, in the base projection and under the stresses."""
    case = Case().changed(paths=PATHS, fund_floor=False)
    ours = timed(lambda: value(case, threads=1), repeats=10)
    years = np.arange(1, 361) / 12
    shifts = {
        way: np.exp(np.diff(years * np.log((1 + shocked(years)) / (1 + case.risk_free(years))), prepend=0)).tolist()
        for way in ("up", "down")
        for shocked in [case.interest_shocks.shocked(case.risk_free, way)]
    }
    keys, tariff = list(ours.result.scenario_pvfp), [row.male for row in case.mortality[30:60]]
    seconds, values, errors = theirs(python, "peer_heavylight.py", [PATHS, keys, tariff, shifts])
    report("heavylight", len(keys) * PATHS * 360, ours.cpu_seconds, seconds)
    gaps = np.abs(ours.result.outcome.pvfp.mean - values) / errors
    print(f"  The 18 PVFPs agree within {gaps.max():.1f} of heavylight's standard errors")


if __name__ == "__main__":
    print(machine(), flush=True)
    for compare in (beside_lifelib, beside_heavylight):
        compare(installed())
