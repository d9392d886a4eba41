"""Points in place of distances: dense, sparse and reduced."""

import re
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from sklearn.decomposition import PCA

import fastpald

COUNTS = np.random.default_rng(0).poisson(0.8, (80, 12)).astype(float)


def assert_same(got: fastpald.Network, want: fastpald.Network) -> None:
    assert got.threshold == pytest.approx(want.threshold, rel=1e-12)
    assert_array_equal(got.ties.nonzero(), want.ties.nonzero())


def untidy(x: np.ndarray) -> sparse.csr_array:
    """Give each entry as two halves, with falling columns."""
    rows = sparse.csr_array(x[:, ::-1])
    columns = x.shape[1] - 1 - rows.indices
    return sparse.csr_array((rows.data.repeat(2) / 2, columns.repeat(2), 2 * rows.indptr), x.shape)


FORMS = {
    "rows": lambda x: x,
    "columns": np.asfortranarray,
    "float32": lambda x: x.astype(np.float32),
    "slice": lambda x: np.pad(x, 2)[2:-2, 2:-2],
    "list": lambda x: x.astype(int).tolist(),
    "frame": pd.DataFrame,
    "csr": sparse.csr_array,
    "csc of float32": lambda x: sparse.csc_array(x, dtype=np.float32),
    "coo of integers": lambda x: sparse.coo_array(x.astype(np.int8)),
    "untidy": untidy,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("metric", ["euclidean", "cosine", "jaccard"])
def test_forms_agree(form: str, metric: str) -> None:
    want = fastpald.network(fastpald.distances(COUNTS, metric))
    assert_same(fastpald.network(FORMS[form](COUNTS), metric=metric), want)


@pytest.mark.parametrize("form", ["rows", "csr"])
def test_every_function_takes_points(form: str) -> None:
    points, d = FORMS[form](COUNTS), fastpald.distances(COUNTS, "manhattan")
    assert_array_equal(fastpald.distances(points, "manhattan"), d)
    assert_allclose(fastpald.cohesion(points, metric="manhattan"), fastpald.cohesion(d), 1e-12)
    assert_allclose(fastpald.depths(points, metric="manhattan"), fastpald.depths(d), 1e-12)


@pytest.mark.parametrize("form", ["rows", "csr"])
def test_scale(form: str) -> None:
    points = np.random.default_rng(4).random((50, 3)) * [1, 10, 1000]
    scaled, given = (points - points.mean(0)) / points.std(0), FORMS[form](points)
    want = fastpald.network(scaled, metric="euclidean")
    assert_same(fastpald.network(given, metric="euclidean", scale=True), want)
    placed = fastpald.Model(given, metric="euclidean", scale=True).place(points[:3] * 1.01)
    new = (points[:3] * 1.01 - points.mean(0)) / points.std(0)
    assert_allclose(placed.depths, fastpald.Model(scaled, metric="euclidean").place(new).depths)


def test_haversine() -> None:
    places = [[0, 0], [0, 90], [90, 0]]
    assert_allclose(fastpald.distances(places, "haversine"), 6371.0088 * np.pi / 2)
    with pytest.warns(fastpald.InputWarning, match="degrees"):
        fastpald.PaLD("haversine").fit(np.radians(places))


@pytest.mark.parametrize("form", ["rows", "csr"])
def test_an_exact_run_needs_no_room_for_the_distances(form: str) -> None:
    points = FORMS[form](np.random.default_rng(3).random((1500, 2)))
    with pytest.raises(MemoryError, match="needs") as refusal:
        fastpald.network(points, metric="euclidean", threads=1, memory_limit=1)
    least = int(re.findall(r"needs (\d+)", str(refusal.value))[0])
    lean = fastpald.network(points, metric="euclidean", threads=1, memory_limit=least)
    assert_same(lean, fastpald.network(points, metric="euclidean"))


def test_a_sparse_table_is_left_alone() -> None:
    table = untidy(COUNTS)
    fastpald.clusters(table, metric="euclidean")
    assert_array_equal(table.indices, untidy(COUNTS).indices)


def test_a_sparse_table_is_not_made_dense() -> None:
    rows = sparse.csr_array(COUNTS)
    wide = sparse.csr_array((rows.data, rows.indices * 2**24, rows.indptr), (80, 2**28))
    want = fastpald.communities(COUNTS, metric="cosine")
    assert_array_equal(fastpald.communities(wide, metric="cosine"), want)
    assert_array_equal(fastpald.PaLD("cosine").fit_predict(wide), want)


@pytest.mark.parametrize("form", ["rows", "columns", "float32", "frame"])
def test_no_copy(form: str) -> None:
    points = FORMS[form](np.random.default_rng(1).random((40, 5000)))
    tracemalloc.start()
    fastpald.network(points, metric="euclidean")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 40 * 5000 * 2


def test_a_data_frame_names_the_results() -> None:
    frame = pd.DataFrame({"x": [0, 1, 10, 11], "y": 0.5}, list("abcd"))
    found = fastpald.communities(frame, metric="euclidean")
    assert found.to_dict() == {"a": 0, "b": 0, "c": 1, "d": 1}


@pytest.mark.parametrize("form", ["rows", "columns", "csr"])
def test_pca(form: str) -> None:
    random = np.random.default_rng(2)
    wide = 10 * random.normal(size=(80, 2)) @ random.normal(size=(2, 30)) + random.random((80, 30))
    want = fastpald.network(PCA(2).fit_transform(wide), metric="euclidean")
    assert_same(fastpald.network(FORMS[form](wide), metric="euclidean", pca=2), want)
    assert fastpald.PaLD(pca=2).fit(FORMS[form](wide)).threshold_ == pytest.approx(want.threshold)


@pytest.mark.parametrize(
    ("points", "keywords", "error", "message"),
    [
        (COUNTS, {}, ValueError, "give a metric"),
        (sparse.csr_array(COUNTS), {}, TypeError, "with a metric"),
        (COUNTS, {"pca": 2}, ValueError, "only for points"),
        (COUNTS, {"scale": True}, ValueError, "scale is only for points"),
        (COUNTS, {"metric": "near"}, ValueError, "choose from"),
        (COUNTS, {"metric": max}, TypeError, "pass a name"),
        (COUNTS, {"metric": "cosine", "pca": 13}, ValueError, "from 1 to 12"),
        (COUNTS, {"metric": "cosine", "pca": True}, ValueError, "pca is True"),
        (COUNTS[0], {"metric": "cosine"}, ValueError, "a row for each point"),
        (COUNTS[:1], {"metric": "cosine"}, ValueError, "at least 2"),
        (sparse.csr_array((3, 4)), {"metric": "cosine"}, ValueError, "point 0 is all zeros"),
        (sparse.csr_array([[1j], [2]]), {"metric": "cosine"}, TypeError, "real numbers"),
        (sparse.csr_array([[0, 1], [0, np.nan]]), {"metric": "cosine"}, ValueError, "1 of point 1"),
    ],
)
def test_refusals(points: np.ndarray, keywords: dict, error: type, message: str) -> None:
    with pytest.raises(error, match=message):
        fastpald.network(points, **keywords)


def test_other_metrics_take_only_dense_points() -> None:
    with pytest.raises(TypeError, match="use one of euclidean"):
        fastpald.PaLD("canberra").fit(sparse.csr_array(COUNTS))
    with pytest.raises(ValueError, match="pca does not go with"):
        fastpald.PaLD("canberra", pca=2).fit(COUNTS)
