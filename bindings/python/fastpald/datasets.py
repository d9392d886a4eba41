"""Small data to start from. Nothing is downloaded."""

from importlib import resources
from typing import Any

import numpy as np
import numpy.typing as npt

__all__ = ["clouds", "eurodist"]

# The size, centre and standard deviation of each.
_CLOUDS = (40, (0, 0), 0.1), (40, (1.2, 0), 0.1), (50, (5, 4), 0.6), (60, (14, -4), 2.0)


def clouds(seed: int = 0) -> tuple[npt.NDArray[np.float64], npt.NDArray[np.int64]]:
    """Return 190 made-up points in the plane, and which of four clouds each was drawn from.

    The clouds differ so much in density that no one cut-off in distance finds them all.
    """
    # Unlike Generator, RandomState gives the same numbers in every version of NumPy.
    random = np.random.RandomState(seed)
    points = [random.normal(centre, spread, (size, 2)) for size, centre, spread in _CLOUDS]
    labels = np.repeat(np.arange(len(points), dtype=np.int64), [len(cloud) for cloud in points])
    return np.concatenate(points).round(3), labels


def eurodist() -> Any:
    """Return the road distances in km between 21 European cities, in a DataFrame. It needs pandas.

    They are from *The Cambridge Encyclopaedia*, by way of R's package ``datasets``.
    """
    import pandas

    with resources.files(__package__).joinpath("eurodist.csv").open("rb") as file:
        return pandas.read_csv(file, index_col=0)
