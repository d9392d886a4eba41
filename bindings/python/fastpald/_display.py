"""How results show themselves: a line in a terminal, and a table in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np

from ._arrays import is_instance

MOST_ROWS = 10
_MOST_NAMES = 6


class Shown:
    """A result with a summary."""

    def _summary(self) -> str:
        raise NotImplementedError

    def _table(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._summary()}>"

    def _repr_html_(self) -> str:
        summary = f"<p><b>{type(self).__name__}</b>: {escape(self._summary())}</p>"
        return f"<div>{summary}{self._table()}</div>"


def count(number: Any, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def summary(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part is not None)


def names(vector: Any) -> Any:
    return vector.index if is_instance(vector, "pandas", "Series") else range(len(vector))


def table(heading: Sequence[str], rows: Iterable[Sequence[object]], total: int) -> str:
    """Return the first rows of so many as HTML."""

    def line(cells: Sequence[object], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    body = [line(row, "td") for row in rows]
    rest = f"<p>and {total - len(body):,} more</p>" if total > len(body) else ""
    head = line(heading, "th")
    return f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>{rest}"


def groups_table(labels: Any, kind: str, points: Any = None) -> str:
    """Return the largest groups, with the first points of each."""
    numbers, points = np.asarray(labels), points or names(labels)
    sizes = np.bincount(numbers)

    def row(group: int) -> tuple[object, ...]:
        members = [str(points[i]) for i in np.flatnonzero(numbers == group)[:_MOST_NAMES]]
        more = ", …" if sizes[group] > len(members) else ""
        return group, f"{sizes[group]:,}", ", ".join(members) + more

    largest = np.argsort(-sizes, kind="stable")[:MOST_ROWS]
    return table((kind, "size", "points"), map(row, largest), len(sizes))
