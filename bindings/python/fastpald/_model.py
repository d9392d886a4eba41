"""New points beside a reference."""

import ctypes
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
from scipy.sparse import csr_matrix

from . import _abi
from ._arrays import floats, is_instance, is_sparse, pointer
from ._call import Progress, call
from ._clusters import check_count
from ._network import room_for_ties
from ._points import distances_of, metric_name, view_points

_FORMAT = 1


def check_format(state: dict[str, Any], newest: int) -> dict[str, Any]:
    """Return the fields of a pickle, unless it is from a later version."""
    if state["format"] > newest:
        raise ValueError(
            f"the pickle has format {state['format']}, and this version of fastpald reads "
            f"format {newest}; upgrade fastpald, or fit again"
        )
    return {name: value for name, value in state.items() if name != "format"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Placement:
    """Where new points belong. Its vectors are arrays, or Series if they were a DataFrame.

    The depths, thresholds and ties are those of a full run on the reference and that one point.
    The rest follows rules of fastpald's own.
    """

    depths: Any
    thresholds: Any
    ties: csr_matrix
    """A row for each new point, with the mutual cohesion of its strong ties to the reference's."""
    communities: Any
    """The community with which a point's ties have the most cohesion, or -1 if it has none."""
    clusters: Any
    """Likewise its cluster."""
    outlier_scores: Any
    """From 0 to 1, and over 0.5 for just the points without strong ties."""
    votes: npt.NDArray[np.float64] | None = None
    """If labels were given, a row for each new point with each label's share of the vote."""


class Model:
    """A reference, beside which new points are placed in O(n^2) time each.

    d, count and the keywords are those of `clusters`, but distances must be symmetric.
    A model keeps its own copy of them, in 5 n^2 bytes. It can be pickled, and used by many threads.

    Attributes
    ----------
    communities, clusters : ndarray of shape (n,)
        Those of the reference's points.
    """

    def __init__(
        self,
        d: npt.ArrayLike,
        count: int | None = None,
        *,
        metric: str = "precomputed",
        pca: int | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        matrix, size = distances_of(d, metric, pca), ctypes.c_size_t()
        check_count(count, matrix.n)
        call("pald_model_size", (matrix, ctypes.byref(size)), None, None, None)
        try:
            self._bytes = np.empty(size.value, np.uint8)
        except MemoryError as error:
            raise MemoryError(
                f"not enough memory for the model of {matrix.n} points ({error}); "
                "use a sample of them as the reference"
            ) from None
        self.communities, self.clusters = np.empty((2, matrix.n), np.int64)
        arguments = matrix, ctypes.c_int64(count or 0), pointer(self._bytes), size
        labels = pointer(self.communities), pointer(self.clusters)
        call("pald_model", arguments + labels, threads, memory_limit, progress)

        self._metric, self._pca = metric, pca
        self._points: Any = None
        self._names: list[str] | None = None
        if metric != "precomputed":
            table: Any = d
            self._points = table.tocsr(copy=True) if is_sparse(d) else floats(d, "d").copy()
        if matrix.frame is not None:
            names = matrix.frame.index if self._points is None else matrix.frame.columns
            self._names = list(map(str, names))

    def __getstate__(self) -> dict[str, Any]:
        return {"format": _FORMAT, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(check_format(state, _FORMAT))

    def place(
        self,
        new: npt.ArrayLike,
        labels: npt.ArrayLike | None = None,
        *,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Progress | None = None,
    ) -> Placement:
        """Place each row of new alone.

        A row has coordinates if the model has a metric, and else the distances to its points.
        A vector is one row. If both are DataFrames, the columns are matched by name.
        labels has an integer from 0 for each of the reference's points, or -1 for none.
        """
        table, index = self._align(new)
        points, _points_alive = view_points(table, "new")
        reference = None
        if self._points is not None:
            metric = metric_name(self._metric)
            given, _reference_alive = view_points(self._points, "d", metric, self._pca)
            reference = ctypes.byref(given)

        m, n = points.n, len(self.communities)
        vectors = {name: np.empty(m) for name in ("depths", "thresholds", "outlier_scores")}
        vectors |= {name: np.empty(m, np.int64) for name in ("communities", "clusters")}
        ties, allocate = room_for_ties()
        found = _abi.Placements(ctypes.sizeof(_abi.Placements), allocate=allocate)
        for name, vector in vectors.items():
            setattr(found, name, vector.ctypes.data)
        votes = None
        if labels is not None:
            numbers = _numbers(labels, n)
            votes = np.empty((m, numbers.max() + 1))
            found.labels, found.votes = numbers.ctypes.data, votes.ctypes.data
            found.label_count = votes.shape[1]
        model = pointer(self._bytes), ctypes.c_size_t(self._bytes.size), reference
        arguments = *model, ctypes.byref(points), ctypes.byref(found)
        call("pald_place", arguments, threads, memory_limit, progress)

        if index is not None:
            series = sys.modules["pandas"].Series
            vectors = {name: series(vector, index, name=name) for name, vector in vectors.items()}
        pairs = ties[0]["cohesion"], (ties[0]["a"], ties[0]["b"])
        return Placement(**vectors, ties=csr_matrix(pairs, shape=(m, n)), votes=votes)

    def _align(self, new: Any) -> tuple[Any, Any]:
        """Return a table with the reference's columns, and the index of its rows or None."""
        if is_instance(new, "pandas", "Series"):
            new = new.to_frame().T
        index = None
        if is_instance(new, "pandas", "DataFrame"):
            index = new.index
            if self._names is not None:
                new = new.iloc[:, _match(list(map(str, new.columns)), self._names)]
        if not is_sparse(new):
            new = np.atleast_2d(floats(new, "new"))
        elif self._points is None:
            raise TypeError("new is sparse; pass every distance to the reference's points")
        wanted = len(self.communities) if self._points is None else self._points.shape[1]
        if new.shape[1:] != (wanted,):
            what = "distances" if self._points is None else "coordinates"
            raise ValueError(f"new has shape {new.shape}; pass a row of {wanted} {what} a point")
        return new, index


def _match(columns: list[str], names: list[str]) -> list[int]:
    if columns == names:
        return list(range(len(names)))
    places = {name: j for j, name in enumerate(columns)}
    missing, unknown = sorted(set(names) - set(columns)), sorted(set(columns) - set(names))
    faults = [
        f"{text} {found[:5]}"
        for text, found in (("lacks the columns", missing), ("has the unknown columns", unknown))
        if found
    ]
    if faults or len(places) != len(columns) or len(places) != len(names):
        raise ValueError(
            f"new {' and '.join(faults) or 'cannot be matched by names that recur'}; "
            "give it one column for each of the reference's, or pass an array in their order"
        )
    return [places[name] for name in names]


def _numbers(labels: npt.ArrayLike, n: int) -> npt.NDArray[np.int64]:
    numbers = np.asarray(labels)
    if numbers.shape != (n,) or numbers.dtype.kind not in "iu":
        raise ValueError(
            f"labels is {numbers.dtype} of shape {numbers.shape}; pass {n} integers, "
            "or use PaLDClassifier for other labels"
        )
    if numbers.min() < -1 or numbers.max() < 0:
        raise ValueError("labels has none from 0 up, or one below -1; number them from 0")
    return np.ascontiguousarray(numbers, np.int64)
