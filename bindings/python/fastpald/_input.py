"""Tells distances, points and graphs apart."""

from typing import Any

from ._arrays import is_instance
from ._display import Shown
from ._graph import as_graph, is_graph, paths_in
from ._pairs import Pairs, is_scikit_bios
from ._points import Measure, between_rows
from ._source import Source


def has_own_distances(d: object) -> bool:
    """Return whether the type of d says that it is no table of points."""
    return is_graph(d) or is_scikit_bios(d)


def refuse_containers(d: object, name: str) -> None:
    if is_instance(d, "anndata", "AnnData"):
        raise TypeError(f'{name} is an AnnData; pass its X or its obsm["X_pca"], with a metric')
    if isinstance(d, Shown):
        kind = type(d).__name__
        raise TypeError(f"{name} is a {kind}; pass the distances, points or graph behind it")


def distances_of(d: Any, metric: str, pca: int | None, scale: bool) -> Source:
    """Return d itself, the shortest paths in it or, with a metric, the distances of its rows."""
    refuse_containers(d, "d")
    if metric != "precomputed":
        if has_own_distances(d):
            raise ValueError(f"d is a {type(d).__name__}, not points; leave out metric={metric!r}")
        return between_rows(d, Measure(metric, pca, scale))
    if pca is not None or scale:
        keyword = "scale" if pca is None else "pca"
        raise ValueError(f"{keyword} is only for points; pass those with a metric, or leave it out")
    return paths_in(as_graph(d)) if is_graph(d) else Pairs(d, "d")
