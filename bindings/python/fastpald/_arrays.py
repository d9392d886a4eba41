"""From the caller's arrays and frames to pald_matrix, and back."""

import ctypes
import math
import sys
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _abi


def is_instance(value: object, module: str, name: str) -> bool:
    # A module that was never imported made no objects, and need not be installed.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def kind_of(array: npt.NDArray[Any]) -> int:
    return _abi.FLOAT32 if array.dtype == np.float32 else _abi.FLOAT64


def pointer(array: npt.NDArray[Any]) -> ctypes.c_void_p:
    """Return a pointer that keeps the array alive."""
    return array.ctypes.data_as(ctypes.c_void_p)


def floats(values: npt.ArrayLike, name: str) -> npt.NDArray[Any]:
    """Return aligned, native float32 or float64, copying only what is neither."""
    if is_sparse(values):
        raise TypeError(
            f"{name} is sparse; pass a dense array with every entry or, if its rows are points, "
            "pass it with a metric to fastpald.network or fastpald.clusters"
        )
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise ValueError(f"{name} has masked entries; fill them in, or drop their points")
    array = np.asarray(values)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} holds {array.dtype}; pass real numbers")
    try:
        return np.require(array, np.float32 if array.dtype == np.float32 else np.float64, "A")
    except (TypeError, ValueError) as error:
        raise TypeError(
            f"{name} holds something other than numbers ({error}); "
            "fill in what is missing, and keep names in a DataFrame's index"
        ) from error


class Input:
    """A pald_matrix, and the names of its points."""

    def __init__(self, values: object, matrix: _abi.Matrix, buffers: object) -> None:
        self.n: int = matrix.n
        # ctypes passes this in place of the Input, which keeps the buffers alive meanwhile.
        self._as_parameter_ = ctypes.byref(matrix)
        self._buffers = buffers
        self.frame: Any = values if is_instance(values, "pandas", "DataFrame") else None

    def name_vector(self, vector: npt.NDArray[Any], name: str) -> Any:
        if self.frame is None:
            return vector
        return sys.modules["pandas"].Series(vector, self.frame.index, name=name, copy=False)


class Pairs(Input):
    """A value for every pair of points, in a square or condensed."""

    def __init__(self, values: npt.ArrayLike, name: str) -> None:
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
                "For coordinates, use fastpald.distances, or give a metric to fastpald.network, "
                "fastpald.clusters or fastpald.PaLD"
            )
        matrix = _abi.Matrix(array.ctypes.data, n, stride, kind_of(array), layout)
        super().__init__(values, matrix, array)
        if self.frame is not None:
            _check_order(self.frame, name)

    def name_matrix(self, matrix: npt.NDArray[Any]) -> Any:
        if self.frame is None:
            return matrix
        frame = self.frame
        return sys.modules["pandas"].DataFrame(matrix, frame.index, frame.columns, copy=False)


def empty_pairs(shape: tuple[int, ...], dtype: npt.DTypeLike, n: int) -> npt.NDArray[Any]:
    """Return room for a value for every pair of n points."""
    try:
        return np.empty(shape, dtype)
    except MemoryError as error:
        raise MemoryError(
            f"not enough memory for all pairs of {n} points ({error}); fastpald.network and "
            "fastpald.clusters need none of them, given points, a metric and approximate=True"
        ) from None


def _side_of_triangle(size: int, name: str) -> int:
    n = (1 + math.isqrt(1 + 8 * size)) // 2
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


def _check_order(frame: Any, name: str) -> None:
    # As text, since read_csv makes numbers of the index but not of the header.
    rows, columns = list(map(str, frame.index)), list(map(str, frame.columns))
    if rows != columns and sorted(rows) == sorted(columns):
        i = next(i for i, row in enumerate(rows) if row != columns[i])
        raise ValueError(
            f"row {i} of {name} is {rows[i]!r}, but column {i} is {columns[i]!r}; "
            f"put the columns in the order of the rows, as {name}[{name}.index] does"
        )
