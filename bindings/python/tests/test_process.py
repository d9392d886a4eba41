"""Threads, Ctrl-C, and what else the process has."""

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


def test_a_graph_needs_no_pandas(run):
    script = """
import sys
sys.modules["pandas"] = None
import fastpald, networkx
print(repr(fastpald.depths(networkx.path_graph("ab"))))
"""
    assert run(script) == "array([0.5, 0.5])\n"


def test_the_limit_on_open_files_stays(run):
    script = """
import os, resource, fastpald
resource.setrlimit(resource.RLIMIT_NOFILE, (200, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
for _ in "parent", "child":
    fastpald.depths([1.0])
    print(resource.getrlimit(resource.RLIMIT_NOFILE)[0], flush=True)
    if os.fork():
        os._exit(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert run(script) == "200\n200\n"


@pytest.mark.parametrize(
    ("change", "kind"),
    [("del sparse.csr_matrix", "csr_array"), ("sparse.csr_matrix = Deprecated", "Deprecated")],
)
def test_without_csr_matrix(run, change, kind):
    script = f"""
from scipy import sparse
import sklearn.base
class Deprecated(getattr(sparse, "csr_matrix", sparse.csr_array)):
    def __init__(self, *arguments, **keywords):
        raise DeprecationWarning
{change}
import fastpald
X = sparse.csr_array(fastpald.datasets.clouds()[0])
fit = fastpald.PaLD().fit(X)
placed = fastpald.Model(X, metric="euclidean").place(X[[0]])
print(type(fit.strong_ties_).__name__, type(placed.ties).__name__, fit.predict(X[[0, 40]]))
"""
    assert run(script) == f"{kind} {kind} [0 1]\n"


def test_is_typed():
    assert resources.files("fastpald").joinpath("py.typed").is_file()
