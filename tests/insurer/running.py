"""Takes a company through the template's reading and model, without a workbook."""

import functools

from xlsolv.books.standard_formula import TEMPLATE
from xlsolv.books.standard_formula.inputs import insurer_from
from xlsolv.insurer.assessment import assess
from xlsolv.insurer.reviews import doubts
from xlsolv.standard_formula.regime import regime


@functools.cache
def _row(row_type, cells):
    return row_type(**dict(cells))


def read(company):
    given = {**TEMPLATE.blank, **company}
    values = {
        table.name: tuple(
            _row(table.row_type, tuple(row.items())) if isinstance(row, dict) else row
            for row in given.get(table.name, ())
        )
        for table in TEMPLATE.tables
    }
    unused = set(TEMPLATE.unused(given | values, frozenset()))
    for each in TEMPLATE.inputs:
        is_spared = each.name in unused and given.get(each.name) is None and not each.may_be_blank
        values[each.name] = each.read(each.default if is_spared else given.get(each.name))
    return values


def assessed(company):
    insurer = insurer_from(read(company))
    return assess(insurer, regime(insurer.settings.regime))


def failed(found):
    """The findings of each check that fails."""
    return {key: " ".join(each.found for each in found) for key, found in doubts(found).items() if found}
