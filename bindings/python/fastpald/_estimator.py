"""The scikit-learn clusterers."""

import numbers
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
import numpy.typing as npt
from scipy.sparse import csr_array
from sklearn.base import ClusterMixin
from sklearn.utils import validation

from ._base import Estimator
from ._clusters import clusters
from ._functions import cohesion
from ._network import network
from ._reference import Metric

_RandomState: TypeAlias = int | np.random.RandomState | None


class _Clusterer(ClusterMixin, Estimator):  # type: ignore[misc]  # scikit-learn is untyped
    """Turns X and the parameters into the arguments of `network` and `clusters`."""

    # Defaults, for subclasses and pickles that do not set them.
    approximate: bool = False
    list_size: int | None = None
    random_state: _RandomState = 0

    if not TYPE_CHECKING:
        # No property, since scikit-learn's dir() would compute that at every completion of a name.
        def __getattr__(self, name: str) -> Any:
            if name != "depths_" or "_reference" not in vars(self):
                return super().__getattribute__(name)
            if self.approximation_ is not None:
                raise AttributeError("an estimate has no depths_; fit with approximate=False")
            return self._reference.depths(**self._limits())

    depths_: npt.NDArray[np.float64]

    def _keywords(self) -> dict[str, Any]:
        keywords = self._limits() | {"approximate": self.approximate}
        if self.approximate:
            keywords |= {"list_size": self.list_size, "seed": self._seed()}
        return keywords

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

    def cohesion(self, dtype: npt.DTypeLike = np.float64) -> npt.NDArray[Any]:
        """Compute the exact cohesion matrix of the X of `fit`, which must not have changed."""
        return np.asarray(self._fitted().compute(cohesion, dtype=dtype, **self._limits()))

    def predict(self, X: Any) -> npt.NDArray[np.int64]:
        """Return the label with which each row's strong ties have the most cohesion, or -1 if none.

        Each row is placed alone, and exactly. The first call makes a `Model` from the X of `fit`,
        which must not have changed. If X was precomputed, a row has the distances to its points.
        """
        ties, n = csr_array(self._place(X).ties), len(self.labels_)
        totals = (ties @ csr_array((np.ones(n), (np.arange(n), self.labels_)))).tocoo()
        most = np.zeros(ties.shape[0])
        np.maximum.at(most, totals.row, totals.data)
        # Of totals that only rounding tells apart, the first label wins.
        leading = totals.data >= most[totals.row] * (1 - 1e-12)
        labels = np.full(ties.shape[0], n)
        np.minimum.at(labels, totals.row[leading], totals.col[leading])
        return np.where(labels == n, -1, labels)


class PaLD(_Clusterer):
    """Clustering by partitioned local depth, which has no parameter to tune.

    Parameters
    ----------
    metric : str or callable, default="euclidean"
        A metric of `fastpald.distances`, which keeps true ties; any other name or function that
        SciPy's ``pdist`` takes; or "precomputed", if X is a square matrix of distances.
        Only with the first kind may X be sparse. The others need all distances in memory.
        A graph or a DistanceMatrix of scikit-bio needs no metric.
    metric_params : dict, default=None
        Arguments for the metric, such as ``{"p": 3}``. With any, SciPy measures.
    n_jobs : int, default=None
        The number of threads. None and -1 take as many as the input can keep busy, and -2 all
        cores but one.
    memory_limit : int or float, default=None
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
    depths_ : ndarray of shape (n_samples,)
        The local depths. They take longer than the fit, so they are computed when first read, from
        its X. An estimate has none.
    approximation_ : Approximation or None
        How good an estimate the result is, or None if it is exact.
    """

    def __init__(
        self,
        metric: Metric = "euclidean",
        *,
        metric_params: dict[str, Any] | None = None,
        n_jobs: int | None = None,
        memory_limit: float | None = None,
        pca: int | None = None,
        approximate: bool = False,
        list_size: int | None = None,
        random_state: _RandomState = 0,
    ) -> None:
        self.metric = metric
        self.metric_params = metric_params
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.pca = pca
        self.approximate = approximate
        self.list_size = list_size
        self.random_state = random_state

    def fit(self, X: Any, y: object = None) -> Self:
        """Find the communities of the rows of X. y is ignored."""
        keywords, reference = self._keywords(), self._reference_of(X)
        found = reference.compute(network, **keywords)
        self.labels_: npt.NDArray[np.int64] = np.asarray(found.communities)
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.strong_ties_ = found.ties
        self.threshold_ = found.threshold
        self.approximation_ = found.approximation
        self._reference = reference
        return self


class PaLDClusters(_Clusterer):
    """The clusters of `fastpald.clusters`, for data in which `PaLD` finds one large community.

    Parameters
    ----------
    metric, metric_params, n_jobs, memory_limit, pca, approximate, list_size, random_state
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
    depths_ : ndarray of shape (n_samples,)
        As for `PaLD`.
    approximation_ : Approximation or None
        How good an estimate the ties behind the clusters are, or None if they are exact.
    """

    def __init__(
        self,
        metric: Metric = "euclidean",
        *,
        metric_params: dict[str, Any] | None = None,
        n_clusters: int | None = None,
        n_jobs: int | None = None,
        memory_limit: float | None = None,
        pca: int | None = None,
        approximate: bool = False,
        list_size: int | None = None,
        random_state: _RandomState = 0,
    ) -> None:
        self.metric = metric
        self.metric_params = metric_params
        self.n_clusters = n_clusters
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.pca = pca
        self.approximate = approximate
        self.list_size = list_size
        self.random_state = random_state

    def fit(self, X: Any, y: object = None) -> Self:
        """Find the clusters of the rows of X. y is ignored."""
        keywords, reference = self._keywords(), self._reference_of(X)
        found = reference.compute(clusters, count=self.n_clusters, **keywords)
        self.labels_: npt.NDArray[np.int64] = np.asarray(found.labels)
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.strengths_ = np.asarray(found.strengths)
        self.clear_ = found.clear
        self.approximation_ = found.approximation
        self._reference = reference
        return self
