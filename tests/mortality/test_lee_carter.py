import numpy as np
import pytest

from tests.shared import shared_rows
from xlsolv import InputError, udfs
from xlsolv.mortality.lee_carter import fit_lee_carter


def test_the_fit_for_france_is_that_of_stmomo():
    rows = sorted(shared_rows("reference/leecarter_fr_input.csv"), key=lambda row: (row["age"], row["year"]))
    by_age, by_year = (shared_rows(f"reference/leecarter_fr_stmomo_{name}.csv") for name in ("ax_bx", "kt"))
    tables = [np.reshape([row[name] for row in rows], (len(by_age), -1)).tolist() for name in ("deaths", "exposure")]
    for name, expected in (("a", by_age), ("b", by_age), ("k", by_year)):
        found = np.ravel(udfs.MORT_LEE_CARTER(*tables, name))
        assert found == pytest.approx([row["kt" if name == "k" else f"{name}x"] for row in expected], abs=1e-6, rel=0)


@pytest.mark.parametrize("seed", range(5))
def test_the_fit_solves_the_likelihood_equations_even_with_empty_cells(seed):
    random = np.random.default_rng(seed)
    exposures = random.uniform(500, 5000, (12, 15))
    exposures[3, 4] = 0
    deaths = random.poisson(exposures * np.exp(np.linspace(-6, -2, 12)[:, None] - 0.05 * np.arange(15))).astype(float)
    fit = fit_lee_carter(deaths, exposures)
    residuals = deaths - exposures * np.exp(fit.a[:, None] + np.outer(fit.b, fit.k))
    assert np.abs([*residuals.sum(axis=1), *residuals @ fit.k, *fit.b @ residuals]).max() < 1e-6
    assert (fit.b.sum(), fit.k.sum()) == pytest.approx((1, 0))


@pytest.mark.parametrize(
    ("deaths", "exposures", "words"),
    [
        ([[1, 2], [3, 4]], [[9, 9]], "deaths is 2 by 2, but exposures is 1 by 2"),
        ([[1], [2]], [[9], [9]], "deaths has 1 column"),
        ([[1, -2]], [[9, 9]], r"deaths \(row 1, column 2\) is -2"),
        ([[1, None]], [[9, 9]], r"deaths \(row 1, column 2\)"),
        ([[1, 2]], [[9, 0]], r"exposures \(row 1, column 2\) is 0"),
        ([[1, 2], [0, 0]], [[9, 9], [9, 9]], "0 all along row 2"),
        ([[1, 1], [2, 2]], [[9, 9], [9, 9]], "the same in every year"),
        ([[1, 2], [2, 1]], [[9, 9], [9, 9]], "b cannot sum to 1"),
        ([[5, 0], [4, 2]], [[9, 9], [9, 9]], "too few deaths"),
    ],
)
def test_data_that_cannot_be_fitted_are_refused(deaths, exposures, words):
    with pytest.raises(InputError, match=words):
        udfs.MORT_LEE_CARTER(deaths, exposures, "b")
