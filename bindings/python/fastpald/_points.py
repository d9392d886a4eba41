"""From the caller's table of points, dense or sparse, to pald_points."""

import ctypes
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from . import _abi
from ._approximation import is_integer
from ._arrays import floats, is_sparse, kind_of
from ._notes import note
from ._source import Source, names_of

_MOST_COLUMNS = 2**29


class Measure(NamedTuple):
    """How the distances between points are found."""

    metric: str
    pca: int | None = None
    scale: bool = False


def metric_name(metric: object) -> bytes:
    if not isinstance(metric, str):
        raise TypeError(f"metric is {metric!r}; pass a name, or use SciPy's pdist for a function")
    return metric.encode()


def check_table(shape: tuple[int, ...], name: str) -> None:
    if len(shape) != 2 or shape[1] == 0:
        raise ValueError(
            f"{name} has shape {shape}; pass a row for each point, and a column for each coordinate"
        )


def warn_of_radians(table: Any, metric: str) -> None:
    if metric == "haversine" and table.size and abs(table).max() <= np.pi:
        note(
            "haversine takes degrees, and every coordinate lies between -pi and pi; "
            "if they are radians, as scikit-learn's are, convert them with numpy.degrees"
        )


def between_rows(values: Any, measure: Measure) -> Source:
    points, buffers = view_points(values, "d", measure)
    matrix = _abi.Matrix(ctypes.addressof(points), points.n, layout=_abi.POINTS)
    return Source(matrix, (points, buffers), *names_of(values))


def view_points(values: Any, name: str, measure: Measure | None) -> tuple[_abi.Points, object]:
    """Return the pald_points of a table, and what must stay alive while that is used."""
    table = values if is_sparse(values) else floats(values, name)
    check_table(table.shape, name)
    n, dim = table.shape
    if dim > _MOST_COLUMNS:
        raise ValueError(f"{name} has {dim} columns; drop empty ones, to leave {_MOST_COLUMNS}")
    points = _abi.Points(ctypes.sizeof(_abi.Points), n=n, dim=dim)
    if measure is not None:
        metric, pca, scale = measure
        if pca is not None and not is_integer(pca, 1, min(n, dim)):
            raise ValueError(
                f"pca is {pca!r} for {n} points of {dim} coordinates; "
                f"use an integer from 1 to {min(n, dim)}, or None to keep them as they are"
            )
        points.metric, points.pca, points.scale = metric_name(metric), pca or 0, bool(scale)
        warn_of_radians(table, metric)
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
