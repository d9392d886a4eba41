import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial.distance import pdist, squareform
from sklearn.utils.estimator_checks import parametrize_with_checks

from fastpald import PaLD, PaLDClassifier, PaLDClusters, PaLDOutlierDetector, communities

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
    [(PaLD("precomputed"), "square"), (PaLD("near"), "near"), (PaLD(n_jobs=0), "n_jobs")],
)
def test_bad_parameters(model, message):
    with pytest.raises(ValueError, match=message):
        model.fit(POINTS)
