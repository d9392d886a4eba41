"""Clusters."""

import ctypes
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _abi, _display
from ._approximation import Approximation, approximation_of, sampling_of
from ._call import FileName, Progress, Settings
from ._input import distances_of


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Clustering(_display.Shown):
    """Groups that a few bridges would join into one community.

    Its vectors are arrays, or Series if the points have names.
    """

    labels: Any
    """Each point's cluster, numbered from 0 by first appearance."""
    strengths: Any
    """How firmly each point belongs: 1 in the core, about 0.5 on a border, 0 for an outlier."""
    clear: bool
    """Whether the data has clusters that are further apart than chance would leave them."""
    approximation: Approximation | None = None
    """How good an estimate the ties behind the clusters are, or None if they are exact."""

    def _summary(self) -> str:
        return _display.summary(
            _display.count(len(self.labels), "point"),
            _display.count(self.labels.max() + 1, "cluster"),
            None if self.clear else "no clear structure",
            self.approximation,
        )

    def _table(self) -> str:
        return _display.groups_table(self.labels, "cluster")


def check_count(count: object, n: int) -> None:
    if count is not None and not (isinstance(count, numbers.Integral) and 1 <= int(count) <= n):
        raise ValueError(
            f"{count!r} clusters were asked for; use an integer from 1 to {n}, "
            "the number of points, or None to let the data decide"
        )


def clusters(
    d: Any,
    count: int | None = None,
    *,
    metric: str = "precomputed",
    pca: int | None = None,
    scale: bool = False,
    approximate: bool = False,
    list_size: int | None = None,
    seed: int | None = None,
    checkpoint: FileName | None = None,
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Clustering:
    """Return the clusters of the distances d: as many as there are, or exactly count.

    They are made from mutual cohesion, but are no part of PaLD's definition, as `communities` are.
    The keywords are those of `network`.
    """
    sampling = sampling_of(approximate, list_size, seed)
    settings = Settings(threads, memory_limit, progress, checkpoint, sampling)
    source = distances_of(d, metric, pca, scale)
    check_count(count, source.n)
    labels, strengths = np.empty(source.n, np.int64), np.empty(source.n, np.float64)
    found = _abi.Clustering(
        size=ctypes.sizeof(_abi.Clustering),
        labels=labels.ctypes.data,
        strengths=strengths.ctypes.data,
    )
    source.compute("pald_clusters", (ctypes.c_int64(count or 0), ctypes.byref(found)), settings)
    return Clustering(
        labels=source.name_vector(labels, "cluster"),
        strengths=source.name_vector(strengths, "strength"),
        clear=bool(found.clear),
        approximation=approximation_of(found.approximation, sampling.seed),
    )
