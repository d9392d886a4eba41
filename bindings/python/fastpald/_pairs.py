"""Stored matrices, square or condensed, and the mending of their rounding errors."""

import ctypes
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _abi
from ._arrays import empty_pairs, floats, is_instance, is_sparse, kind_of, pointer
from ._call import Settings, attempt, call
from ._notes import note
from ._source import Source, names_of


class Pairs(Source):
    """A value for every pair of points, in a square or condensed."""

    def __init__(self, values: Any, name: str) -> None:
        values, names, columns = _unwrap(values, name)
        array = floats(values, name)
        if array.ndim == 1:
            n = _side_of_triangle(array.size, name)
            array, stride, layout = np.ascontiguousarray(array), 0, _abi.CONDENSED
        elif array.ndim == 2 and array.shape[0] == array.shape[1]:
            n = len(array)
            array, stride, layout = _square_layout(array)
        else:
            raise ValueError(
                f"{name} has shape {array.shape}; pass a square or condensed matrix of all pairs. "
                'For coordinates, give a metric, such as metric="euclidean", '
                "or use fastpald.distances"
            )
        if columns is not None:
            check_order(names, columns, name)
        matrix = _abi.Matrix(array.ctypes.data, n, stride, kind_of(array), layout)
        super().__init__(matrix, array, names, columns)
        self._array = array

    def _heading(self) -> Any:
        return super()._heading() if self.columns is None else self.columns

    def compute(self, function: str, arguments: Sequence[object], settings: Settings) -> None:
        """Call the function on the distances in place or, if they are flawed, on a mended copy."""
        if self._could_be_a_graph():
            note(
                "d has only 0 and 1, and is read as distances; "
                "if it is an adjacency matrix, pass fastpald.Graph(d)"
            )
        strict = settings._replace(require_symmetry=not self._is_plainly_asymmetric())
        failure = attempt(function, (self, *arguments), strict)
        if failure is None:
            return
        if failure.status != _abi.BAD_INPUT:
            raise failure.exception
        call(function, (self._mended(settings), *arguments), settings)

    def _could_be_a_graph(self) -> bool:
        rows = self._array
        is_binary = rows.ndim == 2 and all(((row == 0) | (row == 1)).all() for row in rows)
        return is_binary and 0 < np.count_nonzero(rows) < self.n * (self.n - 1)

    def _is_plainly_asymmetric(self) -> bool:
        """Tell from the first point alone, which spares most asymmetric matrices the copy."""
        if self._array.ndim == 1 or self.n == 0:
            return False
        low, high = np.sort([self._array[0], self._array[:, 0]], axis=0)
        with np.errstate(all="ignore"):
            return bool(np.any((low > 0) & (high > 1.01 * low + 0.01 * np.median(low))))

    def _mended(self, settings: Settings) -> "Pairs":
        # pald_mend would fill in a triangle of NaN, which in an array is likelier a fault.
        if np.isnan(self._array.min(initial=0)):
            return self
        copy = empty_pairs((self.n, self.n), self._array.dtype, self.n)
        mending = _abi.Mending(size=ctypes.sizeof(_abi.Mending))
        arguments = self, pointer(copy), ctypes.byref(mending)
        call("pald_mend", arguments, Settings(settings.threads))
        if not mending.notes:
            return self
        note("; ".join(mending.notes.decode().splitlines()))
        return Pairs(copy, "d")


def is_scikit_bios(values: object) -> bool:
    kinds = "PairwiseMatrix", "DissimilarityMatrix"  # the second before scikit-bio 0.7
    return any(is_instance(values, "skbio.stats.distance", kind) for kind in kinds)


def _unwrap(values: Any, name: str) -> tuple[Any, Any, Any]:
    """Return the entries, and the names of their rows and columns."""
    if is_sparse(values):
        raise TypeError(
            f"{name} is sparse, which could mean several things; pass it with a metric if its rows "
            "are points, as fastpald.Graph(d) if it is a graph's adjacency matrix, "
            "or as a dense array if it has every distance"
        )
    if is_scikit_bios(values):
        if not is_instance(values, "skbio", "DistanceMatrix"):
            return _unwrap(values.to_data_frame(), name)  # its diagonal may be stored apart
        return values.data, list(values.ids), None
    if is_instance(values, "pandas", "Series") or is_instance(values, "polars", "Series"):
        _check_series(values, name)
    return values, *names_of(values)


def _check_series(series: Any, name: str) -> None:
    """Pass only a Series whose index names the pairs in condensed order, as scikit-bio's does."""
    index: Any = getattr(series, "index", None)
    if getattr(index, "nlevels", 1) == 2:
        first, second = (np.asarray(index.get_level_values(level)) for level in (0, 1))
        n = _side(len(index))
        names = np.concatenate([first[:1], second[: n - 1]])
        rows, columns = np.triu_indices(n, 1)
        if np.array_equal(first, names[rows]) and np.array_equal(second, names[columns]):
            return
    raise TypeError(
        f"{name} is a Series, which could mean several things; pass {name}.to_frame() with a "
        f"metric if it has one coordinate of each point, {name}.to_numpy() if it is condensed as "
        "from pdist, or a square DataFrame if its index names pairs"
    )


def _side(pairs: int) -> int:
    return (1 + math.isqrt(1 + 8 * pairs)) // 2


def _side_of_triangle(size: int, name: str) -> int:
    n = _side(size)
    if n * (n - 1) // 2 != size:
        raise ValueError(
            f"{name} has {size} entries, which is not n(n-1)/2 for any n; "
            "pass those above the diagonal, as pdist does"
        )
    return n


def _square_layout(array: npt.NDArray[Any]) -> tuple[npt.NDArray[Any], int, int]:
    size = array.itemsize
    for layout, (outer, inner) in (
        (_abi.ROW_MAJOR, array.strides),
        (_abi.COLUMN_MAJOR, array.strides[::-1]),
    ):
        if inner == size and outer >= len(array) * size and outer % size == 0:
            return array, outer // size, layout
    return np.ascontiguousarray(array), 0, _abi.ROW_MAJOR


def check_order(index: Any, heading: Any, name: str) -> None:
    # As text, since read_csv makes numbers of the index but not of the header.
    rows, columns = list(map(str, index)), list(map(str, heading))
    if rows != columns and sorted(rows) == sorted(columns):
        i = next(i for i, row in enumerate(rows) if row != columns[i])
        raise ValueError(
            f"row {i} of {name} is {rows[i]!r}, but column {i} is {columns[i]!r}; "
            f"put the columns in the order of the rows, as {name}[{name}.index] does"
        )
