"""Threads, Ctrl-C and optional packages."""

import threading
from concurrent.futures import ThreadPoolExecutor
from importlib import resources

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import fastpald


def random_distances(n):
    return np.random.default_rng(0).random(n * (n - 1) // 2)


def test_progress_comes_on_the_calling_thread():
    seen = []
    fastpald.depths(
        random_distances(200), progress=lambda _, done: seen.append((threading.get_ident(), done))
    )
    assert seen == sorted(seen)
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    assert seen[-1][1] == 1


def test_an_exception_in_progress_cancels():
    with pytest.raises(ZeroDivisionError):
        fastpald.cohesion(random_distances(2000), progress=lambda *_: 1 / 0)
    assert "fastpald" not in [thread.name for thread in threading.enumerate()]


def test_many_threads():
    d = random_distances(200)
    with ThreadPoolExecutor(4) as pool:
        for c in pool.map(fastpald.cohesion, [d] * 8):
            assert_array_equal(c, fastpald.cohesion(d))


@pytest.mark.parametrize("fork", [False, True])
def test_ctrl_c(run, fork):
    # The timer's thread can send the signal only if the GIL is free. The call would take minutes.
    script = f"""
import os, signal, threading, time
os.environ["PALD_ISA"] = "go"
import numpy as np, fastpald
signal.signal(signal.SIGINT, signal.default_int_handler)
d = np.random.default_rng(0).random(6000 * 5999 // 2)
if {fork} and fastpald.depths([1.0]).any() and os.fork():
    os._exit(os.waitstatus_to_exitcode(os.wait()[1]))
for _ in range(2):
    start = time.monotonic()
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        fastpald.depths(d, threads=1)
    except KeyboardInterrupt:
        print("stopped", time.monotonic() - start < 3, fastpald.depths([1.0]).sum())
"""
    assert run(script) == "stopped True 1.0\n" * 2


def test_optional_packages_stay_optional(run):
    script = """
import sys
sys.modules["sklearn"] = sys.modules["pandas"] = None
from fastpald import *
print(communities([1.0]))
try:
    from fastpald import PaLD
except ImportError as error:
    print(error)
"""
    assert run(script).startswith("[0 1]\nfastpald.PaLD needs scikit-learn")


def test_is_typed():
    assert resources.files("fastpald").joinpath("py.typed").is_file()
