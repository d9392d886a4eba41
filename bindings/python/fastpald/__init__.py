"""Partitioned local depth: from distances to cohesion, strong ties, communities and clusters.

Distances are a square array or DataFrame in which ``d[z, x]`` is how far z is from x, or the
condensed vector of ``scipy.spatial.distance.pdist``. Arrays of float32 and float64 are read in
place, and must not change during a call. A DataFrame's index names the results.

Every computation releases the GIL, stops at Ctrl-C, and takes these keywords:

threads
    By default, as many as the input can keep busy.
memory_limit
    In bytes. By default, what the system has available. If no route fits, ``MemoryError``.
progress
    Called about 20 times a second, on your thread, with the name of the pass and the share of the
    call that is done. An exception from it cancels the call, and is raised again.

`network`, `strong_ties`, `communities` and `clusters` also take these:

metric
    One that `distances` knows. The rows of d are then points, in an array, a DataFrame or a SciPy
    sparse array, which is never made dense. An estimate does not store their distances.
pca
    Reduces the points to so many principal components first.
approximate
    True estimates the result, in time and memory that grow about as the number of points does.
    Only each point's strongest ties are then listed, and the distances must be symmetric.
list_size
    For an estimate: the neighbours in each of a point's lists, from 16 to 16,384. By default, 128
    for many points and up to 256 for few. More are slower and more accurate, and as many as there
    are points give the exact result.
seed
    For an estimate: chooses its samples, and is 0 by default. Threads do not change the result.
"""

from importlib import import_module as _import_module
from importlib.metadata import version as _version
from typing import TYPE_CHECKING

from ._approximation import Approximation
from ._clusters import Clustering, clusters
from ._functions import cohesion, depths, distances
from ._model import Model, Placement
from ._network import Network, analyze, communities, network, strong_ties

if TYPE_CHECKING:
    from ._estimator import PaLD as PaLD
    from ._estimator import PaLDClusters as PaLDClusters
    from ._predictors import PaLDClassifier as PaLDClassifier
    from ._predictors import PaLDOutlierDetector as PaLDOutlierDetector
else:
    _ESTIMATORS = {
        "PaLD": "._estimator",
        "PaLDClusters": "._estimator",
        "PaLDClassifier": "._predictors",
        "PaLDOutlierDetector": "._predictors",
    }

    def __getattr__(name: str) -> object:
        # scikit-learn is optional, and slow to import.
        if name not in _ESTIMATORS:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        try:
            return getattr(_import_module(_ESTIMATORS[name], __name__), name)
        except ModuleNotFoundError as error:
            message = f"fastpald.{name} needs scikit-learn; pip install scikit-learn"
            raise ImportError(message) from error


__version__ = _version("fastpald")
# Without the estimators, so that a star import needs no scikit-learn.
__all__ = [
    "Approximation",
    "Clustering",
    "Model",
    "Network",
    "Placement",
    "analyze",
    "clusters",
    "cohesion",
    "communities",
    "depths",
    "distances",
    "network",
    "strong_ties",
]
