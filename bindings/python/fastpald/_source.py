"""What every kind of input becomes: a pald_matrix, and the names of its points."""

import ctypes
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _abi
from ._arrays import is_instance
from ._call import Settings, call


class Source:
    """The distances between n points. ctypes passes it as a pointer to its pald_matrix."""

    def __init__(self, matrix: _abi.Matrix, buffers: object, names: Any, columns: Any) -> None:
        self.n: int = matrix.n
        self._as_parameter_ = ctypes.byref(matrix)
        self._buffers = buffers  # kept alive
        self.names = names
        """Of the points: a pandas Index, a list, or None."""
        self.columns = columns
        """Of the columns of a DataFrame, or None."""

    @property
    def keys(self) -> Any:
        """What the caller knows the points by: their names, or else their numbers."""
        return range(self.n) if self.names is None else self.names

    def compute(self, function: str, arguments: Sequence[object], settings: Settings) -> None:
        """Call a function whose first argument is the distances."""
        call(function, (self, *arguments), settings)

    def places(self, points: Any, name: str) -> npt.NDArray[np.int64]:
        """Return where some points are, from their keys."""
        known = {point: i for i, point in enumerate(self.keys)}
        if len(known) < self.n:
            raise ValueError(f"{name} goes by name, and names recur in d; make them unique")
        if isinstance(points, str | numbers.Number):
            points = [points]
        wanted = list(points)
        for point in wanted:
            if point not in known or isinstance(point, bool | np.bool_):
                way = f"numbers from 0 to {self.n - 1}" if self.names is None else "its names"
                raise ValueError(f"{name} has {point!r}, which is no point of d; use {way}")
        if not wanted:
            raise ValueError(f"{name} is empty; pass at least one point")
        return np.array([known[point] for point in wanted], np.int64)

    def in_order(self, values: Any, name: str) -> list[Any]:
        """Return a value for each point, from a sequence, a mapping, a Series or a DataFrame."""
        names = self.keys
        if isinstance(values, Mapping):
            if not any(point in values for point in names):
                raise ValueError(f"no key of {name} is a point of d; use its names or numbers")
            return [values.get(point) for point in names]
        if is_instance(values, "pandas", "Series") or is_instance(values, "pandas", "DataFrame"):
            index = values.index
            if self.names is not None and index.is_unique and all(p in index for p in names):
                values = values.iloc[index.get_indexer(names)]
            values = values.to_numpy(object)
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise TypeError(f"{name} is {values!r}; pass a value for each point")
        if len(listed := list(values)) != self.n:
            raise ValueError(f"{name} has {len(listed)} entries; pass {self.n}, one for each point")
        return listed

    def name_vector(self, vector: npt.NDArray[Any], name: str) -> Any:
        if self.names is None or (pandas := _pandas()) is None:
            return vector
        return pandas.Series(vector, _index(self.names), name=name, copy=False)

    def name_matrix(self, matrix: npt.NDArray[Any], rows: Any = slice(None)) -> Any:
        """Name a matrix with a column for each point, and a row for each of some."""
        if self.names is None or (pandas := _pandas()) is None:
            return matrix
        return pandas.DataFrame(matrix, _index(self.names)[rows], self._heading(), copy=False)

    def _heading(self) -> Any:
        return _index(self.names)


def _pandas() -> Any:
    try:
        import pandas
    except ImportError:
        return None
    return pandas


def _index(names: Any) -> Any:
    return _pandas().Index(names, tupleize_cols=False) if isinstance(names, list) else names


def names_of(values: Any) -> tuple[Any, Any]:
    """Return the names of a table's rows and columns, or None twice."""
    if is_instance(values, "pandas", "DataFrame"):
        return values.index, values.columns
    return None, None
