//go:build unix

package main

// #include "call.h"
import "C"

import (
	"errors"
	"unsafe"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/graph"
)

func (k call) onGraph() bool { return k.c.matrix != nil && k.c.matrix.layout == C.PALD_GRAPH }

// takeGraph returns the caller's description, and checks all of it that is not in a buffer.
func (k call) takeGraph(m *C.pald_matrix) (g C.pald_graph, _ error) {
	switch {
	case m.data == nil:
		return g, badArgument("matrix.data is NULL; for PALD_GRAPH, pass a pald_graph")
	case C.take_graph(k.c, &g, (*C.pald_graph)(m.data)) == 0:
		return g, k.refused()
	case g.edge_count < 0:
		return g, badArgument("graph.edge_count is %d; pass the number of edges", g.edge_count)
	}
	return g, checkPoints(g.n)
}

func (k call) edges(g C.pald_graph) ([]graph.Edge, error) {
	if g.edge_count == 0 {
		return nil, nil
	}
	a, err := k.indexes(g.a, "graph.a", g.edge_count, int(g.n))
	if err != nil {
		return nil, err
	}
	b, err := k.indexes(g.b, "graph.b", g.edge_count, int(g.n))
	if err != nil {
		return nil, err
	}
	edges := make([]graph.Edge, len(a))
	for i := range edges {
		edges[i] = graph.Edge{From: a[i], To: b[i]}
	}
	if g.lengths == nil {
		return edges, nil
	}
	lengths, err := buffer[float64](unsafe.Pointer(g.lengths), "graph.lengths", int64(g.edge_count))
	for i, length := range lengths {
		edges[i].Length = length
	}
	return edges, err
}

// betweenVertices returns the distances that a matrix of layout PALD_GRAPH stands for.
func (k call) betweenVertices(m *C.pald_matrix) (in input, _ error) {
	given, err := k.takeGraph(m)
	if err != nil {
		return in, err
	}
	if err := k.reservePaths(int64(given.n), given.lengths != nil); err != nil {
		return in, err
	}
	err = k.reporter("distances").during(func() error {
		edges, err := k.edges(given)
		if err != nil {
			return err
		}
		g, err := graph.New(int(given.n), edges)
		switch threads := int(k.c.options.threads); {
		case err != nil:
		case given.lengths == nil:
			in.Matrix, err = g.Hops(k.ctx, threads)
		default:
			in.Matrix, err = g.RoundedLengths(k.ctx, threads, int(k.c.options.digits))
		}
		return err
	})
	return in, err
}

// reservePaths takes the shortest paths out of the memory limit. It refuses a graph that leaves no room
// for the strong ties, which take the least, since Go ends the process when an allocation fails.
func (k call) reservePaths(n int64, hasLengths bool) error {
	shape, stored := pald.Shape{Points: int(n), EntryBytes: 1}, n*n
	if hasLengths {
		shape, stored = pald.Shape{Points: int(n), EntryBytes: 8, Condensed: true}, 4*n*n
	}
	room := k.room()
	if room == 0 {
		return nil
	}
	task := pald.StrongTiesJob
	if k.c.job == C.JOB_ROWS {
		task = pald.CohesionRowsJob
	}
	_, err := pald.Estimate(task, shape, append(k.options(), pald.WithMemoryLimit(max(room-stored, 1)))...)
	if short, ok := errors.AsType[*pald.MemoryError](err); ok {
		short.Need, short.Limit = short.Need+stored, room
	} else if k.c.options.memory_limit > 0 {
		k.c.options.memory_limit -= C.int64_t(stored)
	}
	return err
}
