"""Each kind of workbook is one folder of one shape, and one line of the catalogue."""

from importlib import resources
from pkgutil import iter_modules

import pytest

from xlsolv.books.catalogue import KINDS, template

BOOKS = resources.files("xlsolv.books")
ALWAYS = {"calculation", "sheets"}
WITH_INPUTS = {"inputs", "outputs", "blank", "reviews"}
IF_NEEDED = {"example", "format_1"}


def modules(folder):
    return {each.name for each in iter_modules([str(folder)])}


def test_there_is_nothing_but_the_catalogue_and_its_kinds():
    assert modules(BOOKS) == {"catalogue", *(kind.replace("-", "_") for kind in KINDS)}


@pytest.mark.parametrize("kind", KINDS)
def test_a_folder_has_the_one_shape(kind):
    folder = kind.replace("-", "_")
    assert modules(BOOKS / folder) - IF_NEEDED == ALWAYS | (WITH_INPUTS if template(kind).inputs else set())
    assert (template(kind).kind, template(kind).layout) == (kind, f"xlsolv.books.{folder}.sheets")
