"""The scikit-learn clusterers."""

import numbers
from collections.abc import Callable
from typing import Any, Self

import numpy as np
import numpy.typing as npt
from scipy.spatial.distance import pdist

from ._clusters import clusters
from ._functions import distances
from ._network import network

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils import validation
except ModuleNotFoundError as error:
    raise ImportError("fastpald.PaLD needs scikit-learn; pip install scikit-learn") from error

_OWN_METRICS = (
    *("euclidean", "manhattan", "cityblock", "chebyshev", "cosine"),
    *("correlation", "hamming", "jaccard", "braycurtis"),
)
_ALIASES = {"l1": "manhattan", "l2": "euclidean"}


class _Clusterer(ClusterMixin, BaseEstimator):  # type: ignore[misc]  # scikit-learn is untyped
    """Turns X into distances."""

    metric: str | Callable[[Any, Any], float]
    n_jobs: int | None

    def _prepare(self, X: npt.ArrayLike) -> tuple[Any, int | None]:
        threads = None if self.n_jobs == -1 else self.n_jobs
        if threads is not None and not (isinstance(threads, numbers.Integral) and threads > 0):
            raise ValueError(f"n_jobs is {threads!r}; use a positive integer, -1 or None")
        d = self._validate(X)
        metric = _ALIASES.get(self.metric, self.metric) if isinstance(self.metric, str) else None
        if metric is not None and metric in _OWN_METRICS:
            d = distances(d, metric, threads=threads)
        elif metric != "precomputed":
            d = pdist(d, self.metric)
        elif d.shape[0] != d.shape[1]:
            raise ValueError(f"X has shape {d.shape}; precomputed distances must be square")
        return d, threads

    def _validate(self, X: npt.ArrayLike) -> Any:
        rules = {"dtype": [np.float64, np.float32], "ensure_min_samples": 2}
        # Infinity is a distance, and the library names any NaN's place.
        finite = self.metric != "precomputed"
        if hasattr(validation, "validate_data"):  # scikit-learn 1.6 and later
            return validation.validate_data(self, X, ensure_all_finite=finite, **rules)
        return self._validate_data(X, force_all_finite=finite, **rules)

    def _more_tags(self) -> dict[str, bool]:
        precomputed = self.metric == "precomputed"
        return {"pairwise": precomputed, "requires_positive_X": precomputed}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags


class PaLD(_Clusterer):
    """Clustering by partitioned local depth, which has no parameter to tune.

    Parameters
    ----------
    metric : str or callable, default="euclidean"
        A metric of `fastpald.distances`, which keeps true ties; any other name or function that
        SciPy's ``pdist`` takes; or "precomputed", if X is a square matrix of distances.
    n_jobs : int, default=None
        The number of threads. None and -1 take as many as the input can keep busy.
    memory_limit : int, default=None
        In bytes, beyond the distances. None is what the system has available.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each point's community, from 0. A point without strong ties has one to itself.
    n_clusters_ : int
        The number of communities.
    strong_ties_ : sparse matrix of shape (n_samples, n_samples)
        The mutual cohesion of each strong tie.
    threshold_ : float
        The least mutual cohesion of a strong tie.
    """

    def __init__(
        self,
        metric: str | Callable[[Any, Any], float] = "euclidean",
        *,
        n_jobs: int | None = None,
        memory_limit: int | None = None,
    ) -> None:
        self.metric = metric
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit

    def fit(self, X: npt.ArrayLike, y: object = None) -> Self:
        """Find the communities of the rows of X. y is ignored."""
        d, threads = self._prepare(X)
        found = network(d, threads=threads, memory_limit=self.memory_limit)
        self.labels_: npt.NDArray[np.int64] = found.communities
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.strong_ties_ = found.ties
        self.threshold_ = found.threshold
        return self


class PaLDClusters(_Clusterer):
    """The clusters of `fastpald.clusters`, for data in which `PaLD` finds one large community.

    Parameters
    ----------
    metric, n_jobs, memory_limit
        As for `PaLD`.
    n_clusters : int, default=None
        The number of clusters to make. None finds as many as there are.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each point's cluster, from 0. An outlier is in the cluster nearest to it.
    n_clusters_ : int
        The number of clusters.
    strengths_ : ndarray of shape (n_samples,)
        How firmly each point belongs: 1 in the core, about 0.5 on a border, 0 for an outlier.
    clear_ : bool
        Whether the data has clusters that are further apart than chance would leave them.
    """

    def __init__(
        self,
        metric: str | Callable[[Any, Any], float] = "euclidean",
        *,
        n_clusters: int | None = None,
        n_jobs: int | None = None,
        memory_limit: int | None = None,
    ) -> None:
        self.metric = metric
        self.n_clusters = n_clusters
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit

    def fit(self, X: npt.ArrayLike, y: object = None) -> Self:
        """Find the clusters of the rows of X. y is ignored."""
        d, threads = self._prepare(X)
        found = clusters(d, self.n_clusters, threads=threads, memory_limit=self.memory_limit)
        self.labels_: npt.NDArray[np.int64] = found.labels
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.strengths_ = found.strengths
        self.clear_ = found.clear
        return self
