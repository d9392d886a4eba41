"""What the scikit-learn estimators share."""

import numbers
import threading
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
from scipy.spatial.distance import cdist, pdist
from sklearn.base import BaseEstimator
from sklearn.utils import validation

from ._arrays import is_sparse
from ._model import Model, Placement, check_format

Metric: TypeAlias = str | Callable[[Any, Any], float]

_OWN_METRICS = (
    *("euclidean", "manhattan", "cityblock", "chebyshev", "cosine"),
    *("correlation", "hamming", "jaccard", "braycurtis"),
)
_USE_OWN = f"use one of {', '.join(_OWN_METRICS)}"
_ALIASES = {"l1": "manhattan", "l2": "euclidean"}
_FORMAT = 1


def _own(metric: Metric) -> str | None:
    name = _ALIASES.get(metric, metric) if isinstance(metric, str) else None
    return name if name in _OWN_METRICS else None


class Reference:
    """The X of a fit, and its model from the first time that is needed."""

    def __init__(self, X: Any, metric: Metric, pca: int | None) -> None:
        self._X, self._metric, self._pca = X, metric, pca
        self._model: Model | None = None
        self._making = threading.Lock()

    def __getstate__(self) -> dict[str, Any]:
        with self._making:
            return {"format": _FORMAT} | {k: v for k, v in vars(self).items() if k != "_making"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(check_format(state, _FORMAT), _making=threading.Lock())

    def input(self) -> tuple[Any, dict[str, Any]]:
        """Return the d of `network`, `clusters` and `Model`, and the keywords that go with it."""
        if _own(self._metric) is not None:
            return self._X, {"metric": _own(self._metric), "pca": self._pca}
        if self._metric == "precomputed":
            return self._X, {}
        try:
            return pdist(self._X, self._metric, **self._scales()), {}
        except MemoryError as error:
            raise MemoryError(
                f"metric={self._metric!r} needs all distances in memory ({error}); "
                f"{_USE_OWN}, with approximate=True"
            ) from None

    def _scales(self) -> dict[str, Any]:
        """Return what SciPy would otherwise take from the reference and the new points together."""
        name = self._metric.lower() if isinstance(self._metric, str) else None
        if name in ("seuclidean", "se", "s"):
            return {"V": np.var(self._X, axis=0, ddof=1, dtype=np.float64)}
        if name in ("mahalanobis", "mahal", "mah") and len(self._X) > self._X.shape[1]:
            return {"VI": np.linalg.inv(np.atleast_2d(np.cov(self._X.T))).T}
        return {}

    def _is_scipys(self) -> bool:
        return _own(self._metric) is None and self._metric != "precomputed"

    def model(self, **limits: Any) -> Model:
        with self._making:
            if self._model is None:
                d, keywords = self.input()
                self._model = Model(d, **keywords, **limits)
                self._X = self._X.copy() if self._is_scipys() else None
            return self._model

    def place(self, X: Any, labels: npt.ArrayLike | None, **limits: Any) -> Placement:
        model = self.model(**limits)
        if self._is_scipys():
            X = cdist(X, self._X, self._metric, **self._scales())
        return model.place(X, labels, **limits)


class Estimator(BaseEstimator):  # type: ignore[misc]  # scikit-learn is untyped
    """Checks X and the parameters, and places new rows beside those of the fit."""

    metric: Metric
    n_jobs: int | None
    memory_limit: int | None
    # A default, for subclasses and pickles that do not set it.
    pca: int | None = None

    def _limits(self) -> dict[str, Any]:
        threads = None if self.n_jobs == -1 else self.n_jobs
        if threads is not None and not (isinstance(threads, numbers.Integral) and threads > 0):
            raise ValueError(f"n_jobs is {threads!r}; use a positive integer, -1 or None")
        return {"threads": threads, "memory_limit": self.memory_limit}

    def _reference_of(self, X: npt.ArrayLike) -> Reference:
        if self.pca is not None and _own(self.metric) is None:
            raise ValueError(f"pca does not go with metric={self.metric!r}; {_USE_OWN}")
        rows = self._validate(X, fitting=True)
        if self.metric == "precomputed" and rows.shape[0] != rows.shape[1]:
            raise ValueError(f"X has shape {rows.shape}; precomputed distances must be square")
        return Reference(rows, self.metric, self.pca)

    def _validate(self, X: npt.ArrayLike, *, fitting: bool) -> Any:
        if is_sparse(X) and _own(self.metric) is None:
            raise TypeError(f"sparse X does not go with metric={self.metric!r}; {_USE_OWN}")
        rules = {"dtype": [np.float64, np.float32], "accept_sparse": "csr", "reset": fitting}
        rules["ensure_min_samples"] = 2 if fitting else 1
        # Infinity is a distance, and the library names any NaN's place.
        finite = self.metric != "precomputed"
        if hasattr(validation, "validate_data"):  # scikit-learn 1.6 and later
            return validation.validate_data(self, X, ensure_all_finite=finite, **rules)
        return self._validate_data(X, force_all_finite=finite, **rules)

    def _place(self, X: npt.ArrayLike, labels: npt.ArrayLike | None = None) -> Placement:
        validation.check_is_fitted(self, "_reference")
        reference: Reference = self._reference
        return reference.place(self._validate(X, fitting=False), labels, **self._limits())

    def _more_tags(self) -> dict[str, bool]:
        precomputed = self.metric == "precomputed"
        return {"pairwise": precomputed, "requires_positive_X": precomputed}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        tags.input_tags.sparse = _own(self.metric) is not None
        return tags
