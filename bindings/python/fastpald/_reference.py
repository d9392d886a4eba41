"""The samples of an estimator's fit, and the distances between them."""

import re
import threading
import zlib
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np
import numpy.typing as npt
from scipy.spatial.distance import cdist, pdist

from ._arrays import is_sparse
from ._functions import depths
from ._graph import is_graph, paths_in
from ._model import Model, Placement, check_format

Metric: TypeAlias = str | Callable[..., float]
_Result = TypeVar("_Result")

OWN_METRICS = (
    *("euclidean", "manhattan", "cityblock", "chebyshev", "cosine"),
    *("correlation", "hamming", "jaccard", "braycurtis", "haversine"),
)
USE_OWN = f"use one of {', '.join(OWN_METRICS)}, without metric_params"
_ALIASES: dict[Metric, str] = {"l1": "cityblock", "manhattan": "cityblock", "l2": "euclidean"}
_FORMAT = 2


def _unaliased(metric: Metric) -> Metric:
    return _ALIASES.get(metric, metric) if isinstance(metric, str) else metric


def is_own(metric: Metric, params: dict[str, Any] | None) -> bool:
    """Return whether libpald measures the samples."""
    return not params and _unaliased(metric) in OWN_METRICS


def _checksum(X: Any) -> int:
    """Sum up enough of X to notice that it was scaled or overwritten."""
    if is_graph(X):
        return 0
    values = X.data if is_sparse(X) else X
    return zlib.crc32(values[:: 1 + len(values) // 64].tobytes())


class Reference:
    """The X of a fit, and what is computed from it the first time that is needed."""

    # Defaults, for pickles of format 1.
    _params: dict[str, Any] | None = None
    _sum: int | None = None
    _depths: npt.NDArray[np.float64] | None = None

    def __init__(
        self, X: Any, metric: Metric, params: dict[str, Any] | None, pca: int | None
    ) -> None:
        self._X, self._metric, self._params, self._pca = X, metric, dict(params or {}), pca
        self._sum = _checksum(X)
        self._model: Model | None = None
        self._making = threading.Lock()

    def __getstate__(self) -> dict[str, Any]:
        with self._making:
            return {"format": _FORMAT} | {k: v for k, v in vars(self).items() if k != "_making"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(check_format(state, _FORMAT), _making=threading.Lock())

    @property
    def n(self) -> int:
        return paths_in(self._X).n if is_graph(self._X) else int(self._X.shape[0])

    @property
    def is_precomputed(self) -> bool:
        return self._metric == "precomputed"

    def _is_scipys(self) -> bool:
        return not is_own(self._metric, self._params) and not self.is_precomputed

    def compute(self, function: Callable[..., _Result], **keywords: Any) -> _Result:
        """Call `network` or one of its kind on the samples."""
        if self._X is None:
            raise ValueError("an earlier version of fastpald did not keep X; fit again")
        if self._sum not in (None, _checksum(self._X)):
            raise ValueError("the X of fit has changed since; fit again, or pass fit a copy")
        if self._is_scipys():
            return function(self._pairs(), **keywords)
        try:
            return function(self._X, metric=_unaliased(self._metric), pca=self._pca, **keywords)
        except ValueError as error:
            if self.is_precomputed and re.match(r"entry \[.*?\] = -", str(error)):
                # In scikit-learn's words, which its checks look for.
                raise ValueError(f"Negative values in data: {error}") from None
            raise

    def _pairs(self) -> Any:
        try:
            return pdist(self._X, _unaliased(self._metric), **self._arguments())
        except MemoryError as error:
            raise MemoryError(
                f"metric={self._metric!r} needs all distances in memory ({error}); "
                f"{USE_OWN}, and approximate=True"
            ) from None

    def _arguments(self) -> dict[str, Any]:
        """Return metric_params, and what SciPy would otherwise take from the new points too."""
        name = self._metric.lower() if isinstance(self._metric, str) else None
        X, params = self._X, self._params or {}
        if name in ("seuclidean", "se", "s") and "V" not in params:
            return params | {"V": np.var(X, axis=0, ddof=1, dtype=np.float64)}
        if name in ("mahalanobis", "mahal", "mah") and "VI" not in params and len(X) > X.shape[1]:
            return params | {"VI": np.linalg.inv(np.atleast_2d(np.cov(X.T))).T}
        return params

    def depths(self, **limits: Any) -> npt.NDArray[np.float64]:
        with self._making:
            if self._depths is None:
                self._depths = np.asarray(self.compute(depths, **limits))
            return self._depths

    def model(self, **limits: Any) -> Model:
        with self._making:
            if self._model is None:
                self._model = self.compute(Model, **limits)
                if self._is_scipys():
                    self._X = self._X.copy()
            return self._model

    def keep_only_model(self, **limits: Any) -> None:
        """Make the model, and let go of X unless new points are measured against that."""
        self.model(**limits)
        if not self._is_scipys():
            self._X = None

    def place(self, X: Any, labels: npt.ArrayLike | None, **limits: Any) -> Placement:
        model = self.model(**limits)
        if self._is_scipys():
            X = cdist(X, self._X, _unaliased(self._metric), **self._arguments())
        return model.place(X, labels, **limits)
