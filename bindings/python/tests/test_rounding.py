"""Distances with the rounding errors that other libraries leave."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist, squareform

import fastpald
from fastpald import InputWarning

pytestmark = pytest.mark.filterwarnings("error::fastpald.InputWarning")

POINTS = np.random.default_rng(0).random((200, 3))
POINTS[1] = POINTS[0]
CLEAN = squareform(pdist(POINTS))


def flawed(row, column, error):
    d = CLEAN.copy()
    d[row, column] += error
    d.flags.writeable = False
    return d


FLAWS = {
    "diagonal had rounding": flawed(7, 7, 2e-16),
    "1 distance below 0": flawed(0, 1, -2e-16),
    "1 pair differed by rounding": flawed(9, 4, 4e-16),
    "2 distances below 0": squareform(flawed(0, 1, -2e-16), checks=False),
    "lower triangle is all zeros": np.triu(CLEAN),
}
CALLS = {
    "cohesion": fastpald.cohesion,
    "rows": lambda d: fastpald.cohesion(d, rows=[0, 9]),
    "depths": fastpald.depths,
    "estimate": lambda d: fastpald.strong_ties(d, approximate=True, list_size=32).toarray(),
    "clusters": lambda d: fastpald.clusters(d).strengths,
    "model": lambda d: fastpald.Model(d).place(CLEAN[:2] + 0.01).depths,
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("flaw", FLAWS)
def test_they_are_mended_with_one_warning(flaw, name):
    with pytest.warns(InputWarning, match=flaw) as caught:
        found = CALLS[name](FLAWS[flaw])
    assert [warning.filename for warning in caught] == [__file__]
    assert_allclose(found, CALLS[name](CLEAN), 1e-12)


@pytest.mark.parametrize("row", [0, 150])
def test_true_asymmetry_stays(row):
    assert not np.allclose(fastpald.depths(flawed(row, 5, 1)), fastpald.depths(CLEAN))


def test_an_asymmetric_matrix_is_not_copied():
    d = CLEAN * np.random.default_rng(1).uniform(1, 2, CLEAN.shape)
    tracemalloc.start()
    want = fastpald.depths(d)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < d.nbytes / 2
    d[3, 3] = 1e-16
    with pytest.warns(InputWarning, match="diagonal"):
        assert_array_equal(fastpald.depths(d), want)


@pytest.mark.parametrize(
    ("d", "message"),
    [
        (flawed(0, 1, -1e-3), "negative"),
        (flawed(3, 3, 1e-3), "diagonal"),
        ([[0, np.nan], [1, 0]], "NaN"),
    ],
)
def test_larger_errors_are_refused(d, message):
    with pytest.raises(ValueError, match=message):
        fastpald.depths(d)


def test_the_distances_of_new_points():
    model = fastpald.Model(CLEAN)
    with pytest.warns(InputWarning, match="1 distance below 0"):
        found = model.place(flawed(0, 1, -2e-16)[:2])
    assert_array_equal(found.depths, model.place(CLEAN[:2]).depths)
