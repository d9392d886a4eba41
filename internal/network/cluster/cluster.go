// Package cluster divides the network of strong ties into clusters, where its communities are too coarse.
//
// Modularity cuts the network into patches. It always does, even where nothing is to be found, so each cut is
// then held against the narrowest cut through the middle of the patches beside it, and stands only if it is much narrower.
package cluster

import (
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/sched"
)

// Bytes is the most memory that dividing a network takes.
func Bytes(points, ties int) int64 { return 100*int64(points) + 28*int64(ties) }

// Result is a partition of the points.
type Result struct {
	// Labels are numbered from 0, by first appearance.
	Labels, Sizes []int
	Strengths     []float64
	// Clear says that the clusters which the network has by itself are further apart than chance would leave them.
	Clear bool
}

// network is the strong ties and the distances, by vertex.
type network struct {
	graph[uint16]
	pool      *sched.Pool
	distances matrix.Source
	near      *Near    // or nil
	points    []uint32 // by vertex
	vertices  []uint32 // by point
	all       group
	row       []float64
}

// Find returns count clusters or, for 0, as many as there are. near may be nil.
func Find[T ~strong.Tie](p *sched.Pool, distances matrix.Source, near *Near, ties []T, threshold float64, count int) Result {
	n := distances.Len()
	net := &network{pool: p, distances: distances, near: near, all: sequence(n), row: make([]float64, n)}
	net.graph, net.points, net.vertices = newGraph(p, n, near, ties, threshold)
	h := net.join(patches(p, &net.graph))
	groups := h.groups(h.natural)
	least := leastSize(net.len(), len(slices.MaxFunc(groups, func(a, b group) int { return len(a) - len(b) })))
	groups = net.adoptStrays(groups, least, least/4)
	result := Result{Clear: net.clear(h, groups)}
	if count != 0 && count != len(groups) {
		least = leastSize(net.len(), net.len()/count)
		groups = net.resize(net.adoptStrays(h.groups(h.stepWith(count, least)), least, least), count)
	}
	result.Labels, result.Strengths = make([]int, net.len()), make([]float64, net.len())
	labels := labelsOf(groups, net.len())
	for v, strength := range net.strengths(groups, labels) {
		result.Labels[net.points[v]], result.Strengths[net.points[v]] = labels[v], strength
	}
	result.Sizes = make([]int, renumber(result.Labels))
	for _, label := range result.Labels {
		result.Sizes[label]++
	}
	return result
}

// A group is some vertices.
type group = []uint32

// renumber numbers labels, which are below their number, by first appearance. It returns how many differ.
func renumber(labels []int) (count int) {
	next := make([]int, len(labels))
	for v, label := range labels {
		if next[label] == 0 {
			count++
			next[label] = count
		}
		labels[v] = next[label] - 1
	}
	return count
}

// groupsOf renumbers the labels, and returns the vertices that have each.
func groupsOf(labels []int) []group {
	groups := make([]group, renumber(labels))
	for v, label := range labels {
		groups[label] = append(groups[label], uint32(v))
	}
	return groups
}

func labelsOf(groups []group, n int) []int {
	labels := make([]int, n)
	for label, members := range groups {
		for _, v := range members {
			labels[v] = label
		}
	}
	return labels
}
