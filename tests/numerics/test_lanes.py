"""The random numbers' generator, and the elementary functions."""

import math

import numba
import numpy as np
import pytest
from scipy import stats

from xlsolv.numerics import elementary, normals
from xlsolv.numerics.lanes import lane_array, load, store


@numba.njit
def philox(a, b, c, d, key):
    return normals.philox(a, b, c, d, key)


@pytest.mark.parametrize(
    ("word", "expected"),
    [(0, "6627e8d5 e169c58d bc57ac4c 9b00dbd8"), (0xFFFFFFFF, "408f276d 41c83b0e a20bc7c6 6d5451fd")],
)
def test_philox_gives_its_authors_known_answers(word, expected):
    found = philox(*[np.uint64(word)] * 4, np.uint64(word << 32 | word))
    assert " ".join(f"{each:08x}" for each in found) == expected


@numba.njit
def apply_all(x, found):
    for row in range(len(x)):
        lanes = load(x, (row,))
        cos, sin = elementary.cos_sin(lanes)
        for index, each in enumerate((elementary.exp(80.0 * lanes), elementary.log(lanes + 0.5), cos, sin)):
            store(found, (index, row), each)


def test_elementary_functions_match_numpys():
    x, found = lane_array(500), lane_array(4, 500)
    x[:] = np.random.default_rng(1).uniform(-0.5, 0.5, x.shape)
    apply_all(x, found)
    np.testing.assert_allclose(found[0], np.exp(80 * x), rtol=1e-14)
    expected = [np.log(x + 0.5), np.cos(2 * np.pi * x), np.sin(2 * np.pi * x)]
    np.testing.assert_allclose(found[1:], expected, rtol=0, atol=2e-10)


@numba.njit
def quantiles(chances):
    for row in range(len(chances)):
        store(chances, (row,), elementary.normal_quantile(load(chances, (row,))))


def test_the_normal_quantile_matches_scipys_into_both_tails():
    low, found = np.geomspace(2.0**-33, 0.499, 2000), lane_array(500)
    chances = np.r_[low, 1 - low].reshape(found.shape)
    found[:] = chances
    quantiles(found)
    np.testing.assert_allclose(found, stats.norm.ppf(chances), rtol=1.2e-9)  # Acklam's bound is 1.15e-9.


def test_the_normals_are_normal_and_independent():
    drawn, other_seed = lane_array(250, 2, 500), lane_array(250, 2, 500)
    normals.fill_normals(1, 0, drawn)
    normals.fill_normals(2, 0, other_seed)
    assert stats.kstest(drawn.ravel(), "norm").pvalue > 0.001
    assert stats.binomtest(int((abs(drawn) > 4).sum()), drawn.size, 2 * stats.norm.sf(4)).pvalue > 0.001
    for neighbour in (*(np.roll(drawn, 1, axis) for axis in (0, 2, 3)), other_seed, drawn[:, ::-1]):
        for power in (1, 2):
            assert abs(np.corrcoef(drawn.ravel() ** power, neighbour.ravel() ** power)[0, 1]) < 4 * math.sqrt(
                2 / drawn.size
            )
