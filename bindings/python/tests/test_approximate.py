"""Estimates."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse
from scipy.spatial.distance import squareform
from sklearn.metrics import adjusted_rand_score

import fastpald

TRUTH = np.repeat([0, 1, 2], 300)
POINTS = np.random.default_rng(0).normal(size=(900, 4)) + 9 * np.eye(4)[TRUTH]
D = fastpald.distances(POINTS)
ESTIMATE = {"metric": "euclidean", "approximate": True}


@pytest.mark.parametrize(
    ("d", "metric"),
    [
        (POINTS, "euclidean"),
        (POINTS, "cosine"),
        (sparse.csr_array(POINTS), "euclidean"),
        (D, "precomputed"),
        (np.asfortranarray(squareform(D), np.float32), "precomputed"),
    ],
)
def test_an_estimate_is_near_and_says_what_it_is(d: np.ndarray, metric: str) -> None:
    exact = fastpald.network(d, metric=metric)
    found = fastpald.network(d, metric=metric, approximate=True)
    assert exact.approximation is None
    assert found.threshold == pytest.approx(exact.threshold, rel=0.05)
    assert found.ties.multiply(exact.ties).nnz > 0.9 * found.ties.nnz > 900
    assert found.approximation.list_size >= 128
    assert 0 < found.approximation.error < 0.5
    assert "an estimate" in repr(found)
    assert str(found.approximation).startswith("an estimate")


def test_the_seed_fixes_the_samples() -> None:
    first = fastpald.strong_ties(POINTS, seed=2**64 - 1, **ESTIMATE)
    assert (first != fastpald.strong_ties(POINTS, seed=2**64 - 1, threads=1, **ESTIMATE)).nnz == 0
    assert (first != fastpald.strong_ties(POINTS, **ESTIMATE)).nnz > 0


def test_lists_that_hold_every_point_are_exact() -> None:
    found = fastpald.network(POINTS, list_size=900, **ESTIMATE)
    assert found.approximation is None
    assert_array_equal(found.ties.nonzero(), fastpald.strong_ties(D).nonzero())


def test_the_clusterers_agree_with_the_functions() -> None:
    parameters = {"list_size": 64, **ESTIMATE}
    found = fastpald.clusters(POINTS, seed=5, **parameters)
    assert adjusted_rand_score(TRUTH, found.labels) > 0.99
    model = fastpald.PaLDClusters(random_state=5, **parameters).fit(POINTS)
    assert_array_equal(model.strengths_, found.strengths)
    assert pickle.loads(pickle.dumps(model)).approximation_ == found.approximation
    assert (found.approximation.list_size, found.approximation.seed) == (64, 5)
    model = fastpald.PaLD(random_state=np.random.RandomState(1), **parameters).fit(POINTS)
    want = fastpald.network(POINTS, seed=model.approximation_.seed, **parameters)
    assert model.threshold_ == want.threshold
    assert fastpald.PaLD(list_size=64, random_state=5).fit(POINTS).approximation_ is None


def test_a_pickle_without_the_parameters_fits() -> None:
    model = fastpald.PaLD()
    for name in "pca", "approximate", "list_size", "random_state":
        delattr(model, name)
    assert_array_equal(model.fit_predict(POINTS[:50]), fastpald.PaLD().fit_predict(POINTS[:50]))


def test_progress_rises_and_can_cancel() -> None:
    seen = []
    fastpald.clusters(POINTS, pca=3, progress=lambda *event: seen.append(event), **ESTIMATE)
    shares = [done for _, done in seen]
    assert (seen[0], shares[-1], shares) == (("pca", 0), 1, sorted(shares))
    with pytest.raises(ZeroDivisionError):
        fastpald.network(POINTS, progress=lambda _, done: done and 1 / 0, **ESTIMATE)


def test_a_lack_of_memory_names_the_way_out() -> None:
    with pytest.raises(MemoryError, match="take an estimate with approximate=True"):
        fastpald.PaLD().fit(np.arange(4e6).reshape(-1, 1))
    with pytest.raises(MemoryError, match="approximate=True"):
        fastpald.distances(np.zeros((10**7, 1)))
    with pytest.raises(MemoryError, match="lower list_size"):
        fastpald.network(POINTS, memory_limit=1000, **ESTIMATE)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"approximate": True}, r"\[0, 1\].*drop approximate=True"),
        ({"approximate": "no"}, "True or False"),
        ({"list_size": 64}, "list_size is only for an estimate"),
        ({"seed": 0}, "seed is only for an estimate"),
        ({"approximate": True, "list_size": 0}, "from 16 to 16384"),
        ({"approximate": True, "seed": -1}, "seed is -1"),
    ],
)
def test_refusals(keywords: dict, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        fastpald.communities([[0, 1], [2, 0]], **keywords)


def test_bad_random_state() -> None:
    with pytest.raises(ValueError, match="random_state is -1"):
        fastpald.PaLD(approximate=True, random_state=-1).fit(POINTS)
