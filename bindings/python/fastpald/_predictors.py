"""The scikit-learn classifier and outlier detector."""

import hashlib
from collections.abc import Iterator
from typing import Any, Self

import numpy as np
import numpy.typing as npt
from sklearn.base import ClassifierMixin, OutlierMixin
from sklearn.utils import multiclass, validation

from ._arrays import is_sparse
from ._base import Estimator
from ._reference import Metric


class _Predictor(Estimator):
    def __init__(
        self,
        metric: Metric = "euclidean",
        *,
        metric_params: dict[str, Any] | None = None,
        n_jobs: int | None = None,
        memory_limit: float | None = None,
        pca: int | None = None,
    ) -> None:
        self.metric = metric
        self.metric_params = metric_params
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.pca = pca

    def _fit(self, X: Any, labels: Any = None) -> None:
        reference = self._reference_of(X)
        validation.check_consistent_length(range(reference.n), labels)
        reference.keep_only_model(**self._limits())
        self._reference = reference


class PaLDClassifier(ClassifierMixin, _Predictor):  # type: ignore[misc]  # scikit-learn is untyped
    """Classification by a vote of the nearest samples, weighted by their cohesion.

    The rule is fastpald's own, and has no parameter to tune.

    Parameters
    ----------
    metric, metric_params, n_jobs, memory_limit, pca
        As for `PaLD`. Precomputed distances must be symmetric.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,)
        The labels, in order.
    """

    def fit(self, X: Any, y: npt.ArrayLike) -> Self:
        """Take the rows of X as the reference, with the labels y."""
        if y is None:
            raise ValueError("fit requires y to be passed, but the target y is None; pass labels")
        labels = validation.column_or_1d(y, warn=True)
        validation.assert_all_finite(labels, input_name="y")
        multiclass.check_classification_targets(labels)
        self._fit(X, labels)
        self.classes_, self._labels = np.unique(labels, return_inverse=True)
        return self

    def predict_proba(self, X: Any) -> npt.NDArray[np.float64]:
        """Return each class's share of the vote on each row. They are not calibrated."""
        validation.check_is_fitted(self)
        return np.asarray(self._place(X, self._labels).votes)

    def predict(self, X: Any) -> npt.NDArray[Any]:
        """Return the class with the greatest share."""
        shares = self.predict_proba(X)
        return np.asarray(self.classes_[shares.argmax(axis=1)])


def _digests(rows: Any) -> Iterator[bytes]:
    """Yield a value for each row, which is the same for equal rows, dense or sparse."""
    sparse = is_sparse(rows)
    if sparse:
        rows = rows.copy()
        rows.sum_duplicates()
    for i in range(rows.shape[0]):
        if sparse:
            own = slice(rows.indptr[i], rows.indptr[i + 1])
            columns, values = rows.indices[own], rows.data[own]
        else:
            columns, values = np.arange(rows.shape[1]), rows[i]
        entries = np.array([columns, values], np.float64)[:, values != 0]
        yield hashlib.sha256(entries.tobytes()).digest()


class PaLDOutlierDetector(OutlierMixin, _Predictor):  # type: ignore[misc]  # as above
    """Finds the new samples that would have no strong tie if they joined those of the fit.

    The rule is fastpald's own, and has no parameter to tune. A row that equals a sample of the fit
    is taken for that sample, and is an outlier, with the score -0.75, if that has no strong tie.

    Parameters
    ----------
    metric, metric_params, n_jobs, memory_limit, pca
        As for `PaLD`. Precomputed distances must be symmetric.

    Attributes
    ----------
    offset_ : float
        The score below which a sample is an outlier: -0.5.
    """

    def fit(self, X: Any, y: object = None) -> Self:
        """Take the rows of X as the reference. y is ignored."""
        self._fit(X)
        self.offset_ = -0.5
        communities = self._reference.model().communities
        alone = np.flatnonzero(np.bincount(communities)[communities] == 1)
        self._untied = set(_digests(self._new_rows(X)[alone]))
        return self

    def score_samples(self, X: Any) -> npt.NDArray[np.float64]:
        """Return minus the outlier score of each row: the lower, the more abnormal."""
        rows = self._new_rows(X)
        scores = -np.asarray(self._reference.place(rows, None, **self._limits()).outlier_scores)
        # Placed as a new point, a sample of the fit is always tied to itself.
        return np.where([digest in self._untied for digest in _digests(rows)], -0.75, scores)

    def decision_function(self, X: Any) -> npt.NDArray[np.float64]:
        """Return the scores less ``offset_``, which are negative for outliers."""
        return self.score_samples(X) - self.offset_

    def predict(self, X: Any) -> npt.NDArray[np.int64]:
        """Return -1 for an outlier, and else 1."""
        return np.where(self.decision_function(X) < 0, -1, 1)
