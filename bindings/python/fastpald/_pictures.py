"""The plots and the report page."""

import ctypes
import numbers
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from . import _abi
from ._approximation import is_integer, sampling_of, seed_of
from ._arrays import floats, is_instance
from ._call import FileName, Progress, Settings, path_of, room
from ._input import distances_of
from ._source import Source, names_of

_KINDS = "network", "distance", "heatmap", "words"
_INCHES, _PIXELS_AN_INCH = 7, 96
_MOST_NUMBERS = 60


@dataclass(frozen=True, repr=False, kw_only=True)
class Picture:
    """A plot or the report page, which a notebook shows."""

    data: bytes
    """The content of its file."""
    format: str
    """One of "svg", "png", "pdf" and "html"."""
    _inches: float = _INCHES

    def __repr__(self) -> str:
        return f"<Picture: {len(self.data):,} bytes of {self.format.upper()}; a path would save it>"

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        shown = {"width": round(self._inches * _PIXELS_AN_INCH)}
        return (self.data, shown) if self.format == "png" else None

    def _repr_html_(self) -> str | None:
        if self.format != "html":
            return None
        # A frame keeps the page's styles and scripts apart from the notebook's.
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 800px; border: 0"'
        return f'<iframe {frame} srcdoc="{escape(self.data.decode())}"></iframe>'


def plot(
    d: Any,
    path: FileName | None = None,
    *,
    kind: str = "network",
    format: str | None = None,
    title: str | None = None,
    names: Any = None,
    groups: Any = None,
    color: str = "auto",
    layout: Any = "auto",
    weak_ties: bool | None = None,
    max_ties: int | None = None,
    mutual: bool = False,
    points: Any = None,
    width: float = _INCHES,
    dpi: int = 200,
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
) -> Picture | None:
    """Draw d to a file, which appears only once it is whole, or without a path return the plot.

    d and the keywords from metric on are those of `network`. The seed also chooses a force layout.

    Parameters
    ----------
    kind : {"network", "distance", "heatmap", "words"}
        The strong ties; cohesion against distance; the cohesion matrix; or the strong neighbours
        of ``points``, given by name or else by number, beside their nearest points.
    format : {"svg", "png", "pdf"}
        By default that of the path's extension, or else SVG.
    names : bool or one for each point
        True draws those of d, or else numbers from 0, and False draws none. By default, numbers
        are drawn for up to 60 points.
    groups : one for each point
        Your own labels, which then set the colours. None and NaN are grey.
    color : {"auto", "community", "cluster"}
        What to colour and arrange by. Auto takes clusters if one community holds most of a large
        input.
    layout : {"auto", "force"}, or two coordinates for each point
        Auto puts points that have two coordinates at those.
    weak_ties : bool
        Whether a network has them too. By default, it does for up to 300 points.
    max_ties : int
        The most strong ties to draw. By default all up to 12,000, and else three a point.
    mutual : bool
        Whether "distance" shows each pair once, at the smaller of its two cohesions.
    width, dpi
        Inches, from 3 to 40, and the dots of a PNG in each.

    What is given for each point is a sequence in their order or, by name, a dict or a Series.
    """
    if kind not in _KINDS:
        raise ValueError(f"kind is {kind!r}; use one of {', '.join(_KINDS)}, or fastpald.report")
    if (kind == "words") != (points is not None):
        raise ValueError('points and kind="words" go together; pass both, or neither')
    if not isinstance(width, numbers.Real) or not 3 <= float(width) <= 40:
        raise ValueError(f"width is {width!r}; use 3 to 40 inches")
    if not is_integer(dpi, 30, 1200):
        raise ValueError(f"dpi is {dpi!r}; use an integer from 30 to 1200")
    if max_ties is not None and not is_integer(max_ties, 1, 2**62):
        raise ValueError(f"max_ties is {max_ties!r}; use a positive integer, or None")
    settings = Settings(threads, memory_limit, progress, checkpoint)
    drawing = _Drawing(distances_of(d, metric, pca, scale), kind, title, names, groups, color)
    drawing.arrange(layout, weak_ties, pca is not None)
    picture = drawing.picture
    picture.format, picture.width, picture.dpi = _text(format), width, dpi
    picture.max_ties, picture.mutual = max_ties or 0, bool(mutual)
    if points is not None:
        places = drawing.source.places(points, "points")
        picture.points, picture.point_count = places.ctypes.data, len(places)
    data = drawing.draw(path, _sampled(settings, approximate, list_size, seed))
    return None if data is None else Picture(data=data, format=format or "svg", _inches=width)


def report(
    d: Any,
    path: FileName | None = None,
    *,
    title: str | None = None,
    names: Any = None,
    groups: Any = None,
    color: str = "auto",
    layout: Any = "auto",
    weak_ties: bool | None = None,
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
) -> Picture | None:
    """Write a web page in which to explore d, or without a path return it. It works offline.

    The keywords are those of `plot`.
    """
    settings = Settings(threads, memory_limit, progress, checkpoint)
    drawing = _Drawing(distances_of(d, metric, pca, scale), "report", title, names, groups, color)
    drawing.arrange(layout, weak_ties, pca is not None)
    data = drawing.draw(path, _sampled(settings, approximate, list_size, seed))
    return None if data is None else Picture(data=data, format="html")


def _sampled(
    settings: Settings, approximate: bool, list_size: int | None, seed: int | None
) -> Settings:
    """Add the sampling, whose seed serves an exact picture too."""
    sampling = sampling_of(approximate, list_size, None)._replace(seed=seed_of(seed))
    return settings._replace(sampling=sampling)


class _Drawing:
    """A pald_picture, with what a plot and the report share."""

    def __init__(
        self, source: Source, kind: str, title: str | None, names: Any, groups: Any, color: str
    ) -> None:
        if not isinstance(color, str):
            raise TypeError("color is auto, community or cluster; pass your own labels as groups")
        self.source = source
        self.picture = picture = _abi.Picture(ctypes.sizeof(_abi.Picture), kind.encode())
        picture.title, picture.color = _text(title), _text(color)
        is_numbered = source.names is None or is_instance(source.names, "pandas", "RangeIndex")
        is_crowded = is_numbered and source.n > _MOST_NUMBERS
        picture.no_labels = is_crowded if names is None else names is False
        if isinstance(names, bool) or names is None:
            # libpald would number the points from 1.
            picture.names = _texts(source.keys)
        else:
            picture.names = _texts(source.in_order(names, "names"))
        if groups is not None:
            picture.groups = _texts(source.in_order(groups, "groups"))

    def arrange(self, layout: Any, weak_ties: bool | None, is_reduced: bool) -> None:
        picture = self.picture
        if weak_ties not in (None, True, False):
            raise ValueError(f"weak_ties is {weak_ties!r}; use True, False or None")
        picture.weak_ties = {None: None, True: b"show", False: b"hide"}[weak_ties]
        if isinstance(layout, str):
            picture.layout = _text(layout)
            axes = ("PC1", "PC2") if is_reduced else self.source.columns
        else:
            self._coordinates = _coordinates(self.source.in_order(layout, "layout"))
            picture.coordinates = self._coordinates.ctypes.data
            _, axes = names_of(layout)
        if axes is not None and len(axes) == 2:
            picture.x_axis, picture.y_axis = map(_text, axes)

    def draw(self, path: FileName | None, settings: Settings) -> bytes | None:
        held, self.picture.allocate = room()
        self.picture.path = path_of(path, "path")
        self.source.compute("pald_draw", (ctypes.byref(self.picture),), settings)
        return bytes(held[0]) if path is None else None


def _coordinates(rows: list[Any]) -> Any:
    for i, row in enumerate(rows):
        if np.shape(row) != (2,):
            raise ValueError(f"layout has {row!r} for point {i}; pass two coordinates for each")
    return np.ascontiguousarray(floats(rows, "layout"), np.float64)


def _text(value: object) -> bytes | None:
    is_missing = value is None or (isinstance(value, numbers.Real) and value != value)
    if is_missing or type(value).__name__ in ("NAType", "NaTType"):  # those of pandas
        return None
    return str(value).replace("\0", " ").encode(errors="replace")


def _texts(values: Any) -> Any:
    texts = [_text(value) for value in values]
    return (ctypes.c_char_p * len(texts))(*texts)
