import numpy as np
import pytest
from scipy import stats

from xlsolv.markets.cir import CoxIngersollRoss
from xlsolv.markets.steering import directions
from xlsolv.numerics.sobol import DIMENSIONS, direction_numbers, fill_sobol


def test_the_points_before_scrambling_are_scipys():
    numbers = np.array([[int(f"{each:032b}"[::-1], 2) for each in row[:11]] for row in direction_numbers().tolist()])
    gray = np.arange(2048) ^ np.arange(2048) >> 1
    ours = np.bitwise_xor.reduce((gray[:, None, None] >> np.arange(11) & 1) * numbers, axis=2) / 2**32
    assert np.array_equal(ours, stats.qmc.Sobol(DIMENSIONS, scramble=False).random(2048))


def test_with_their_mirror_images_the_points_of_each_scramble_fill_the_strata_evenly():
    fill_sobol(3, 0, 0, 8, normals := np.empty((DIMENSIONS, 8 * 256)))
    by_scramble = normals.reshape(DIMENSIONS, 256, 8)
    chances = np.sort(stats.norm.cdf(np.concatenate([by_scramble, -by_scramble], axis=1)), axis=1)
    assert ((512 * chances[0]).astype(int) == np.arange(512)[:, None]).all()
    assert ((256 * chances[1:]).astype(int) == np.arange(512)[:, None] // 2).all()


@pytest.mark.parametrize("point", [0, 5])
def test_a_point_without_its_mirror_image_is_normal_too(point):
    fill_sobol(3, 0, point * 4000, 4000, normals := np.empty((3, 4000)))
    assert min(stats.kstest(each, "norm").pvalue for each in normals) > 0.01
    assert np.abs(np.corrcoef(normals) - np.eye(3)).max() < 0.05


@pytest.mark.parametrize(("months", "correlation"), [(1, 0), (7, -1), (61, 0.5), (487, -0.3)])
def test_the_directions_are_orthonormal_so_the_shocks_stay_independent(months, correlation):
    exposure = 1.0 * (np.arange(months) < months / 3)
    edges, vectors = directions(CoxIngersollRoss(0.03, 0.04, 0.2, 0.05), 0.2, correlation, exposure)
    by_month = np.repeat(vectors, np.diff(edges), axis=1).reshape(len(vectors), 2 * months)
    assert by_month @ by_month.T == pytest.approx(np.eye(len(vectors)), abs=1e-12)
