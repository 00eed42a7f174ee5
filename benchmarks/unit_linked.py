"""The paper's full run, beside a plain NumPy loop of the same model."""

from benchmarks import plain_numpy
from benchmarks.measuring import machine, peak_megabytes, timed
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value

if __name__ == "__main__":
    case = Case().changed(fund_floor=False)
    paths = case.assumptions.paths
    print(machine())
    value(case.changed(paths=4))  # Loads the compiled code.
    ours = timed(lambda: value(case), repeats=3)
    memory = peak_megabytes()
    plain = timed(lambda: plain_numpy.scenario_pvfp(paths))
    for name, timing, pvfp in (("xlsolv", ours, ours.result.scenario_pvfp), ("NumPy", plain, plain.result)):
        rate = paths * 360 * len(pvfp) / timing.cpu_seconds / 1e6
        print(
            f"{name}: {timing.seconds:.2f} s, {rate:,.0f} million path-months per CPU second, PVFP "
            f"{pvfp['net', 'base']:,.0f}"
        )
    gap = max(abs(plain.result[key] / pvfp - 1) for key, pvfp in ours.result.scenario_pvfp.items())
    print(f"{plain.seconds / ours.seconds:.1f} times faster, in {memory:.0f} MB. The 18 PVFPs agree within {gap:.2%}.")
