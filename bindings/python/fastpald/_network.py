"""Strong ties and communities."""

import ctypes
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
from scipy.sparse import csr_matrix

from . import _abi
from ._approximation import Approximation, approximation_of, sampling_of
from ._arrays import Input, Pairs, pointer
from ._call import Progress, call
from ._points import distances_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Network:
    """The strong ties, and the communities that they form.

    Its vectors are arrays, or Series if the input was a DataFrame.
    """

    threshold: float
    """The least mutual cohesion of a strong tie."""
    ties: csr_matrix
    """The mutual cohesion of each strong tie. It is symmetric, with nothing on the diagonal.

    An estimate lists only each point's strongest ties.
    """
    communities: Any
    """Each point's community, numbered from 0 by first appearance."""
    isolated: Any
    """For each point, whether its mutual cohesion with every other point is 0."""
    approximation: Approximation | None = None
    """How good an estimate all this is, or None if it is exact."""


def room_for_ties() -> tuple[list[npt.NDArray[Any]], Any]:
    """Return a list whose one array will hold the ties, and the callback that makes that."""
    ties = [np.empty(0, _abi.TIE)]

    def allocate(_user: object, size: int) -> int | None:
        try:
            ties[0] = np.empty(size // _abi.TIE.itemsize, _abi.TIE)
        except MemoryError:
            return None
        return ties[0].ctypes.data

    return ties, _abi.ALLOCATE(allocate)


class _Receiver:
    """The buffers that libpald fills with a network."""

    def __init__(self, matrix: Input) -> None:
        self._matrix = matrix
        self._communities = np.empty(matrix.n, np.int64)
        self._isolated = np.empty(matrix.n, np.bool_)
        self._ties, allocate = room_for_ties()
        self._network = _abi.Network(
            size=ctypes.sizeof(_abi.Network),
            communities=pointer(self._communities),
            isolated=pointer(self._isolated),
            allocate=allocate,
        )
        self._as_parameter_ = ctypes.byref(self._network)

    def result(self, seed: int = 0) -> Network:
        matrix = self._matrix
        # Popped, so that the list of ties is freed before its mirror image is made.
        upper = _upper_triangle(self._ties.pop(), matrix.n)
        return Network(
            threshold=self._network.threshold,
            ties=upper + upper.T,
            communities=matrix.name_vector(self._communities, "community"),
            isolated=matrix.name_vector(self._isolated, "isolated"),
            approximation=approximation_of(self._network.approximation, seed),
        )


def _upper_triangle(ties: npt.NDArray[Any], n: int) -> csr_matrix:
    # The ties are sorted by row and column already. n is far below 2**31.
    starts = np.searchsorted(ties["a"], np.arange(n + 1))
    return csr_matrix((ties["cohesion"].copy(), ties["b"].astype(np.int32), starts), shape=(n, n))


def network(
    d: npt.ArrayLike,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Network:
    """Return the network of the distances d, several times faster than `cohesion` would.

    With a metric, the rows of d are points. ``approximate=True`` estimates the network, in time and
    memory that grow about as their number does. The package's help describes these keywords.
    """
    sampling = sampling_of(approximate, list_size, seed)
    matrix = distances_of(d, metric, pca)
    receiver = _Receiver(matrix)
    call("pald_strong_ties", (matrix, receiver), threads, memory_limit, progress, sampling)
    return receiver.result(sampling.seed)


def strong_ties(
    d: npt.ArrayLike,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> csr_matrix:
    """Return ``network(d).ties``: a symmetric sparse matrix of mutual cohesion.

    For the error of an estimate, call `network`.
    """
    return network(
        d,
        metric=metric,
        pca=pca,
        approximate=approximate,
        list_size=list_size,
        seed=seed,
        threads=threads,
        memory_limit=memory_limit,
        progress=progress,
    ).ties


def communities(
    d: npt.ArrayLike,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return ``network(d).communities``: each point's community, numbered from 0.

    For the error of an estimate, call `network`.
    """
    return network(
        d,
        metric=metric,
        pca=pca,
        approximate=approximate,
        list_size=list_size,
        seed=seed,
        threads=threads,
        memory_limit=memory_limit,
        progress=progress,
    ).communities


def analyze(
    c: npt.ArrayLike,
    *,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Network:
    """Return the network of the cohesion matrix c, in O(n^2) time."""
    matrix = Pairs(c, "c")
    receiver = _Receiver(matrix)
    call("pald_analyze", (matrix, None, receiver), threads, memory_limit, progress)
    return receiver.result()
