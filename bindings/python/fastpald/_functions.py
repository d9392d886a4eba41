"""Cohesion, depths and distances."""

import ctypes
from typing import Any

import numpy as np
import numpy.typing as npt

from ._arrays import empty_pairs, floats, is_sparse, pointer
from ._call import FileName, Progress, Settings, call
from ._graph import is_graph
from ._input import distances_of
from ._points import check_table, metric_name, warn_of_radians
from ._source import Source


def _suffix(dtype: npt.DTypeLike) -> str:
    kind = np.dtype(dtype)
    if kind not in (np.float32, np.float64):
        raise ValueError(f"dtype is {kind}; use float32 or float64")
    return f"f{8 * kind.itemsize}"


def cohesion(
    d: Any,
    *,
    rows: Any = None,
    dtype: npt.DTypeLike = np.float64,
    metric: str = "precomputed",
    pca: int | None = None,
    scale: bool = False,
    checkpoint: FileName | None = None,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return the n by n cohesion matrix: an array, or a DataFrame if the points have names.

    Entry ``[x, z]`` is the cohesion of z to x. ``dtype=np.float32`` is faster and takes half the
    memory. It never affects how distances are compared. ``rows`` picks some x, by name or else by
    number, in O(n^2) time each. The package's help describes the other keywords.
    """
    function, source = f"pald_cohesion_{_suffix(dtype)}", distances_of(d, metric, pca, scale)
    settings = Settings(threads, memory_limit, progress, checkpoint)
    if rows is None:
        out = empty_pairs((source.n, source.n), dtype, source.n)
        source.compute(function, (pointer(out), None), settings)
        return source.name_matrix(out)
    places = source.places(rows, "rows")
    out = np.empty((len(places), source.n))
    chosen = pointer(places), ctypes.c_int64(len(places))
    source.compute("pald_rows", (*chosen, pointer(out), None), settings)
    return source.name_matrix(out.astype(dtype, copy=False), places)


def depths(
    d: Any,
    *,
    dtype: npt.DTypeLike = np.float64,
    metric: str = "precomputed",
    pca: int | None = None,
    scale: bool = False,
    checkpoint: FileName | None = None,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Any:
    """Return each point's local depth: an array, or a Series if the points have names.

    They are the row sums of `cohesion`, found without holding that matrix.
    """
    function, source = f"pald_depths_{_suffix(dtype)}", distances_of(d, metric, pca, scale)
    out = np.empty(source.n, dtype)
    source.compute(function, (pointer(out),), Settings(threads, memory_limit, progress, checkpoint))
    return source.name_vector(out, "depth")


def distances(
    points: Any,
    metric: str = "euclidean",
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> npt.NDArray[np.float64]:
    """Return the condensed distances between the rows of points, or the vertices of a graph.

    Unlike ``pdist``, it keeps true ties, which rounding errors would break. The metric is one of
    euclidean, manhattan (or cityblock), chebyshev, cosine, correlation, hamming, jaccard,
    braycurtis and haversine, which gives kilometres from latitudes and longitudes in degrees.
    """
    settings = Settings(threads, progress=progress)
    if is_graph(points) and metric == "euclidean":
        metric = "precomputed"
    if is_sparse(points) or is_graph(points):
        return _condensed(distances_of(points, metric, None, False), settings)
    array = floats(points, "points")
    check_table(array.shape, "points")
    warn_of_radians(array, metric)
    array = np.ascontiguousarray(array, np.float64)
    n, dim = array.shape
    out = empty_pairs((n * (n - 1) // 2,), np.float64, n)
    shape = ctypes.c_int64(n), ctypes.c_int64(dim)
    call("pald_distances", (pointer(array), *shape, metric_name(metric), pointer(out)), settings)
    return out


def _condensed(source: Source, settings: Settings) -> npt.NDArray[np.float64]:
    n = source.n
    every, square = np.arange(n, dtype=np.int64), empty_pairs((n, n), np.float64, n)
    arguments = pointer(every), ctypes.c_int64(n), None, pointer(square)
    source.compute("pald_rows", arguments, settings)
    return np.concatenate([row[i + 1 :] for i, row in enumerate(square)])
