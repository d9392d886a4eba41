"""The scikit-learn clusterers."""

import numbers
from collections.abc import Callable
from typing import Any, Self, TypeAlias

import numpy as np
import numpy.typing as npt
from scipy.spatial.distance import pdist

from ._arrays import is_sparse
from ._clusters import clusters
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
_RandomState: TypeAlias = int | np.random.RandomState | None


class _Clusterer(ClusterMixin, BaseEstimator):  # type: ignore[misc]  # scikit-learn is untyped
    """Turns X and the parameters into the arguments of `network` and `clusters`."""

    metric: str | Callable[[Any, Any], float]
    n_jobs: int | None
    memory_limit: int | None
    # Defaults, for subclasses and pickles that do not set them.
    pca: int | None = None
    approximate: bool = False
    list_size: int | None = None
    random_state: _RandomState = 0

    def _prepare(self, X: npt.ArrayLike) -> tuple[Any, dict[str, Any]]:
        threads = None if self.n_jobs == -1 else self.n_jobs
        if threads is not None and not (isinstance(threads, numbers.Integral) and threads > 0):
            raise ValueError(f"n_jobs is {threads!r}; use a positive integer, -1 or None")
        keywords: dict[str, Any] = {
            "threads": threads,
            "memory_limit": self.memory_limit,
            "approximate": self.approximate,
        }
        if self.approximate:
            keywords |= {"list_size": self.list_size, "seed": self._seed()}
        metric = self._own_metric()
        if metric is not None:
            return self._validate(X), keywords | {"metric": metric, "pca": self.pca}
        return self._all_distances(X), keywords

    def _own_metric(self) -> str | None:
        name = _ALIASES.get(self.metric, self.metric) if isinstance(self.metric, str) else None
        return name if name in _OWN_METRICS else None

    def _seed(self) -> int:
        state = self.random_state
        if state is None or isinstance(state, np.random.RandomState):
            return int(validation.check_random_state(state).randint(2**31))
        if not (isinstance(state, numbers.Integral) and 0 <= state < 2**64):
            raise ValueError(
                f"random_state is {state!r}; use an integer from 0 to 2**64 - 1, "
                "a RandomState or None"
            )
        return int(state)

    def _all_distances(self, X: npt.ArrayLike) -> Any:
        use_own = f"use one of {', '.join(_OWN_METRICS)}"
        if self.pca is not None:
            raise ValueError(f"pca does not go with metric={self.metric!r}; {use_own}")
        if is_sparse(X):
            raise TypeError(f"sparse X does not go with metric={self.metric!r}; {use_own}")
        d = self._validate(X)
        if self.metric == "precomputed":
            if d.shape[0] != d.shape[1]:
                raise ValueError(f"X has shape {d.shape}; precomputed distances must be square")
            return d
        try:
            return pdist(d, self.metric)
        except MemoryError as error:
            raise MemoryError(
                f"metric={self.metric!r} needs all distances in memory ({error}); "
                f"{use_own}, with approximate=True"
            ) from None

    def _validate(self, X: npt.ArrayLike) -> Any:
        rules = {"dtype": [np.float64, np.float32], "ensure_min_samples": 2, "accept_sparse": "csr"}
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
        tags.input_tags.sparse = self._own_metric() is not None
        return tags


class PaLD(_Clusterer):
    """Clustering by partitioned local depth, which has no parameter to tune.

    Parameters
    ----------
    metric : str or callable, default="euclidean"
        A metric of `fastpald.distances`, which keeps true ties; any other name or function that
        SciPy's ``pdist`` takes; or "precomputed", if X is a square matrix of distances.
        Only with the first kind may X be sparse. The others need all distances in memory.
    n_jobs : int, default=None
        The number of threads. None and -1 take as many as the input can keep busy.
    memory_limit : int, default=None
        In bytes, beyond the distances. None is what the system has available.
    pca : int, default=None
        Reduces X to so many principal components first.
    approximate : bool, default=False
        Estimates the result, in time and memory that grow about as the number of samples does.
    list_size : int, default=None
        The neighbours in each of a point's lists, from 16 to 16,384. None is 128 for many samples
        and up to 256 for few. More are slower and more accurate.
        Used only if ``approximate`` is set.
    random_state : int, RandomState or None, default=0
        Chooses the samples. Used only if ``approximate`` is set.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each point's community, from 0. A point without strong ties has one to itself.
    n_clusters_ : int
        The number of communities.
    strong_ties_ : sparse matrix of shape (n_samples, n_samples)
        The mutual cohesion of each strong tie. An estimate lists only each point's strongest.
    threshold_ : float
        The least mutual cohesion of a strong tie.
    approximation_ : Approximation or None
        How good an estimate the result is, or None if it is exact.
    """

    def __init__(
        self,
        metric: str | Callable[[Any, Any], float] = "euclidean",
        *,
        n_jobs: int | None = None,
        memory_limit: int | None = None,
        pca: int | None = None,
        approximate: bool = False,
        list_size: int | None = None,
        random_state: _RandomState = 0,
    ) -> None:
        self.metric = metric
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.pca = pca
        self.approximate = approximate
        self.list_size = list_size
        self.random_state = random_state

    def fit(self, X: npt.ArrayLike, y: object = None) -> Self:
        """Find the communities of the rows of X. y is ignored."""
        d, keywords = self._prepare(X)
        found = network(d, **keywords)
        self.labels_: npt.NDArray[np.int64] = found.communities
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.strong_ties_ = found.ties
        self.threshold_ = found.threshold
        self.approximation_ = found.approximation
        return self


class PaLDClusters(_Clusterer):
    """The clusters of `fastpald.clusters`, for data in which `PaLD` finds one large community.

    Parameters
    ----------
    metric, n_jobs, memory_limit, pca, approximate, list_size, random_state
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
    approximation_ : Approximation or None
        How good an estimate the ties behind the clusters are, or None if they are exact.
    """

    def __init__(
        self,
        metric: str | Callable[[Any, Any], float] = "euclidean",
        *,
        n_clusters: int | None = None,
        n_jobs: int | None = None,
        memory_limit: int | None = None,
        pca: int | None = None,
        approximate: bool = False,
        list_size: int | None = None,
        random_state: _RandomState = 0,
    ) -> None:
        self.metric = metric
        self.n_clusters = n_clusters
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.pca = pca
        self.approximate = approximate
        self.list_size = list_size
        self.random_state = random_state

    def fit(self, X: npt.ArrayLike, y: object = None) -> Self:
        """Find the clusters of the rows of X. y is ignored."""
        d, keywords = self._prepare(X)
        found = clusters(d, self.n_clusters, **keywords)
        self.labels_: npt.NDArray[np.int64] = found.labels
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.strengths_ = found.strengths
        self.clear_ = found.clear
        self.approximation_ = found.approximation
        return self
