"""Every slip that moves the ratio by over ten points is refused, fails a check, or is listed in the manual."""

import random
import re
from collections import Counter

import pytest

from tests.insurer.companies import KINDS
from tests.insurer.slips import FACTORS, outcomes
from tests.shared import ROOT


def listed_as_unseen():
    section = (ROOT / "docs" / "standard-formula.md").read_text("utf-8").split("### Slips that no check can see")[1]
    rows = [line.split("|")[1:3] for line in section.split("\n#")[0].splitlines() if line.startswith("| `")]
    return {
        (name, change.strip())
        for names, changes in rows
        for name in re.findall("`(.+?)`", names)
        for change in changes.split(",")
    }


def test_the_manual_lists_only_changes_that_are_tried():
    assert {change for _, change in listed_as_unseen()} <= FACTORS.keys()


@pytest.mark.parametrize("kind", KINDS)
def test_a_slip_that_matters_is_seen_or_listed(kind):
    draw = random.Random(kind)
    found = list(outcomes(KINDS[kind](0), lambda rows: draw.sample(range(len(rows)), min(len(rows), 2))))
    unseen = {(slip.name, slip.change) for slip, outcome, _ in found if outcome == "unseen"}
    assert unseen - listed_as_unseen() == set()
    counts = Counter(outcome for _, outcome, _ in found)
    assert counts["checked"] > 8 * counts["unseen"]
