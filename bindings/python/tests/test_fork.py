"""Children that are forked after the parent has computed."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import joblib
import numpy as np
import pytest

import fastpald

# Python warns of every fork beside threads.
pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")

FORK = multiprocessing.get_context("fork")
POINTS = np.random.default_rng(0).random((300, 3))


def everything(seed):
    points = POINTS[np.random.default_rng(seed).integers(0, 300, 300)]
    d, seen = fastpald.distances(points), []
    c = fastpald.cohesion(d, progress=lambda _, done: seen.append(done))
    results = [
        seen[-1],
        c,
        fastpald.depths(d),
        fastpald.analyze(c).ties.data,
        fastpald.clusters(points, metric="cosine", approximate=True, list_size=16).strengths,
        fastpald.Model(points, metric="euclidean").place(POINTS[:5]).depths,
        fastpald.depths(fastpald.Graph(points[:20] @ points[:20].T > 0.5)),
        fastpald.plot(points[:20], metric="euclidean").data,
    ]
    return [np.asarray(result).tobytes() for result in results]


def by_pool(function, inputs):
    with FORK.Pool(2) as pool:
        return pool.map(function, inputs)


def by_futures(function, inputs):
    with ProcessPoolExecutor(2, FORK) as pool:
        return list(pool.map(function, inputs))


def by_joblib(function, inputs):
    return joblib.Parallel(2, backend=FORK)(map(joblib.delayed(function), inputs))


@pytest.mark.parametrize("apply", [by_pool, by_futures, by_joblib])
def test_a_bootstrap_gives_the_parents_bits(apply):
    want = [everything(seed) for seed in range(3)]
    assert apply(everything, range(3)) == want
    with pytest.raises(ValueError, match="NaN"):
        apply(fastpald.depths, [[np.nan]] * 2)


def mended(error):
    with pytest.warns(fastpald.InputWarning, match="diagonal"):
        return fastpald.depths([[error, 1], [1, 0]]).tolist()


def test_a_child_warns():
    assert by_pool(mended, [1e-16]) == [mended(1e-16)]


def test_descendants_work_and_leave_nothing(run, tmp_path):
    script = """
import os, tempfile, fastpald
tempfile.tempdir = "."
for generation in range(6):
    print(fastpald.depths([1.0]).sum(), flush=True)
    if generation == 3:
        vars(os).pop("memfd_create", None)
    if os.fork():
        os._exit(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert run(script) == "1.0\n" * 6
    assert os.listdir(tmp_path) == []


def test_a_fork_during_a_call():
    want = everything(0)
    found = []

    def fork_once(_name, _done):
        if not found:
            found.extend(by_pool(everything, [0]))

    fastpald.depths(fastpald.distances(np.tile(POINTS, (4, 1))), progress=fork_once)
    assert found == [want]


def test_no_place_for_a_copy(run):
    script = """
import os, tempfile, fastpald
fastpald.depths([1.0])
vars(os).pop("memfd_create", None)
tempfile.tempdir = "absent"
if os.fork():
    os._exit(os.waitstatus_to_exitcode(os.wait()[1]))
try:
    fastpald.depths([1.0])
except RuntimeError as error:
    print(error)
"""
    assert "set TMPDIR" in run(script)
