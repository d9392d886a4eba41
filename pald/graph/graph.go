// Package graph turns an undirected graph into the matrix of shortest paths that package pald takes.
// Vertices that cannot reach each other are +Inf apart.
package graph

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/pald"
)

// Edge joins two vertices, which count from 0, in both directions. [Graph.Hops] ignores Length.
type Edge struct {
	From, To int
	Length   float64
}

// Graph is an undirected graph. It never changes, so any number of goroutines may use it at once.
// The zero value has no vertices.
type Graph struct {
	n int
	// The neighbours of v are to[start[v]:start[v+1]], in ascending order.
	start  []int
	to     []int32
	length []float64
	// ends has each edge once.
	ends [][2]int32
	// badLength waits for Lengths, since hop counts have no use for lengths.
	badLength error
}

// The causes of failure inside an [EdgeError], for [errors.Is]. A bad argument gives [pald.ErrOption].
var (
	ErrVertex = errors.New("no such vertex")
	ErrLength = errors.New("unusable length")
)

// EdgeError names the first edge that cannot be used.
type EdgeError struct {
	Index int // among the edges given to New
	Edge  Edge
	Err   error // ErrVertex or ErrLength
}

func (e *EdgeError) Error() string {
	return fmt.Sprintf("graph: edge %d, from %d to %d with length %v: %v; %s", e.Index, e.Edge.From, e.Edge.To, e.Edge.Length, e.Err, e.Advice())
}

// Advice says what to do about the edge.
func (e *EdgeError) Advice() string {
	switch {
	case errors.Is(e.Err, ErrVertex):
		return "number the vertices from 0 to n-1"
	case e.Edge.Length > 0:
		return "sums of such lengths could overflow, so use a larger unit"
	}
	return "a length is a number of at least 0, so convert strengths to lengths, drop the edge, or count hops"
}

func (e *EdgeError) Unwrap() error { return e.Err }

// New returns the graph of n vertices with the given edges, which it does not keep.
// Self loops are ignored, and of repeated edges, in either direction, the shortest counts.
func New(n int, edges []Edge) (*Graph, error) {
	if n < 0 || n >= math.MaxInt32 {
		return nil, fmt.Errorf("graph: %w: %d vertices; pass 0 to %d", pald.ErrOption, n, math.MaxInt32-1)
	}
	g := &Graph{n: n, start: make([]int, n+1)}
	longest := math.MaxFloat64 / 2 / float64(n)
	for i, e := range edges {
		if e.From < 0 || e.From >= n || e.To < 0 || e.To >= n {
			return nil, &EdgeError{Index: i, Edge: e, Err: ErrVertex}
		}
		usable := e.Length >= 0 && (e.Length <= longest || math.IsInf(e.Length, 1))
		if !usable && g.badLength == nil {
			g.badLength = &EdgeError{Index: i, Edge: e, Err: ErrLength}
		}
	}
	g.link(edges)
	return g, nil
}

// halfEdge is an edge as one of its ends sees it.
type halfEdge struct {
	to     int32
	length float64
}

// link fills in the neighbours of every vertex.
func (g *Graph) link(edges []Edge) {
	halves, end := halfEdgesByVertex(g.n, edges)
	g.to, g.length = make([]int32, 0, len(halves)), make([]float64, 0, len(halves))
	begin := 0
	for v := range g.n {
		own := halves[begin:end[v]]
		slices.SortFunc(own, func(a, b halfEdge) int { return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.length, b.length)) })
		for k, a := range own {
			if int(a.to) != v && (k == 0 || a.to != own[k-1].to) {
				g.to, g.length = append(g.to, a.to), append(g.length, a.length)
			}
		}
		begin, g.start[v+1] = end[v], len(g.to)
	}
	g.listEnds()
}

func (g *Graph) listEnds() {
	g.ends = make([][2]int32, 0, len(g.to)/2)
	for v := range int32(g.n) {
		for _, w := range g.neighbors(v) {
			if v < w {
				g.ends = append(g.ends, [2]int32{v, w})
			}
		}
	}
}

// halfEdgesByVertex is a counting sort of both directions of the edges. Those of v stop at end[v].
func halfEdgesByVertex(n int, edges []Edge) (halves []halfEdge, end []int) {
	end = make([]int, n+1)
	for _, e := range edges {
		end[e.From+1]++
		end[e.To+1]++
	}
	for v := range n {
		end[v+1] += end[v]
	}
	halves = make([]halfEdge, 2*len(edges))
	for _, e := range edges {
		halves[end[e.From]] = halfEdge{int32(e.To), e.Length}
		end[e.From]++
		halves[end[e.To]] = halfEdge{int32(e.From), e.Length}
		end[e.To]++
	}
	return halves, end
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return g.n }

// NumEdges returns the number of edges, without self loops and repeats.
func (g *Graph) NumEdges() int { return len(g.ends) }

func (g *Graph) neighbors(v int32) []int32 { return g.to[g.start[v]:g.start[v+1]] }

// check rejects what no kind of path could be computed for.
func (g *Graph) check(threads int) error {
	if threads < 0 {
		return fmt.Errorf("graph: %w: %d threads; pass a positive number, or 0 for all", pald.ErrOption, threads)
	}
	if err := triangle.CheckSize(g.n); err != nil {
		return fmt.Errorf("graph: %w: %w; take a part of the graph", pald.ErrOption, err)
	}
	return nil
}
