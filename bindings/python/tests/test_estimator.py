import ctypes

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist, pdist, squareform
from sklearn.utils.estimator_checks import parametrize_with_checks

from fastpald import (
    PaLD,
    PaLDClassifier,
    PaLDClusters,
    PaLDOutlierDetector,
    cohesion,
    communities,
    depths,
)
from fastpald._library import library
from fastpald._reference import OWN_METRICS

POINTS = np.random.default_rng(0).random((40, 3))


# These are the checks of check_estimator, one a test.
@parametrize_with_checks(
    [
        PaLD(),
        PaLDClusters(),
        PaLDClusters(approximate=True, list_size=16),
        PaLDClassifier(),
        PaLDOutlierDetector(),
    ]
)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


# These pass a table of points to an estimator that is tagged as taking distances.
BLIND_TO_THE_TAG = "check_clustering", "check_outliers_", "check_classifiers_one_label"


@pytest.mark.filterwarnings("ignore::fastpald.InputWarning")
@parametrize_with_checks(
    [kind("precomputed") for kind in (PaLD, PaLDClusters, PaLDClassifier, PaLDOutlierDetector)]
)
def test_scikit_learn_checks_on_distances(estimator, check):
    try:
        check(estimator)
    except (ValueError, AssertionError) as error:
        is_refusal = "must be square" in str(error.__cause__ or error)
        if not (is_refusal and check.func.__name__.startswith(BLIND_TO_THE_TAG)):
            raise


@pytest.mark.parametrize("kind", [PaLD, PaLDClusters])
@pytest.mark.parametrize(
    ("metric", "params", "in_scipy"),
    [
        ("euclidean", None, "euclidean"),
        ("minkowski", {"p": 3}, "minkowski"),
        ("manhattan", {"w": [1, 2, 9]}, "cityblock"),
        ("seuclidean", {"V": [1, 2, 9]}, "seuclidean"),
        (lambda a, b, p: (abs(a - b) ** p).sum(), {"p": 3}, "minkowski"),
    ],
)
def test_depths_and_cohesion(kind, metric, params, in_scipy):
    d = pdist(POINTS, in_scipy, **params or {})
    fit = kind(metric, metric_params=params, n_jobs=-2, memory_limit=1e9).fit(POINTS)
    new = cdist(POINTS[:9] + 0.05, POINTS, in_scipy, **params or {})
    want = kind("precomputed").fit(squareform(d)).predict(new)
    assert_array_equal(fit.predict(POINTS[:9] + 0.05), want)
    assert_allclose(fit.depths_, depths(d), 1e-12)
    assert_allclose(fit.cohesion(), cohesion(d), 1e-12)


def test_depths_are_those_of_the_last_fit():
    X = POINTS.copy()
    fit = PaLD().fit(X[:20])
    assert fit.depths_ is fit.depths_
    assert len(fit.fit(X).depths_) == 40
    fit.fit(X)
    X[:, 0] *= 2
    assert "labels_" in dir(fit)
    with pytest.raises(ValueError, match="has changed"):
        _ = fit.depths_
    assert not hasattr(PaLD(), "depths_")
    assert not hasattr(PaLD(approximate=True, list_size=16).fit(X), "depths_")


def test_no_metric_of_the_library_is_left_to_scipy():
    names = ctypes.create_string_buffer(512)
    assert library().pald_metrics(names, ctypes.c_size_t(512), None) == 0
    assert {"euclidean"} < set(names.value.decode().split()) <= set(OWN_METRICS)


@pytest.mark.parametrize(
    ("metric", "in_scipy"),
    [("l1", "cityblock"), ("canberra", "canberra"), (lambda a, b: abs(a - b).max(), "chebyshev")],
)
def test_metrics(metric, in_scipy):
    d = pdist(POINTS, in_scipy)
    assert_array_equal(PaLD(metric, n_jobs=-1).fit_predict(POINTS), communities(d))
    assert_array_equal(PaLD("precomputed").fit_predict(squareform(d)), communities(d))


def test_precomputed_takes_infinity():
    model = PaLD("precomputed").fit(squareform([1, np.inf, np.inf, np.inf, np.inf, 1]))
    assert_array_equal(model.labels_, [0, 0, 1, 1])
    assert model.n_clusters_ == 2


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (PaLD("precomputed"), "square"),
        (PaLD("near"), "near"),
        (PaLD(n_jobs=0), "n_jobs"),
        (PaLD(metric_params=3), "use a dict"),
        (PaLD("precomputed", metric_params={"p": 1}), "leave it out"),
    ],
)
def test_bad_parameters(model, message):
    with pytest.raises(ValueError, match=message):
        model.fit(POINTS)
