"""What programs were written against stays. The lists of earlier releases are never regenerated."""

import importlib
import pickle
import subprocess
import sys

import pytest

import xlsolv
from tests.interface import interface
from tests.shared import ROOT
from xlsolv import moved
from xlsolv.commands import menu
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.valuation import value


def still_holds(kind, released, today):
    if kind == "has":
        return set(released) <= set(today)
    if kind == "call":
        in_order = [each for each in released if not each.startswith("*")]
        kept = all(new in (old, f"{old}=") for old, new in zip(in_order, today, strict=False))
        named = all(each in today or f"{each}=" in today for each in released)
        return kept and named and all(each.endswith("=") for each in today if each not in released)
    return today[: len(released)] == released and "needed" not in today[len(released) :]


@pytest.mark.parametrize(
    ("kind", "released", "today"),
    [
        ("has", "a b", "a"),
        ("call", "a b", "b a"),
        ("call", "a b=", "a b"),
        ("call", "a", "a b"),
        ("call", "a *b=", "a *c="),
        ("fields", "a b", "a c b"),
        ("arguments", "needed", "needed needed"),
    ],
)
def test_each_kind_of_break_is_seen(kind, released, today):
    assert not still_holds(kind, released.split(), today.split())


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/formats/*/interface.txt")), ids=lambda path: path.parent.name)
def test_the_released_interface_stays(path):
    today, broken = interface(), []
    for line in path.read_text().splitlines():
        name, _, parts = line.partition(":")
        if name not in today or not still_holds(name.split()[0], parts.split(), today[name]):
            broken.append((line, today.get(name)))
    assert broken == []


@pytest.mark.parametrize("old", moved.MODULES)
def test_a_moved_module_is_the_same_under_its_old_name(old):
    assert importlib.import_module(old) is importlib.import_module(moved.MODULES[old])


def test_old_paths_work_in_a_fresh_program(book):
    program = (
        "from xlsolv.hosts.sharing.verify import Verdict; import sys, xlsolv, xlsolv.hosts.sharing.handover\n"
        "from xlsolv import *\n"
        "assert type(verify(sys.argv[1])) is Verdict and xlsolv.errors.InputError is InputError\n"
        "print(xlsolv.hosts.sharing.handover.Handover.__name__)"
    )
    done = subprocess.run([sys.executable, "-c", program, book], capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("Handover\n", "")
    assert pickle.loads(b"cxlsolv.errors\nInputError\n.") is xlsolv.InputError


def test_a_star_import_of_the_api_gives_the_commands():
    names = {}
    exec("from xlsolv.api import *", names)
    assert names["run"] is xlsolv.run


def test_a_valuation_can_be_pickled_whatever_watched_it():
    valuation = value(Case().changed(paths=64, regime="sii"), lambda stage, done: None)
    ratio = valuation.solvency_ratio
    assert pickle.loads(pickle.dumps(valuation)).solvency_ratio == ratio


def test_results_keep_their_places(small_run):
    assert list(small_run[1])[7:10] == ["scr", "solvency_ratio", "pvfp_se"]


def test_the_jobs_that_installed_add_ins_ask_for_stay():
    assert menu.jobs().keys() >= {
        *("run", "new", "import_curve", "import_unit_linked"),
        *("handover", "verify", "diff", "help", "doctor"),
    }
