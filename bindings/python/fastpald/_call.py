"""Calls into libpald, so that they can be interrupted."""

import ctypes
import math
import numbers
import os
import queue
import re
import threading
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _abi
from ._approximation import EXACT, Sampling
from ._library import library

Progress: TypeAlias = Callable[[str, float], object]
FileName: TypeAlias = str | os.PathLike[str]

_EXCEPTIONS = {
    _abi.BAD_ARGUMENT: ValueError,
    _abi.BAD_INPUT: ValueError,
    _abi.NO_MEMORY: MemoryError,
    _abi.UNREADABLE: OSError,
    _abi.BAD_FILE: OSError,
}

# libpald's messages name the fields of its structs, which are our keywords.
_FIELD = re.compile(
    r"(?<![\w/])(?:options|points|picture)\.(list_size|checkpoint|pca|scale|layout)\b"
)


class Settings(NamedTuple):
    """The keywords that say how to compute."""

    threads: int | None = None
    memory_limit: float | None = None
    progress: Progress | None = None
    checkpoint: FileName | None = None
    sampling: Sampling = EXACT
    require_symmetry: bool = False


class Failure(NamedTuple):
    """What libpald refused."""

    status: int
    exception: Exception


def threads_of(value: object, name: str = "threads") -> int | None:
    """Return a number of threads, or None for the default. Negative ones count as joblib's do."""
    if value is None:
        return None
    if not isinstance(value, numbers.Integral) or value == 0:
        raise ValueError(
            f"{name} is {value!r}; use a positive integer, -2 for all cores but one and so on, "
            "or -1 or None for the default"
        )
    count = int(value)
    if count > 0:
        return min(count, 2**31 - 1)  # ctypes would wrap a larger number around
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return None if count == -1 else max(1, (cores or 1) + 1 + count)


def _bytes_of(limit: Any) -> int:
    if limit is None:
        return 0
    if not isinstance(limit, numbers.Real) or math.isnan(limit) or limit < 1:
        raise ValueError(f"memory_limit is {limit!r}; use a number of bytes, such as 4e9, or None")
    return int(min(float(limit), 2.0**62))


def path_of(path: FileName | None, name: str) -> bytes | None:
    if path is None:
        return None
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"{name} is {path!r}; pass a path, or None")
    encoded = os.fsencode(os.path.expanduser(path))
    if not encoded or b"\0" in encoded:
        raise ValueError(f"{name} is {path!r}; pass a path, or None")
    return encoded


def room() -> tuple[list[Any], Any]:
    """Return a list whose one array will hold bytes of a result, and the callback that makes it."""
    held = [np.empty(0, np.uint8)]

    def allocate(_user: object, size: int) -> int | None:
        try:
            held[0] = np.empty(size, np.uint8)
        except MemoryError:
            return None
        return held[0].ctypes.data

    return held, _abi.ALLOCATE(allocate)


def call(name: str, arguments: Sequence[object], settings: Settings) -> None:
    """Call the function of that name. The arguments must keep their buffers alive."""
    if (failure := attempt(name, arguments, settings)) is not None:
        raise failure.exception


def attempt(name: str, arguments: Sequence[object], settings: Settings) -> Failure | None:
    """As `call`, but return what libpald refuses.

    It runs on a thread of its own while this one waits. On the main thread, Ctrl-C would be raised
    inside a callback, where ctypes prints the exception and drops it.
    """
    progress = settings.progress
    if progress is not None and not callable(progress):
        raise TypeError(f"progress is {progress!r}; pass a function of a name and the share done")
    events: queue.SimpleQueue[tuple[str, float] | int | Exception] = queue.SimpleQueue()
    stop = threading.Event()

    def report(_user: object, current_pass: bytes, done: float) -> bool:
        events.put((current_pass.decode(), done))
        return stop.is_set()

    error = _abi.Error()
    options = _abi.Options(
        size=ctypes.sizeof(_abi.Options),
        threads=threads_of(settings.threads) or 0,
        memory_limit=_bytes_of(settings.memory_limit),
        require_symmetry=settings.require_symmetry,
        progress=_abi.PROGRESS(report),
        checkpoint=path_of(settings.checkpoint, "checkpoint"),
        **settings.sampling._asdict(),
    )

    def work() -> None:
        try:
            function = getattr(library(), name)
            events.put(function(*arguments, ctypes.byref(options), ctypes.byref(error)))
        except Exception as exception:
            events.put(exception)

    worker = threading.Thread(target=work, name="fastpald")
    try:
        worker.start()
        while isinstance(event := events.get(), tuple):
            if progress is not None:
                progress(*event)
    finally:
        stop.set()
        if worker.is_alive():
            worker.join()

    if isinstance(event, Exception):
        raise event
    if event == _abi.OK:
        return None
    message = error.message.decode().replace("options.approximate", "approximate=True")
    return Failure(event, _EXCEPTIONS.get(event, RuntimeError)(_FIELD.sub(r"\1", message)))
