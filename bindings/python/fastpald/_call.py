"""Calls into libpald, so that they can be interrupted."""

import ctypes
import numbers
import queue
import threading
from collections.abc import Callable, Sequence
from typing import TypeAlias

from . import _abi
from ._approximation import EXACT, Sampling
from ._library import library

Progress: TypeAlias = Callable[[str, float], object]

_EXCEPTIONS = {
    _abi.BAD_ARGUMENT: ValueError,
    _abi.BAD_INPUT: ValueError,
    _abi.NO_MEMORY: MemoryError,
    _abi.UNREADABLE: OSError,
}

# libpald's messages name the fields of its structs.
_KEYWORDS = {
    "options.approximate": "approximate=True",
    "options.list_size": "list_size",
    "points.pca": "pca",
}


def _count(name: str, value: object, most: int) -> int:
    if value is None:
        return 0
    if not isinstance(value, numbers.Integral) or int(value) < 1:
        raise ValueError(f"{name} is {value!r}; use a positive integer, or None for the default")
    # ctypes would wrap a larger number around.
    return min(int(value), most)


def call(
    name: str,
    arguments: Sequence[object],
    threads: int | None,
    memory_limit: int | None,
    progress: Progress | None,
    sampling: Sampling = EXACT,
) -> None:
    """Call the function of that name. The arguments must keep their buffers alive.

    It runs on a thread of its own while this one waits. On the main thread, Ctrl-C would be raised
    inside a callback, where ctypes prints the exception and drops it.
    """
    events: queue.SimpleQueue[tuple[str, float] | int | Exception] = queue.SimpleQueue()
    stop = threading.Event()

    def report(_user: object, current_pass: bytes, done: float) -> bool:
        events.put((current_pass.decode(), done))
        return stop.is_set()

    error = _abi.Error()
    options = _abi.Options(
        size=ctypes.sizeof(_abi.Options),
        threads=_count("threads", threads, 2**31 - 1),
        memory_limit=_count("memory_limit", memory_limit, 2**63 - 1),
        progress=_abi.PROGRESS(report),
        **sampling._asdict(),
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
    if event != _abi.OK:
        message = error.message.decode()
        for field, keyword in _KEYWORDS.items():
            message = message.replace(field, keyword)
        raise _EXCEPTIONS.get(event, RuntimeError)(message)
