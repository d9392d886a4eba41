"""New points beside a reference."""

import ctypes
import sys
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import numpy.typing as npt
from scipy.sparse import csr_array

from . import _abi, _display
from ._arrays import floats, is_instance, is_sparse, pointer
from ._call import FileName, Progress, Settings, call, room
from ._clusters import check_count
from ._input import distances_of
from ._notes import note
from ._points import Measure, view_points
from ._sparse import as_result

_FORMAT = 2


def check_format(state: dict[str, Any], newest: int) -> dict[str, Any]:
    """Return the fields of a pickle, unless it is from a later version."""
    if state["format"] > newest:
        raise ValueError(
            f"the pickle has format {state['format']}, and this version of fastpald reads "
            f"format {newest}; upgrade fastpald, or fit again"
        )
    return {name: value for name, value in state.items() if name != "format"}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Placement(_display.Shown):
    """Where new points belong. Its vectors are arrays, or Series if they were a DataFrame.

    The depths, thresholds and ties are those of a full run on the reference and that one point.
    The rest follows rules of fastpald's own.
    """

    depths: Any
    thresholds: Any
    ties: Any
    """A sparse row for each new point: the mutual cohesion of its strong ties to the reference."""
    communities: Any
    """The community with which a point's ties have the most cohesion, or -1 if it has none."""
    clusters: Any
    """Likewise its cluster."""
    outlier_scores: Any
    """From 0 to 1, and over 0.5 for just the points without strong ties."""
    votes: npt.NDArray[np.float64] | None = None
    """If labels were given, a row for each new point with each label's share of the vote."""

    def _summary(self) -> str:
        outliers = _display.count((self.communities < 0).sum(), "outlier")
        return _display.summary(_display.count(len(self.depths), "new point"), outliers)

    def _table(self) -> str:
        columns = {
            "point": _display.names(self.depths),
            "depth": np.round(self.depths, 4),
            "ties": np.diff(self.ties.indptr),
            "community": self.communities,
            "cluster": self.clusters,
            "outlier score": np.round(self.outlier_scores, 3),
        }
        rows = islice(zip(*columns.values(), strict=True), _display.MOST_ROWS)
        return _display.table(list(columns), rows, len(self.depths))


class Model(_display.Shown):
    """A reference, beside which new points are placed in O(n^2) time each.

    d, count and the keywords are those of `clusters`, but distances must be symmetric.
    A model keeps its own copy of them, in 5 n^2 bytes. It can be pickled, and used by many threads.

    Attributes
    ----------
    communities, clusters : ndarray of shape (n,)
        Those of the reference's points.
    """

    _scale = False  # for format 1

    def __init__(
        self,
        d: Any,
        count: int | None = None,
        *,
        metric: str = "precomputed",
        pca: int | None = None,
        scale: bool = False,
        checkpoint: FileName | None = None,
        threads: int | None = None,
        memory_limit: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        source, size = distances_of(d, metric, pca, scale), ctypes.c_size_t()
        check_count(count, source.n)
        call("pald_model_size", (source, ctypes.byref(size)), Settings())
        try:
            self._bytes = np.empty(size.value, np.uint8)
        except MemoryError as error:
            raise MemoryError(
                f"not enough memory for the model of {source.n} points ({error}); "
                "use a sample of them as the reference"
            ) from None
        self.communities, self.clusters = np.empty((2, source.n), np.int64)
        arguments = ctypes.c_int64(count or 0), pointer(self._bytes), size
        labels = pointer(self.communities), pointer(self.clusters)
        settings = Settings(threads, memory_limit, progress, checkpoint)
        source.compute("pald_model", arguments + labels, settings)

        self._metric, self._pca, self._scale = metric, pca, scale
        self._points: Any = None
        self._names: list[str] | None = None
        if metric != "precomputed":
            self._points = csr_array(d, copy=True) if is_sparse(d) else floats(d, "d").copy()
        if source.names is not None:
            self._names = list(map(str, source.names if self._points is None else source.columns))

    def _summary(self) -> str:
        return _display.summary(
            _display.count(len(self.communities), "point"),
            _display.count(self.communities.max() + 1, "community", "communities"),
            _display.count(self.clusters.max() + 1, "cluster"),
            f"metric {self._metric}",
        )

    def _table(self) -> str:
        names = self._names if self._points is None else None
        return _display.groups_table(self.communities, "community", names)

    def __getstate__(self) -> dict[str, Any]:
        return {"format": _FORMAT, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(check_format(state, _FORMAT))

    def place(
        self,
        new: Any,
        labels: npt.ArrayLike | None = None,
        *,
        threads: int | None = None,
        memory_limit: float | None = None,
        progress: Progress | None = None,
    ) -> Placement:
        """Place each row of new alone.

        A row has coordinates if the model has a metric, and else the distances to its points.
        A vector is one row. If both are DataFrames, the columns are matched by name.
        labels has an integer from 0 for each of the reference's points, or -1 for none.
        """
        table, index = self._align(new)
        points, _points_alive = view_points(table, "new", None)
        reference = None
        if self._points is not None:
            measure = Measure(self._metric, self._pca, self._scale)
            given, _reference_alive = view_points(self._points, "d", measure)
            reference = ctypes.byref(given)

        m, n = points.n, len(self.communities)
        vectors = {name: np.empty(m) for name in ("depths", "thresholds", "outlier_scores")}
        vectors |= {name: np.empty(m, np.int64) for name in ("communities", "clusters")}
        held, allocate = room()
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
        call("pald_place", arguments, Settings(threads, memory_limit, progress))

        if index is not None:
            series = sys.modules["pandas"].Series
            vectors = {name: series(vector, index, name=name) for name, vector in vectors.items()}
        ties = held[0].view(_abi.TIE)
        rows = csr_array((ties["cohesion"], (ties["a"], ties["b"])), shape=(m, n))
        return Placement(**vectors, ties=as_result(rows), votes=votes)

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
        return _clamped(new) if self._points is None else new, index


def _clamped(distances: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """Raise to 0 what rounding left below it, as pald_mend does in a square matrix."""
    if not distances.min(initial=0) < 0:
        return distances
    sample = distances[:256, :256]
    sample = sample[np.isfinite(sample) & (sample > 0)]
    slight = (distances < 0) & (distances >= -1e-6 * (np.median(sample) if sample.size else 0))
    if slight.any():
        note(f"{_display.count(slight.sum(), 'distance')} below 0 by rounding became 0")
    return np.where(slight, 0, distances)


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
