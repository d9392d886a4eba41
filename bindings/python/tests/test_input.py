"""The forms that input comes in, good and bad."""

import itertools
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import fastpald

N = 300
POINTS = np.array([[0.0], [1], [10], [11], [1000]])
SMALL = squareform(pdist(POINTS))


def random_distances(symmetric):
    d = np.random.default_rng(1).integers(1, 50, (N, N)).astype(float)
    np.fill_diagonal(d, 0)
    return d + d.T if symmetric else d


IN_PLACE = {
    "rows": lambda d: d,
    "float32": lambda d: d.astype(np.float32),
    "columns": np.asfortranarray,
    "slice": lambda d: np.pad(d, 3)[3:-3, 3:-3],
    "slice of columns": lambda d: np.asfortranarray(np.pad(d, 3))[3:-3, 3:-3],
    "read-only": lambda d: np.frombuffer(d.tobytes()).reshape(d.shape),
    "frame": lambda d: pd.DataFrame(dict(enumerate(d.T))),
}
COPIED = {
    "list": lambda d: d.tolist(),
    "integers": lambda d: d.astype(np.uint8),
    "swapped": lambda d: d.astype(d.dtype.newbyteorder()),
    "reversed": lambda d: d[::-1, ::-1].copy()[::-1, ::-1],
    "every other": lambda d: d.repeat(2, 1)[:, ::2],
    "misaligned": lambda d: np.frombuffer(b" " + d.tobytes(), offset=1).reshape(d.shape),
}


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("form", [*IN_PLACE, *COPIED])
def test_forms_agree(form, symmetric):
    d = random_distances(symmetric)
    assert_allclose(fastpald.cohesion((IN_PLACE | COPIED)[form](d)), fastpald.cohesion(d), 1e-12)


@pytest.mark.parametrize("convert", [*IN_PLACE.values(), squareform])
def test_no_copy(convert):
    d = convert(random_distances(True))
    want = fastpald.depths(random_distances(True))
    tracemalloc.start()
    got = fastpald.depths(d)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < N * N * 2
    assert_allclose(got, want, 1e-12)


def test_names_are_kept():
    names = pd.Index(list("abcde"), name="site")
    d = pd.DataFrame(SMALL, names, names)
    c, found = fastpald.cohesion(d), fastpald.network(d)
    for index in c.index, c.columns, fastpald.depths(d).index, found.communities.index:
        pd.testing.assert_index_equal(index, names)
    assert list(names[found.isolated]) == ["e"]


def test_ties_and_communities():
    ties = fastpald.strong_ties(SMALL)
    assert type(ties) is getattr(sparse, "csr_matrix", sparse.csr_array)
    assert_array_equal(ties.nonzero(), [[0, 1, 2, 3], [1, 0, 3, 2]])
    assert_array_equal(fastpald.communities(SMALL), [0, 0, 1, 1, 2])
    assert fastpald.strong_ties([1.0]).nnz == 0


def spoiled(value):
    d = SMALL.copy()
    d[1, 3] = value
    return d


@pytest.mark.parametrize(
    ("d", "error", "message"),
    [
        (spoiled(np.nan), ValueError, r"\[1, 3\] = NaN"),
        (np.asfortranarray(spoiled(-1)), ValueError, r"\[1, 3\] = -1 is negative"),
        (SMALL + 1, ValueError, "diagonal"),
        (POINTS, ValueError, r"shape \(5, 1\).*fastpald.distances"),
        (np.ones(4), ValueError, "4 entries"),
        ([[0]], ValueError, "at least 2"),
        (np.empty((0, 0)), ValueError, "at least 2"),
        ([], ValueError, "at least 2"),
        (SMALL * 1j, TypeError, "real numbers"),
        (sparse.csr_array(SMALL), TypeError, "sparse.*metric.*Graph"),
        (pd.Series([1.0, 2, 3]), TypeError, "Series.*to_frame.*to_numpy"),
        (pd.DataFrame(SMALL).stack(), TypeError, "Series"),
        (pd.Series([1, 2, 3], [list("aba"), list("bcc")]), TypeError, "Series"),
        ("iris.csv", TypeError, "type str.*read_csv"),
        (np.ma.masked_equal(SMALL, 1), ValueError, "masked"),
        (pd.DataFrame({"name": ["a", "b"], "a": [0, 1]}), TypeError, r"\['name'\].*index"),
        (pd.DataFrame(SMALL, list("abcde"), list("abdce")), ValueError, "row 2 of d is 'c'"),
    ],
)
def test_bad_distances(d, error, message):
    with pytest.raises(error, match=message):
        fastpald.cohesion(d)


@pytest.mark.parametrize(
    "option",
    [{"dtype": int}, {"threads": 0}, {"threads": 1.5}]
    + [{"memory_limit": limit} for limit in ("1G", 0.5, np.nan)],
)
def test_bad_options(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} is"):
        fastpald.depths(SMALL, **option)


@pytest.mark.parametrize(
    "option", [{"threads": -2}, {"threads": -999}, {"memory_limit": 1e9}, {"memory_limit": np.inf}]
)
def test_options_as_people_write_them(option):
    assert_array_equal(fastpald.depths(SMALL, **option), fastpald.depths(SMALL))


def test_a_series_of_pairs_in_condensed_order():
    pairs = pd.MultiIndex.from_tuples(itertools.combinations("edcba", 2))
    assert_array_equal(fastpald.depths(pd.Series(pdist(POINTS), pairs)), fastpald.depths(SMALL))


def test_scikit_bio():
    skbio = pytest.importorskip("skbio")
    d = skbio.DistanceMatrix(SMALL, list("abcde"))
    want = fastpald.cohesion(d.to_data_frame())
    pd.testing.assert_frame_equal(fastpald.cohesion(d), want)
    assert_array_equal(fastpald.cohesion(d.to_series()), want)
    assert_array_equal(fastpald.PaLD().fit(d).predict(SMALL[:3]), [0, 0, 1])
    with pytest.raises(ValueError, match="not points"):
        fastpald.depths(d, metric="cosine")


def test_rows():
    d = fastpald.datasets.eurodist()
    wanted = ["Rome", "Calais"]
    pd.testing.assert_frame_equal(
        fastpald.cohesion(d, rows=wanted), fastpald.cohesion(d).loc[wanted]
    )
    assert_allclose(fastpald.cohesion(SMALL, rows=3), fastpald.cohesion(SMALL)[[3]])
    with pytest.raises(ValueError, match="rows has 5, which is no point of d; use numbers from 0"):
        fastpald.cohesion(SMALL, rows=[5])


def test_a_checkpoint(tmp_path):
    d = random_distances(True)
    want = fastpald.cohesion(d)
    for _ in "made", "used":
        assert_array_equal(fastpald.cohesion(d, checkpoint=tmp_path), want)
        assert list(tmp_path.glob("*.step"))
    for function in fastpald.depths, fastpald.communities, fastpald.clusters, fastpald.Model:
        with pytest.raises(OSError, match="another input"):
            function(SMALL, checkpoint=tmp_path)


def test_memory_limit():
    with pytest.raises(MemoryError, match="memory"):
        fastpald.cohesion(random_distances(True), memory_limit=1000)


@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "cosine", "braycurtis"])
def test_distances(metric):
    points = np.asfortranarray(np.random.default_rng(2).random((1100, 7)))
    assert_allclose(fastpald.distances(points, metric), pdist(points, metric), 1e-10, 1e-14)


@pytest.mark.parametrize(
    ("points", "metric", "message"),
    [
        ([1, 2], "euclidean", "shape"),
        ([[1], [np.inf]], "euclidean", "coordinate 0 of point 1"),
        (POINTS, "near", "choose from"),
    ],
)
def test_bad_points(points, metric, message):
    with pytest.raises(ValueError, match=message):
        fastpald.distances(points, metric)
