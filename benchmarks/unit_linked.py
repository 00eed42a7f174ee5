"""The paper's full run: beside a plain NumPy loop of the same model, and beside the processor's limit."""

from benchmarks import limit, plain_numpy
from benchmarks.measuring import machine, peak_megabytes, timed
from xlsolv.numerics.compiled import default_threads
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value

if __name__ == "__main__":
    case = Case().changed(fund_floor=False)
    paths = case.assumptions.paths
    steps = paths * 360 * 18
    print(machine())
    value(case.changed(paths=4))  # Loads the compiled code.
    for threads in (1, default_threads()):
        ours = timed(lambda threads=threads: value(case, threads=threads), repeats=5)
        most = limit.operations_per_second(threads) / limit.OPERATIONS_PER_STEP
        print(
            f"xlsolv on {threads} threads: {ours.seconds:.2f} s, {steps / ours.cpu_seconds / 1e6:,.0f} million "
            f"path-months per CPU second, {peak_megabytes():.0f} MB. With no work shared, the inner loop "
            f"alone would need {steps / most:.2f} s"
        )
    for block in (10_000, paths):  # Which is faster for NumPy depends on the machine.
        plain = timed(lambda block=block: plain_numpy.scenario_pvfp(paths, block))
        gap = max(abs(plain.result[key] / pvfp - 1) for key, pvfp in ours.result.scenario_pvfp.items())
        print(
            f"NumPy, {block:,} paths at a time: {plain.seconds:.1f} s, {steps / plain.cpu_seconds / 1e6:,.0f} million, "
            f"{plain.seconds / ours.seconds:.1f} times as long. The 18 PVFPs agree within {gap:.2%}"
        )
