"""Partitioned local depth: from distances to cohesion, strong ties, communities and clusters.

The d of every function is one of these:

- distances: a square array or DataFrame in which ``d[z, x]`` is how far z is from x, the condensed
  vector of ``scipy.spatial.distance.pdist``, or a DistanceMatrix of scikit-bio;
- points, if a metric is given: the rows of an array, a DataFrame or a SciPy sparse array;
- a graph of networkx or igraph, or a `Graph`, whose distances are its shortest paths.

Arrays of float32 and float64 are read in place, and must not change during a call. Rounding errors
in distances are mended in a copy, with an `InputWarning`. The names of the points name the results.
`datasets` has data to start from.

Every computation releases the GIL, stops at Ctrl-C, and takes these keywords:

metric
    One that `distances` knows. Sparse points are never made dense.
scale
    Gives each coordinate of the points mean 0 and standard deviation 1 first.
pca
    Then reduces the points to so many principal components.
checkpoint
    A folder that keeps the finished steps of an exact run. The same call goes on from them.
threads
    By default, as many as the input can keep busy. -2 is all cores but one.
memory_limit
    In bytes. By default, what the system has available. If no route fits, ``MemoryError``.
progress
    Called about 20 times a second, on your thread, with the name of the pass and the share of the
    call that is done. An exception from it cancels the call, and is raised again.

`network`, `strong_ties`, `communities`, `clusters`, `plot` and `report` also take these:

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
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING

from . import datasets
from ._approximation import Approximation
from ._clusters import Clustering, clusters
from ._functions import cohesion, depths, distances
from ._graph import Graph
from ._model import Model, Placement
from ._network import Network, analyze, communities, network, strong_ties
from ._notes import InputWarning
from ._pictures import Picture, plot, report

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

    def __dir__() -> list[str]:
        return [*globals(), *(_ESTIMATORS if _find_spec("sklearn") else ())]


__version__ = _version("fastpald")
# Without the estimators, so that a star import needs no scikit-learn.
__all__ = [
    "Approximation",
    "Clustering",
    "Graph",
    "InputWarning",
    "Model",
    "Network",
    "Picture",
    "Placement",
    "analyze",
    "clusters",
    "cohesion",
    "communities",
    "datasets",
    "depths",
    "distances",
    "network",
    "plot",
    "report",
    "strong_ties",
]
