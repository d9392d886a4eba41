"""Strong ties and communities."""

import ctypes
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
from scipy.sparse import csr_array

from . import _abi, _display
from ._approximation import Approximation, approximation_of, sampling_of
from ._arrays import pointer
from ._call import FileName, Progress, Settings, call, room
from ._input import distances_of
from ._pairs import Pairs
from ._source import Source
from ._sparse import as_result


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Network(_display.Shown):
    """The strong ties, and the communities that they form.

    Its vectors are arrays, or Series if the points have names.
    """

    threshold: float
    """The least mutual cohesion of a strong tie."""
    ties: Any
    """The mutual cohesion of each strong tie. It is symmetric, with nothing on the diagonal.

    It is a csr_matrix, or a csr_array where SciPy no longer has that. An estimate lists only each
    point's strongest ties.
    """
    communities: Any
    """Each point's community, numbered from 0 by first appearance."""
    isolated: Any
    """For each point, whether its mutual cohesion with every other point is 0."""
    approximation: Approximation | None = None
    """How good an estimate all this is, or None if it is exact."""

    def _summary(self) -> str:
        listed = "strong tie" if self.approximation is None else "listed tie"
        return _display.summary(
            _display.count(len(self.communities), "point"),
            _display.count(self.ties.nnz // 2, listed),
            _display.count(self.communities.max() + 1, "community", "communities"),
            f"{self.isolated.sum():,} isolated",
            f"threshold {self.threshold:.4g}",
            self.approximation,
        )

    def _table(self) -> str:
        return _display.groups_table(self.communities, "community")


class _Receiver:
    """The buffers that libpald fills with a network."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._communities = np.empty(source.n, np.int64)
        self._isolated = np.empty(source.n, np.bool_)
        self._ties, allocate = room()
        self._network = _abi.Network(
            size=ctypes.sizeof(_abi.Network),
            communities=pointer(self._communities),
            isolated=pointer(self._isolated),
            allocate=allocate,
        )
        self._as_parameter_ = ctypes.byref(self._network)

    def result(self, seed: int = 0) -> Network:
        source = self._source
        # Popped, so that the list of ties is freed before its mirror image is made.
        upper = _upper_triangle(self._ties.pop().view(_abi.TIE), source.n)
        return Network(
            threshold=self._network.threshold,
            ties=as_result(upper + upper.T),
            communities=source.name_vector(self._communities, "community"),
            isolated=source.name_vector(self._isolated, "isolated"),
            approximation=approximation_of(self._network.approximation, seed),
        )


def _upper_triangle(ties: npt.NDArray[Any], n: int) -> csr_array:
    # The ties are sorted by row and column already. n is far below 2**31.
    starts = np.searchsorted(ties["a"], np.arange(n + 1))
    starts = starts.astype(np.int32 if len(ties) < 2**31 else np.int64)
    return csr_array((ties["cohesion"].copy(), ties["b"].astype(np.int32), starts), shape=(n, n))


def network(
    d: Any,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    scale: bool = False,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    checkpoint: FileName | None = None,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Network:
    """Return the network of the distances d, several times faster than `cohesion` would.

    With a metric, the rows of d are points. ``approximate=True`` estimates the network, in time and
    memory that grow about as their number does. The package's help describes these keywords.
    """
    sampling = sampling_of(approximate, list_size, seed)
    settings = Settings(threads, memory_limit, progress, checkpoint, sampling)
    source = distances_of(d, metric, pca, scale)
    receiver = _Receiver(source)
    source.compute("pald_strong_ties", (receiver,), settings)
    return receiver.result(sampling.seed)


def strong_ties(
    d: Any,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    scale: bool = False,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    checkpoint: FileName | None = None,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return ``network(d).ties``: a symmetric sparse matrix of mutual cohesion.

    For the error of an estimate, call `network`.
    """
    return network(
        d,
        metric=metric,
        pca=pca,
        scale=scale,
        approximate=approximate,
        list_size=list_size,
        seed=seed,
        checkpoint=checkpoint,
        threads=threads,
        memory_limit=memory_limit,
        progress=progress,
    ).ties


def communities(
    d: Any,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    scale: bool = False,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    checkpoint: FileName | None = None,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return ``network(d).communities``: each point's community, numbered from 0.

    For the error of an estimate, call `network`.
    """
    return network(
        d,
        metric=metric,
        pca=pca,
        scale=scale,
        approximate=approximate,
        list_size=list_size,
        seed=seed,
        checkpoint=checkpoint,
        threads=threads,
        memory_limit=memory_limit,
        progress=progress,
    ).communities


def analyze(
    c: npt.ArrayLike,
    *,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Network:
    """Return the network of the cohesion matrix c, in O(n^2) time."""
    matrix = Pairs(c, "c")
    receiver = _Receiver(matrix)
    call("pald_analyze", (matrix, None, receiver), Settings(threads, memory_limit, progress))
    return receiver.result()
