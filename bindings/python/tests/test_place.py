import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist, pdist, squareform
from sklearn.datasets import load_iris
from sklearn.model_selection import GridSearchCV

import fastpald
from fastpald import Model, PaLD, PaLDClassifier, PaLDClusters, PaLDOutlierDetector

RNG = np.random.default_rng(0)
SIDES = np.arange(90) % 2
POINTS = RNG.integers(1, 5, (90, 3)) + 20.0 * SIDES[:, None]
OLD, NEW = POINTS[:80], POINTS[80:]
FAR = [[-500.0, 900, 0]]


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine"])
@pytest.mark.parametrize("form", [np.asarray, csr_array])
def test_as_in_a_full_run(metric, form):
    placed = Model(form(OLD), metric=metric).place(form(NEW))
    for i, point in enumerate(NEW):
        d = fastpald.distances(np.vstack([OLD, point]), metric)
        full = fastpald.network(d)
        assert_allclose(placed.depths[i], fastpald.depths(d)[-1], atol=1e-12)
        assert_allclose(placed.thresholds[i], full.threshold, rtol=1e-12)
        assert_allclose(placed.ties[[i]].toarray(), full.ties[[-1]].toarray()[:, :-1], rtol=1e-4)


def test_frames_are_matched_by_name():
    old, new = (pd.DataFrame(x, columns=list("xyz")) for x in (OLD, NEW))
    model = Model(old, metric="euclidean")
    assert_array_equal(model.place(new[list("zxy")]).depths, model.place(NEW).depths)
    assert model.place(new.iloc[3]).depths.index.tolist() == [3]
    with pytest.raises(ValueError, match=r"lacks the columns \['z'\] and has the unknown .*'w'"):
        model.place(new.rename(columns={"z": "w"}))


def test_refusals():
    model = Model(pdist(OLD))
    with pytest.raises(ValueError, match="a row of 80 distances"):
        model.place(NEW)
    with pytest.raises(ValueError, match=r"\[0, 0\] = -1"):
        model.place(-np.ones(80))
    with pytest.raises(ValueError, match="pass 80 integers"):
        model.place(np.ones(80), labels=["a"] * 80)
    with pytest.raises(ValueError, match="only among symmetric"):
        Model([[0, 1, 2], [1, 0, 3], [2, 4, 0]])
    with pytest.raises(ValueError, match="format 3"):
        Model.__new__(Model).__setstate__({"format": 3})


@pytest.mark.parametrize(
    "clusterer",
    [PaLD(), PaLD("seuclidean"), PaLD(pca=2), PaLDClusters(n_clusters=2, approximate=True)],
)
def test_clusterers_predict(clusterer):
    labels = clusterer.fit(OLD).labels_
    before = pickle.loads(pickle.dumps(clusterer))
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(clusterer.predict, [NEW, FAR, NEW[:1]]))
    tied = found[0] >= 0
    assert tied.sum() > 5
    assert all(np.isin(found[0][tied & (SIDES[80:] == s)], labels[s::2]).all() for s in (0, 1))
    assert found[1] == [-1]
    assert found[2] == found[0][:1]
    for copy in (before, pickle.loads(pickle.dumps(clusterer))):
        assert_array_equal(copy.predict(NEW), found[0])


def test_predict_follows_the_rule_of_the_model():
    assert_array_equal(
        PaLD().fit(OLD).predict(NEW), Model(OLD, metric="euclidean").place(NEW).communities
    )


def test_outliers():
    detector = PaLDOutlierDetector("precomputed").fit(squareform(pdist(OLD)))
    assert_array_equal(detector.predict(cdist([OLD[::2].mean(0), *FAR], OLD)), [1, -1])


@pytest.mark.parametrize("form", [np.asarray, csr_array])
def test_outliers_of_the_fit(form):
    X = np.vstack([OLD, FAR])
    untied = PaLD().fit(X).strong_ties_.toarray().sum(axis=1) == 0
    assert untied[-1]
    assert_array_equal(PaLDOutlierDetector().fit_predict(form(X)), np.where(untied, -1, 1))
    assert_array_equal(PaLDOutlierDetector().fit(X).predict(form(FAR)), [-1])


@pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")
def test_pickles_of_format_1():
    # It holds what fastpald made of 8 points in two groups, and is never made again.
    old = pickle.loads(Path(__file__).with_name("format-1.pickle").read_bytes())
    X, new = old["X"], [[0.5, 0.5], [8.5, 8.5]]
    assert_array_equal(
        old["model"].place(new).depths, Model(X, metric="euclidean").place(new).depths
    )
    for name, second in {"fresh": 2, "used": 2, "scipy": 1, "classifier": 1}.items():
        assert_array_equal(old[name].predict(new), [0, second])
        assert old[name].get_params()["metric_params"] is None
    assert_array_equal(old["used distances"].predict(cdist(new, X)), [0, 2])
    assert_array_equal(old["detector"].predict([new[0], [99, -99]]), [1, -1])
    assert_array_equal(old["fresh"].depths_, PaLD().fit(X).depths_)
    with pytest.raises(ValueError, match="fit again"):
        old["used"].cohesion()
    assert "8 points" in repr(old["network"])


def test_grid_search():
    X, y = load_iris(return_X_y=True)
    names = np.array(["s", "ve", "vi"])[y]
    grid = {"metric": ["euclidean", "canberra"], "n_jobs": [1]}
    search = GridSearchCV(PaLDClassifier(), grid, cv=3, error_score="raise").fit(X, names)
    assert search.cv_results_["mean_test_score"].min() > 0.9
    assert_array_equal(pickle.loads(pickle.dumps(search)).predict(X), search.predict(X))
    given = GridSearchCV(PaLDClassifier("precomputed"), {"n_jobs": [1]}, cv=3, error_score="raise")
    assert given.fit(squareform(pdist(X)), y).best_score_ > 0.9
