import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial.distance import squareform
from sklearn.metrics import adjusted_rand_score

import fastpald

TRUTH = np.repeat([0, 1, 2], 300)
POINTS = np.random.default_rng(0).normal(size=(900, 5)) + 4 * np.eye(5)[TRUTH]
D = fastpald.distances(POINTS)


def test_clusters_divide_one_community():
    assert np.bincount(fastpald.communities(D)).max() > 850
    found = fastpald.clusters(D)
    assert found.clear
    assert adjusted_rand_score(TRUTH, found.labels) > 0.9
    assert 0 <= found.strengths.min() < 0.2
    assert found.strengths.max() == 1


@pytest.mark.parametrize("count", [1, 2, np.int32(7)])
def test_count(count):
    assert set(fastpald.clusters(D, count).labels) == set(range(count))


@pytest.mark.parametrize("count", [0, -1, 901, 2.0, "3"])
def test_bad_count(count):
    with pytest.raises(ValueError, match="from 1 to 900"):
        fastpald.clusters(D, count)


def test_a_data_frame_names_the_results():
    frame = pd.DataFrame(squareform([1, 9, 9, 9, 9, 1]), list("abcd"), list("abcd"))
    assert fastpald.clusters(frame).labels.to_dict() == {"a": 0, "b": 0, "c": 1, "d": 1}


def test_the_clusterer_agrees_with_the_function():
    model, found = fastpald.PaLDClusters().fit(POINTS), fastpald.clusters(D)
    assert_array_equal(model.labels_, found.labels)
    assert_array_equal(model.strengths_, found.strengths)
    assert (model.n_clusters_, model.clear_) == (3, True)
    assert fastpald.PaLDClusters(n_clusters=5).fit_predict(POINTS).max() == 4
