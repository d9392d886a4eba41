"""Clusters."""

import ctypes
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _abi
from ._approximation import Approximation, approximation_of, sampling_of
from ._call import Progress, call
from ._points import distances_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Clustering:
    """Groups that a few bridges would join into one community.

    Its vectors are arrays, or Series if the input was a DataFrame.
    """

    labels: Any
    """Each point's cluster, numbered from 0 by first appearance."""
    strengths: Any
    """How firmly each point belongs: 1 in the core, about 0.5 on a border, 0 for an outlier."""
    clear: bool
    """Whether the data has clusters that are further apart than chance would leave them."""
    approximation: Approximation | None = None
    """How good an estimate the ties behind the clusters are, or None if they are exact."""


def check_count(count: object, n: int) -> None:
    if count is not None and not (isinstance(count, numbers.Integral) and 1 <= int(count) <= n):
        raise ValueError(
            f"{count!r} clusters were asked for; use an integer from 1 to {n}, "
            "the number of points, or None to let the data decide"
        )


def clusters(
    d: npt.ArrayLike,
    count: int | None = None,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Clustering:
    """Return the clusters of the distances d: as many as there are, or exactly count.

    They are made from mutual cohesion, but are no part of PaLD's definition, as `communities` are.
    The keywords are those of `network`.
    """
    sampling = sampling_of(approximate, list_size, seed)
    matrix = distances_of(d, metric, pca)
    check_count(count, matrix.n)
    labels, strengths = np.empty(matrix.n, np.int64), np.empty(matrix.n, np.float64)
    found = _abi.Clustering(
        size=ctypes.sizeof(_abi.Clustering),
        labels=labels.ctypes.data,
        strengths=strengths.ctypes.data,
    )
    arguments = matrix, ctypes.c_int64(count or 0), ctypes.byref(found)
    call("pald_clusters", arguments, threads, memory_limit, progress, sampling)
    return Clustering(
        labels=matrix.name_vector(labels, "cluster"),
        strengths=matrix.name_vector(strengths, "strength"),
        clear=bool(found.clear),
        approximation=approximation_of(found.approximation, sampling.seed),
    )
