"""What the scikit-learn estimators share."""

from typing import Any

import numpy as np
import numpy.typing as npt
from scipy.spatial.distance import squareform
from sklearn.base import BaseEstimator
from sklearn.utils import validation

from ._arrays import is_sparse
from ._call import threads_of
from ._functions import distances
from ._graph import as_graph, is_graph
from ._input import has_own_distances, refuse_containers
from ._model import Placement

# Pickles of format 1 look for Reference in this module.
from ._reference import USE_OWN, Metric, Reference, is_own


class Estimator(BaseEstimator):  # type: ignore[misc]  # scikit-learn is untyped
    """Checks X and the parameters, and places new rows beside those of the fit."""

    metric: Metric
    n_jobs: int | None
    memory_limit: float | None
    # Defaults, for subclasses and pickles that do not set them.
    pca: int | None = None
    metric_params: dict[str, Any] | None = None

    def _limits(self) -> dict[str, Any]:
        return {"threads": threads_of(self.n_jobs, "n_jobs"), "memory_limit": self.memory_limit}

    def _reference_of(self, X: Any) -> Reference:
        # The default metric gives way to an X that has distances of its own.
        metric = "precomputed" if has_own_distances(X) else self.metric
        if self.metric not in (metric, "euclidean"):
            raise ValueError(f"X is a {type(X).__name__}; leave out metric={self.metric!r}")
        if self.metric_params is not None and not isinstance(self.metric_params, dict):
            raise ValueError(f"metric_params is {self.metric_params!r}; use a dict, or None")
        if self.metric_params and metric == "precomputed":
            raise ValueError("metric_params does not go with given distances; leave it out")
        if self.pca is not None and not is_own(metric, self.metric_params):
            raise ValueError(f"pca does not go with metric={metric!r}; {USE_OWN}")
        if is_graph(X):
            reference = Reference(as_graph(X), metric, None, None)
            self.n_features_in_ = reference.n
            self.__dict__.pop("feature_names_in_", None)
            return reference
        rows = self._validate(X, metric == "precomputed", fitting=True)
        if metric == "precomputed" and rows.shape[0] != rows.shape[1]:
            raise ValueError(f"X has shape {rows.shape}; precomputed distances must be square")
        return Reference(rows, metric, self.metric_params, self.pca)

    def _validate(self, X: Any, precomputed: bool, *, fitting: bool) -> Any:
        refuse_containers(X, "X")
        if has_own_distances(X):
            X = squareform(distances(X)) if is_graph(X) else X.to_data_frame().to_numpy()
        if is_sparse(X) and precomputed:
            raise TypeError(
                "sparse X does not go with given distances; pass every distance in a dense array, "
                "or fastpald.Graph(X) if it is a graph's adjacency matrix"
            )
        if is_sparse(X) and not is_own(self.metric, self.metric_params):
            raise TypeError(f"sparse X does not go with metric={self.metric!r}; {USE_OWN}")
        rules = {"dtype": [np.float64, np.float32], "accept_sparse": "csr", "reset": fitting}
        rules["ensure_min_samples"] = 2 if fitting else 1
        # Infinity is a distance, and the library names any NaN's place.
        finite = not (precomputed and self._has_shape_of_distances(X, fitting))
        if hasattr(validation, "validate_data"):  # scikit-learn 1.6 and later
            return validation.validate_data(self, X, ensure_all_finite=finite, **rules)
        return self._validate_data(X, force_all_finite=finite, **rules)

    def _has_shape_of_distances(self, X: Any, fitting: bool) -> bool:
        shape: Any = getattr(X, "shape", ())
        return len(shape) != 2 or bool(shape[1] == (shape[0] if fitting else self.n_features_in_))

    def _fitted(self) -> Reference:
        validation.check_is_fitted(self, "_reference")
        reference: Reference = self._reference
        return reference

    def _new_rows(self, X: Any) -> Any:
        return self._validate(X, self._fitted().is_precomputed, fitting=False)

    def _place(self, X: Any, labels: npt.ArrayLike | None = None) -> Placement:
        return self._fitted().place(self._new_rows(X), labels, **self._limits())

    def _more_tags(self) -> dict[str, bool]:
        precomputed = self.metric == "precomputed"
        return {"pairwise": precomputed, "requires_positive_X": precomputed}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        tags.input_tags.sparse = is_own(self.metric, self.metric_params)
        return tags
