"""From the caller's table of points, dense or sparse, to pald_points."""

import ctypes
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _abi
from ._approximation import is_integer
from ._arrays import Input, Pairs, floats, is_sparse, kind_of

_MOST_COLUMNS = 2**29


def distances_of(d: npt.ArrayLike, metric: str, pca: int | None) -> Input:
    """Return d itself or, with a metric, the distances between its rows."""
    name = metric_name(metric)
    if metric != "precomputed":
        return _between_rows(d, name, pca)
    if pca is not None:
        raise ValueError("pca is only for points; pass those with a metric, or leave it out")
    return Pairs(d, "d")


def metric_name(metric: object) -> bytes:
    if not isinstance(metric, str):
        raise TypeError(f"metric is {metric!r}; pass a name, or use SciPy's pdist for a function")
    return metric.encode()


def check_table(shape: tuple[int, ...], name: str) -> None:
    if len(shape) != 2 or shape[1] == 0:
        raise ValueError(
            f"{name} has shape {shape}; pass a row for each point, and a column for each coordinate"
        )


def _between_rows(values: Any, metric: bytes, pca: int | None) -> Input:
    points, buffers = view_points(values, "d", metric, pca)
    matrix = _abi.Matrix(ctypes.addressof(points), points.n, layout=_abi.POINTS)
    return Input(values, matrix, (points, buffers))


def view_points(
    values: Any, name: str, metric: bytes | None = None, pca: int | None = None
) -> tuple[_abi.Points, object]:
    """Return the pald_points of a table, and what must stay alive while that is used."""
    table = values if is_sparse(values) else floats(values, name)
    check_table(table.shape, name)
    n, dim = table.shape
    if dim > _MOST_COLUMNS:
        raise ValueError(f"{name} has {dim} columns; drop empty ones, to leave {_MOST_COLUMNS}")
    if pca is not None and not is_integer(pca, 1, min(n, dim)):
        raise ValueError(
            f"pca is {pca!r} for {n} points of {dim} coordinates; "
            f"use an integer from 1 to {min(n, dim)}, or None to keep them as they are"
        )
    points = _abi.Points(ctypes.sizeof(_abi.Points), n=n, dim=dim, metric=metric, pca=pca or 0)
    return points, _view_sparse(table, points) if is_sparse(table) else _view_dense(table, points)


def _view_dense(array: npt.NDArray[Any], points: _abi.Points) -> object:
    """Have points view the array, and return what must stay alive."""
    if not array.flags.f_contiguous:
        array = np.ascontiguousarray(array)
    points.layout = _abi.ROW_MAJOR if array.flags.c_contiguous else _abi.COLUMN_MAJOR
    points.data, points.type = array.ctypes.data, kind_of(array)
    return array


def _view_sparse(table: Any, points: _abi.Points) -> object:
    """Have points view the table's compressed rows, and return what must stay alive."""
    rows = table.tocsr()
    data = np.ascontiguousarray(floats(rows.data, "d"))
    starts = np.require(rows.indptr, np.int64, ["C", "A"])
    columns = np.require(rows.indices, np.int32, ["C", "A"])
    points.layout, points.type = _abi.SPARSE_ROWS, kind_of(data)
    points.data, points.starts, points.columns = (a.ctypes.data for a in (data, starts, columns))
    return data, starts, columns
