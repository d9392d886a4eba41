"""The caller's arrays, as libpald reads them."""

import ctypes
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


def floats(values: Any, name: str) -> npt.NDArray[Any]:
    """Return aligned, native float32 or float64, copying only what is neither."""
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise ValueError(f"{name} has masked entries; fill them in, or drop their points")
    array = np.asarray(values)
    # NumPy takes a graph of networkx for the list of its vertices.
    if array.ndim == 0 or is_instance(values, "networkx", "Graph"):
        raise TypeError(
            f"{name} is of type {type(values).__name__}; pass an array or a DataFrame, "
            "which numpy.load or pandas.read_csv would make of a file"
        )
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} holds {array.dtype}; pass real numbers")
    try:
        return np.require(array, np.float32 if array.dtype == np.float32 else np.float64, "A")
    except (TypeError, ValueError) as error:
        types = values.dtypes.items() if is_instance(values, "pandas", "DataFrame") else ()
        columns = [column for column, kind in types if kind.kind not in "biuf"]
        where = f" in the columns {columns[:5]}" if columns else ""
        raise TypeError(
            f"{name} holds something other than numbers{where} ({error}); fill in what is missing, "
            "keep names in a DataFrame's index, and drop other text"
        ) from error


def empty_pairs(shape: tuple[int, ...], dtype: npt.DTypeLike, n: int) -> npt.NDArray[Any]:
    """Return room for a value for every pair of n points."""
    try:
        return np.empty(shape, dtype)
    except MemoryError as error:
        raise MemoryError(
            f"not enough memory for all pairs of {n} points ({error}); fastpald.network and "
            "fastpald.clusters need none of them, given points, a metric and approximate=True"
        ) from None
