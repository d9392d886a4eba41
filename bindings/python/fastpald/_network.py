"""Strong ties and communities."""

import ctypes
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
from scipy.sparse import csr_matrix

from . import _abi
from ._arrays import Input, pointer
from ._call import Progress, call


@dataclass(frozen=True, eq=False, kw_only=True)
class Network:
    """The strong ties, and the communities that they form.

    Its vectors are arrays, or Series if the input was a DataFrame.
    """

    threshold: float
    """The least mutual cohesion of a strong tie."""
    ties: csr_matrix
    """The mutual cohesion of each strong tie. It is symmetric, with nothing on the diagonal."""
    communities: Any
    """Each point's community, numbered from 0 by first appearance."""
    isolated: Any
    """For each point, whether its mutual cohesion with every other point is 0."""


class _Receiver:
    """The buffers that libpald fills with a network."""

    def __init__(self, matrix: Input) -> None:
        self._matrix = matrix
        self._communities = np.empty(matrix.n, np.int64)
        self._isolated = np.empty(matrix.n, np.bool_)
        self._ties = ties = [np.empty(0, _abi.TIE)]

        # Not a method: that would make a cycle, and keep the input alive until it is collected.
        def allocate(_user: object, size: int) -> int | None:
            try:
                ties[0] = np.empty(size // _abi.TIE.itemsize, _abi.TIE)
            except MemoryError:
                return None
            return ties[0].ctypes.data

        self._network = _abi.Network(
            size=ctypes.sizeof(_abi.Network),
            communities=pointer(self._communities),
            isolated=pointer(self._isolated),
            allocate=_abi.ALLOCATE(allocate),
        )
        self._as_parameter_ = ctypes.byref(self._network)

    def result(self) -> Network:
        ties, matrix = self._ties[0], self._matrix
        upper = csr_matrix((ties["cohesion"], (ties["a"], ties["b"])), shape=(matrix.n, matrix.n))
        return Network(
            threshold=self._network.threshold,
            ties=upper + upper.T,
            communities=matrix.name_vector(self._communities, "community"),
            isolated=matrix.name_vector(self._isolated, "isolated"),
        )


def network(
    d: npt.ArrayLike,
    *,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Network:
    """Return the network of the distances d, several times faster than `cohesion` would."""
    matrix = Input(d, "d")
    receiver = _Receiver(matrix)
    call("pald_strong_ties", (matrix, receiver), threads, memory_limit, progress)
    return receiver.result()


def strong_ties(
    d: npt.ArrayLike,
    *,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> csr_matrix:
    """Return ``network(d).ties``: a symmetric sparse matrix of mutual cohesion."""
    return network(d, threads=threads, memory_limit=memory_limit, progress=progress).ties


def communities(
    d: npt.ArrayLike,
    *,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return ``network(d).communities``: each point's community, numbered from 0."""
    return network(d, threads=threads, memory_limit=memory_limit, progress=progress).communities


def analyze(
    c: npt.ArrayLike,
    *,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Network:
    """Return the network of the cohesion matrix c, in O(n^2) time."""
    matrix = Input(c, "c")
    receiver = _Receiver(matrix)
    call("pald_analyze", (matrix, None, receiver), threads, memory_limit, progress)
    return receiver.result()
