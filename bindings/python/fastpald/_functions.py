"""Cohesion, depths and distances."""

import ctypes
from typing import Any

import numpy as np
import numpy.typing as npt

from ._arrays import Pairs, empty_pairs, floats, pointer
from ._call import Progress, call
from ._points import check_table, metric_name


def _suffix(dtype: npt.DTypeLike) -> str:
    kind = np.dtype(dtype)
    if kind not in (np.float32, np.float64):
        raise ValueError(f"dtype is {kind}; use float32 or float64")
    return f"f{8 * kind.itemsize}"


def cohesion(
    d: npt.ArrayLike,
    *,
    dtype: npt.DTypeLike = np.float64,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return the n by n cohesion matrix: an array, or a DataFrame if d is one.

    Entry ``[x, z]`` is the cohesion of z to x. ``dtype=np.float32`` is faster and takes half the
    memory. It never affects how distances are compared.
    """
    function, matrix = f"pald_cohesion_{_suffix(dtype)}", Pairs(d, "d")
    out = empty_pairs((matrix.n, matrix.n), dtype, matrix.n)
    call(function, (matrix, pointer(out), None), threads, memory_limit, progress)
    return matrix.name_matrix(out)


def depths(
    d: npt.ArrayLike,
    *,
    dtype: npt.DTypeLike = np.float64,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return each point's local depth: an array, or a Series if d is a DataFrame.

    They are the row sums of `cohesion`, found without holding that matrix.
    """
    function, matrix = f"pald_depths_{_suffix(dtype)}", Pairs(d, "d")
    out = np.empty(matrix.n, dtype)
    call(function, (matrix, pointer(out)), threads, memory_limit, progress)
    return matrix.name_vector(out, "depth")


def distances(
    points: npt.ArrayLike,
    metric: str = "euclidean",
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> npt.NDArray[np.float64]:
    """Return the condensed distances between the rows of points.

    Unlike ``pdist``, it keeps true ties, which rounding errors would break. The metric is one of
    euclidean, manhattan (or cityblock), chebyshev, cosine, correlation, hamming, jaccard and
    braycurtis.
    """
    array = floats(points, "points")
    check_table(array.shape, "points")
    name = metric_name(metric)
    array = np.ascontiguousarray(array, np.float64)
    n, dim = array.shape
    out = empty_pairs((n * (n - 1) // 2,), np.float64, n)
    shape = ctypes.c_int64(n), ctypes.c_int64(dim)
    arguments = pointer(array), *shape, name, pointer(out)
    call("pald_distances", arguments, threads, None, progress)
    return out
