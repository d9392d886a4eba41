import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import squareform

import fastpald
from fastpald import Graph

pytestmark = pytest.mark.filterwarnings("error::fastpald.InputWarning")

RNG = np.random.default_rng(0)
UPPER = np.triu(RNG.integers(1, 9, (36, 36)) * (RNG.random((36, 36)) < 0.07), 1).astype(float)
UPPER[:30, 30:] = 0
ADJACENCY = UPPER + UPPER.T
NAMES = [f"v{i}" for i in RNG.permutation(36)]


def of_networkx(kind=nx.Graph):
    graph = kind()
    graph.add_nodes_from(NAMES)
    for a, b in zip(*UPPER.nonzero(), strict=True):
        graph.add_edge(NAMES[a], NAMES[b], km=UPPER[a, b])
    return graph


def with_loop_and_detour():
    graph = of_networkx(nx.MultiGraph)
    graph.add_edges_from([(NAMES[0], NAMES[0]), next(iter(graph.edges()))], km=99)
    return graph


def of_igraph():
    edges, lengths = np.argwhere(UPPER).tolist(), UPPER[UPPER > 0].tolist()
    return igraph.Graph(36, edges, vertex_attrs={"name": NAMES}, edge_attrs={"km": lengths})


FORMS = {
    "networkx": (of_networkx(), "km"),
    "multigraph": (with_loop_and_detour(), "km"),
    "igraph": (of_igraph(), "km"),
    "sparse": (sparse.csr_array(ADJACENCY), True),
    "dense": (ADJACENCY, True),
    "frame": (pd.DataFrame(ADJACENCY, NAMES, NAMES), True),
    "upper": (sparse.coo_array(UPPER), True),
    "lower": (UPPER.T, True),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("hops", [True, False])
def test_distances_are_shortest_paths(form, hops):
    given, lengths = FORMS[form]
    graph, want = Graph(given, not hops and lengths), shortest_path(ADJACENCY, unweighted=hops)
    assert np.isinf(want).any()
    assert_array_equal(squareform(fastpald.distances(graph)), want)
    assert_allclose(fastpald.cohesion(graph), fastpald.cohesion(want), 1e-12)


@pytest.mark.parametrize("form", ["networkx", "igraph"])
def test_a_graph_goes_as_it_is(form):
    graph, d = FORMS[form][0], shortest_path(ADJACENCY, unweighted=True)
    found = fastpald.communities(graph)
    assert list(found.index) == NAMES
    assert_array_equal(found, fastpald.communities(d))
    assert_array_equal(fastpald.clusters(graph).labels, fastpald.clusters(d).labels)
    assert_allclose(fastpald.Model(graph).place(d[3]).depths, fastpald.Model(d).place(d[3]).depths)
    fit = fastpald.PaLD().fit(graph)
    assert_array_equal(fit.labels_, found)
    assert_allclose(fit.depths_, fastpald.depths(d), 1e-12)
    assert_array_equal(fit.predict(d), fastpald.PaLD("precomputed").fit(d).predict(d))


def test_names_may_be_tuples():
    grid = nx.grid_2d_graph(2, 3)
    assert list(fastpald.cohesion(grid, rows=[(1, 2)]).columns) == list(grid)


def test_unused_weights_are_mentioned():
    club = nx.karate_club_graph()
    with pytest.warns(fastpald.InputWarning, match="weights are not used"):
        found = fastpald.depths(club)
    assert_array_equal(found, fastpald.depths(Graph(club)))


def test_a_bare_adjacency_matrix_is_mentioned():
    with pytest.warns(fastpald.InputWarning, match="only 0 and 1"):
        fastpald.depths(ADJACENCY > 0)
    assert_allclose(fastpald.depths(1 - np.eye(3)), 0.5)


@pytest.mark.parametrize(
    ("given", "lengths", "message"),
    [
        (of_networkx(nx.DiGraph), False, "to_undirected"),
        (of_igraph().as_directed(), False, "as_undirected"),
        (of_networkx(), "miles", "between 'v.*' has no number"),
        (of_igraph(), "miles", "no number"),
        (of_networkx(), True, "name an attribute"),
        (nx.Graph([(1, 2, {"km": -1})]), "km", "between 1 and 2 has a negative length"),
        (ADJACENCY, "km", "True or False"),
        (UPPER + 2 * UPPER.T, True, "directed"),
        (np.roll(np.eye(3), 1, 0), False, "directed"),
        (-ADJACENCY, False, "positive number for an edge"),
        (np.argwhere(UPPER), False, "list of edges"),
    ],
)
def test_refusals(given, lengths, message):
    with pytest.raises(ValueError, match=message):
        Graph(given, lengths)


def test_a_graph_is_no_table_of_points():
    with pytest.raises(TypeError, match="new is of type Graph"):
        fastpald.Model(nx.path_graph(4)).place(nx.path_graph(4))
    with pytest.raises(ValueError, match="leave out metric='cosine'"):
        fastpald.network(of_networkx(), metric="cosine")
    with pytest.raises(ValueError, match="leave out metric='cosine'"):
        fastpald.PaLD("cosine").fit(of_networkx())
