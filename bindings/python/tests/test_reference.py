"""Agreement with the R package pald."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fastpald

OWN = [
    "distinct",
    "equal",
    "duplicates",
    "asymmetric",
    "asymmetric-equal",
    "infinite",
    "isolated",
    "pair",
]
SHARED = ["exdata1", "exdata2", "exdata3", "cognate", "cultures", "asymmetric", "disconnected"]


def read(path):
    return pd.read_csv(path, index_col=0, float_precision="round_trip")


@pytest.mark.parametrize("name", OWN)
def test_matrices(rpald, name):
    compare(rpald, name)


@pytest.mark.parametrize("name", SHARED)
def test_published_matrices(shared_rpald, name):
    compare(shared_rpald, name)


def compare(folder, name):
    d, want = read(folder / f"{name}.dist.csv"), read(folder / f"{name}.cohesion.csv")
    points, totals = read(folder / f"{name}.expected.csv"), read(folder / "index.csv").loc[name]
    c = fastpald.cohesion(d)
    pd.testing.assert_frame_equal(c, want, rtol=0, atol=1e-13)
    assert_allclose(fastpald.cohesion(d, dtype=np.float32), want, atol=2e-5 * totals.threshold)
    assert_allclose(fastpald.depths(d), points.depth, rtol=1e-12)
    mutual = np.minimum(want.to_numpy(), want.to_numpy().T)
    for found in fastpald.network(d), fastpald.analyze(c):
        assert found.threshold == pytest.approx(totals.threshold, rel=1e-12)
        assert found.ties.nnz == 2 * totals.strong_ties
        assert_allclose(found.ties.data, mutual[found.ties.nonzero()], rtol=1e-4)
        assert_array_equal(found.communities, points.community - 1)
        assert found.isolated.sum() == totals.isolated


def test_points_keep_true_ties(shared_rpald):
    model = fastpald.PaLD().fit(pd.read_csv(shared_rpald / "aggregation.points.csv"))
    assert model.strong_ties_.nnz == 2 * 8231
    points = read(shared_rpald / "aggregation.expected.csv")
    assert_array_equal(model.labels_, points.community - 1)
