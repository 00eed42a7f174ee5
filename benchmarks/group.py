"""One group at 10,000 paths, and the paper's 60 cases beside a plain NumPy version of the same model."""

import itertools

from benchmarks import group_numpy
from benchmarks.measuring import machine, peak_megabytes, timed
from xlsolv.group import paper
from xlsolv.group.case import Case
from xlsolv.group.inputs import Choices
from xlsolv.group.scenarios import draw
from xlsolv.group.simulation import project
from xlsolv.group.study import study


def plain_study(paths: int) -> None:
    for country, scenario, specification in itertools.product(paper.COUNTRIES, paper.SCENARIOS, paper.SPECIFICATIONS):
        case = Case(Choices(country, scenario, specification, paths))
        group_numpy.project(case, draw(case, 0, paths))


if __name__ == "__main__":
    print(machine())
    project(Case().changed(paths=2))  # Loads the compiled code.
    for paths, repeats in ((10_000, 3), (50_000, 1)):
        one = timed(lambda paths=paths: project(Case().changed(paths=paths)).checks, repeats)
        print(f"One case, {paths:,} paths: {one.seconds:.2f} s, in {peak_megabytes():.0f} MB")
    ours, plain = timed(lambda: study(Choices())), timed(lambda: plain_study(Choices().paths))
    print(f"60 cases, 1,000 paths: {ours.seconds:.1f} s, {ours.cpu_seconds:.1f} CPU seconds")
    print(f"Plain NumPy: {plain.seconds:.1f} s, {plain.seconds / ours.seconds:.1f} times as long")
