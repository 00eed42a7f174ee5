"""Present values [cohort, path] of payments [cohort, years from now] that are the same on every path."""

import numpy as np

from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import kernel


@kernel
def _on_curve(payments: Floats, discount: Floats, values: Floats) -> None:
    for cohort in range(payments.shape[0]):
        for year in range(payments.shape[1]):
            payment = payments[cohort, year]
            if payment != 0:
                for path in range(values.shape[1]):
                    values[cohort, path] += payment * discount[year, path]


@kernel
def _at_factor(payments: Floats, factor: Floats, values: Floats) -> None:
    for cohort in range(payments.shape[0]):
        for year in range(payments.shape[1] - 1, -1, -1):
            payment = payments[cohort, year]
            for path in range(values.shape[1]):
                values[cohort, path] = values[cohort, path] * factor[cohort, path] + payment


def on_curve(payments: Floats, discount: Floats) -> Floats:
    """With discount factors [years from now, path], which must reach the last payment."""
    if payments[:, len(discount) :].any():
        raise ValueError("The curve ends before the payments do.")
    values = np.zeros((len(payments), discount.shape[1]))
    _on_curve(np.ascontiguousarray(payments[:, : len(discount)]), discount, values)
    return values


def at_rate(payments: Floats, rates: Floats) -> Floats:
    """At each cohort's own rate [cohort, path], compounded yearly."""
    values = np.zeros(rates.shape)
    _at_factor(np.ascontiguousarray(payments), 1 / (1 + rates), values)
    return values
