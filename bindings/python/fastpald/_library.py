"""Loads libpald, once in each process.

A forked child inherits its parent's libpald without the threads that it runs on, and a file that
is loaded cannot be loaded again. So the child loads a private copy, which starts threads of its
own. The inherited one is never entered again.
"""

import ctypes
import os
import shutil
import sys
import tempfile
import threading
from pathlib import Path

from . import _abi

_PATH = Path(__file__).with_name("libfastpald.so")

_loaded: ctypes.CDLL | None = None
_loading = threading.Lock()


def library() -> ctypes.CDLL:
    """Return a libpald that works in this process."""
    global _loaded
    with _loading:
        if _loaded is None:
            installed = ctypes.CDLL(str(_PATH))
            is_inherited = installed.pald_depths_f64(None, None, None, None) == _abi.FORKED
            _loaded = _load_copy() if is_inherited else installed
        return _loaded


def _forget() -> None:
    global _loaded, _loading
    # Another thread may have held the lock at the fork.
    _loaded, _loading = None, threading.Lock()


os.register_at_fork(after_in_child=_forget)


def _load_copy() -> ctypes.CDLL:
    faults = []
    for load in _load_from_memory, _load_from_folder:
        try:
            return load()
        except OSError as error:
            faults.append(str(error))
    raise RuntimeError(
        f"this process was forked after fastpald's first computation, and cannot load a copy of "
        f"{_PATH} ({'; '.join(faults)}); set TMPDIR to a folder from which programs may run, "
        "or use multiprocessing's 'spawn' or 'forkserver' start method"
    )


def _load_from_memory() -> ctypes.CDLL:
    """Needs no folder that is writable and lets programs run."""
    if sys.platform != "linux" or not hasattr(os, "memfd_create"):
        raise OSError("the system has no memfd_create")
    with open(os.memfd_create(_PATH.name), "wb") as copy, _PATH.open("rb") as original:
        shutil.copyfileobj(original, copy)
        copy.flush()
        # The loader knows a library by its path, which the pid sets apart from an ancestor's.
        return ctypes.CDLL(f"/proc/{os.readlink('/proc/self')}/fd/{copy.fileno()}")


def _load_from_folder() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory(prefix="fastpald-") as folder:
        return ctypes.CDLL(shutil.copy(_PATH, folder))
