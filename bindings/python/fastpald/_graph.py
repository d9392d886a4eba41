"""Graphs, whose distances are their shortest paths."""

import ctypes
import numbers
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
from scipy.sparse import coo_array

from . import _abi
from ._arrays import floats, is_instance, is_sparse
from ._notes import note
from ._pairs import check_order
from ._source import Source, names_of


class _Edges(NamedTuple):
    n: int
    names: Any
    ends: Any
    """A pair of vertex numbers for each edge."""
    lengths: Any


class Graph:
    """An undirected graph, to pass in place of distances. Those are then its shortest paths.

    Parameters
    ----------
    graph
        A graph of networkx or igraph, or a square adjacency matrix, sparse or dense, in which 0
        means no edge. A matrix must be symmetric, or have only one triangle.
    lengths : str or bool, default=False
        False counts hops. Otherwise it is the attribute that has each edge's length or, for a
        matrix, True. A longer edge joins points that are further apart.
    """

    def __init__(self, graph: Any, lengths: str | bool | None = False) -> None:
        lengths = False if lengths is None else lengths
        edges = _of_object(graph, lengths) if _is_object(graph) else _of_matrix(graph, lengths)
        self._n, self._names = edges.n, edges.names
        self._ends = np.array(edges.ends, np.int64).reshape(-1, 2).T.copy()
        self._lengths = None if lengths is False else self._checked(edges.lengths, lengths)

    def _checked(self, lengths: Any, key: object) -> npt.NDArray[np.float64]:
        if not isinstance(lengths, np.ndarray):
            lengths = [x if isinstance(x, numbers.Real) else np.nan for x in lengths]
        values = np.array(lengths, np.float64)
        for bad in np.flatnonzero(~(values >= 0))[:1]:
            names = range(self._n) if self._names is None else self._names
            a, b = (names[end] for end in self._ends[:, bad])
            fault = "a negative length" if values[bad] < 0 else "no number for a length"
            raise ValueError(
                f"with lengths={key!r}, the edge between {a!r} and {b!r} has {fault}; "
                "give every edge a length of at least 0, or leave lengths out to count hops"
            )
        return values

    def __repr__(self) -> str:
        measure = "hops" if self._lengths is None else "lengths"
        return f"<Graph: {self._n:,} vertices, {self._ends.shape[1]:,} edges, by {measure}>"


def is_graph(value: object) -> bool:
    return isinstance(value, Graph) or _is_object(value)


def _is_object(value: object) -> bool:
    return is_instance(value, "networkx", "Graph") or is_instance(value, "igraph", "Graph")


def as_graph(given: Any) -> Graph:
    """Return a Graph itself, and count the hops in any other graph."""
    if isinstance(given, Graph):
        return given
    graph = Graph(given)
    if len({weight for weight in _values(given, "weight") if isinstance(weight, numbers.Real)}) > 1:
        note(
            "the distances are hop counts, and the graph's weights are not used; pass "
            'fastpald.Graph(g, lengths="weight") if they are lengths, or else fastpald.Graph(g)'
        )
    return graph


def paths_in(graph: Graph) -> Source:
    a, b = graph._ends
    edges = _abi.Graph(ctypes.sizeof(_abi.Graph), graph._n, len(a), a.ctypes.data, b.ctypes.data)
    if graph._lengths is not None:
        edges.lengths = graph._lengths.ctypes.data
    matrix = _abi.Matrix(ctypes.addressof(edges), graph._n, layout=_abi.GRAPH)
    return Source(matrix, (edges, graph), graph._names, None)


def _values(graph: Any, key: Hashable) -> Iterable[Any]:
    """Return an attribute of each edge, or None where that lacks it."""
    if is_instance(graph, "networkx", "Graph"):
        return [attributes.get(key) for _, _, attributes in graph.edges(data=True)]
    return list(graph.es[key]) if key in graph.edge_attributes() else [None] * graph.ecount()


def _of_object(graph: Any, lengths: str | bool) -> _Edges:
    is_networkx = is_instance(graph, "networkx", "Graph")
    if graph.is_directed():
        undirected = "to_undirected" if is_networkx else "as_undirected"
        raise ValueError(
            f"the graph is directed; pass g.{undirected}() to ignore that, "
            "or the matrix of its shortest paths, which may be asymmetric"
        )
    if lengths is True:
        raise ValueError('lengths is True; name an attribute of the edges, such as "weight"')
    values = None if lengths is False else _values(graph, lengths)
    if is_networkx:
        number = {vertex: i for i, vertex in enumerate(graph)}
        ends = [(number[a], number[b]) for a, b in graph.edges()]
        return _Edges(len(number), list(number), ends, values)
    names = graph.vs["name"] if "name" in graph.vertex_attributes() else None
    return _Edges(graph.vcount(), names, graph.get_edgelist(), values)


def _of_matrix(matrix: Any, lengths: str | bool) -> _Edges:
    if not isinstance(lengths, bool):
        raise ValueError(f"lengths is {lengths!r}; for an adjacency matrix, use True or False")
    table = matrix if is_sparse(matrix) else floats(matrix, "graph")
    if len(table.shape) != 2 or table.shape[0] != table.shape[1]:
        raise ValueError(
            f"graph has shape {table.shape}; pass a square adjacency matrix, "
            "or make a graph of a list of edges with networkx or igraph"
        )
    names, columns = names_of(matrix)
    if names is not None:
        check_order(names, columns, "graph")
    entries = coo_array(table, copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    values = floats(entries.data, "graph")
    for bad in np.flatnonzero(~(values > 0))[:1]:
        raise ValueError(
            f"entry [{entries.row[bad]}, {entries.col[bad]}] of graph is {values[bad]}; "
            "use a positive number for an edge, and 0 for none"
        )
    above, below = entries.row < entries.col, entries.row > entries.col
    if above.any() and below.any():
        _check_symmetry(entries if lengths else entries.astype(bool))
    kept = above if above.any() else below
    return _Edges(table.shape[0], names, np.c_[entries.row, entries.col][kept], values[kept])


def _check_symmetry(entries: Any) -> None:
    rows = entries.tocsr().astype(np.float64)
    # Lengths may differ by rounding.
    unlike = (abs(rows - rows.T) > 1e-5 * rows).nonzero()
    for i, j in zip(*unlike, strict=True):
        raise ValueError(
            f"entries [{i}, {j}] and [{j}, {i}] of graph differ, so it is directed; "
            "make it symmetric, as a.maximum(a.T) does for a sparse matrix a"
        )
