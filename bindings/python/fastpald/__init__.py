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
"""

from importlib.metadata import version as _version
from typing import TYPE_CHECKING

from ._clusters import Clustering, clusters
from ._functions import cohesion, depths, distances
from ._network import Network, analyze, communities, network, strong_ties

if TYPE_CHECKING:
    from ._estimator import PaLD as PaLD
    from ._estimator import PaLDClusters as PaLDClusters
else:

    def __getattr__(name: str) -> object:
        # scikit-learn is optional, and slow to import.
        if name in ("PaLD", "PaLDClusters"):
            from . import _estimator

            return getattr(_estimator, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__version__ = _version("fastpald")
# Without the clusterers, so that a star import needs no scikit-learn.
__all__ = [
    "Clustering",
    "Network",
    "analyze",
    "clusters",
    "cohesion",
    "communities",
    "depths",
    "distances",
    "network",
    "strong_ties",
]
