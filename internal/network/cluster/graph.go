package cluster

import (
	"cmp"
	"slices"

	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/sched"
)

// graph is undirected. Its weights are integers, so that no sum depends on the order of its terms.
type graph[W uint16 | int64] struct {
	starts  []int
	to      []uint32
	weights []W
	// degrees is the weight of each vertex's edges, loops included. Those are not listed.
	degrees []int64
}

func (g *graph[W]) len() int { return len(g.degrees) }

func (g *graph[W]) edges(v uint32) ([]uint32, []W) {
	lo, hi := g.starts[v], g.starts[v+1]
	return g.to[lo:hi], g.weights[lo:hi]
}

// weight is the square of the mutual cohesion's excess over about two thirds of the threshold.
func weight(grade int) uint16 {
	excess := min(max(2*grade-5, 1), 255)
	return uint16(excess * excess)
}

// tiesPerCheck is how often a loop over the ties looks whether the call is cancelled.
const tiesPerCheck = 1 << 16

// newGraph returns the graph of the ties, the point that each vertex is, and the vertex that each point is.
func newGraph[T ~strong.Tie](p *sched.Pool, n int, near *Near, ties []T, threshold float64) (g graph[uint16], points, vertices []uint32) {
	grades := exact.NewGrades(threshold)
	each := func(visit func(a, b int, w uint16)) {
		for i := range ties {
			if i%tiesPerCheck == 0 {
				p.Check()
			}
			t := strong.Tie(ties[i])
			visit(t.A, t.B, weight(grades.Of(t.Cohesion)))
		}
	}
	if near == nil {
		points = canonical(n, each)
	} else {
		points = shuffledNearby(near.Order)
	}
	vertices = make([]uint32, n)
	for v, point := range points {
		vertices[point] = uint32(v)
	}
	g = graph[uint16]{make([]int, n+1), make([]uint32, 2*len(ties)), make([]uint16, 2*len(ties)), make([]int64, n)}
	for _, t := range ties {
		g.starts[vertices[strong.Tie(t).A]+1]++
		g.starts[vertices[strong.Tie(t).B]+1]++
	}
	for v := range n {
		g.starts[v+1] += g.starts[v]
	}
	next := slices.Clone(g.starts)
	add := func(u, v uint32, w uint16) {
		g.to[next[u]], g.weights[next[u]] = v, w
		next[u]++
		g.degrees[u] += int64(w)
	}
	each(func(a, b int, w uint16) {
		add(vertices[a], vertices[b], w)
		add(vertices[b], vertices[a], w)
	})
	return g, points, vertices
}

// canonical orders the points by a hash of their surroundings in the network. Every choice between equals goes by
// this order, so the input's own order matters only among points whose surroundings are alike.
func canonical(n int, each func(visit func(a, b int, w uint16))) []uint32 {
	hashes, sums := make([]uint64, n), make([]uint64, n)
	for range 3 {
		each(func(a, b int, w uint16) {
			sums[a] += mix(hashes[b] + uint64(w))
			sums[b] += mix(hashes[a] + uint64(w))
		})
		copy(hashes, sums)
	}
	points := sequence(n)
	slices.SortFunc(points, func(a, b uint32) int { return cmp.Or(cmp.Compare(hashes[a], hashes[b]), cmp.Compare(a, b)) })
	return points
}

// shuffledNearby keeps a large network's neighbours in the cache together. In their very order, a patch would sweep up those after it.
func shuffledNearby(order []uint32) []uint32 {
	points := slices.Clone(order)
	for some := range slices.Chunk(points, 4096) {
		slices.SortFunc(some, func(a, b uint32) int { return cmp.Compare(mix(uint64(a)), mix(uint64(b))) })
	}
	return points
}

func mix(h uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	h *= golden
	h = (h ^ h>>29) * golden
	return h ^ h>>32
}

func sequence(n int) []uint32 {
	all := make([]uint32, n)
	for i := range all {
		all[i] = uint32(i)
	}
	return all
}

// tally adds up weights by label.
type tally struct {
	weights []int64
	labels  []int // that have a weight
}

func newTally(labels int) *tally { return &tally{weights: make([]int64, labels)} }

func (t *tally) reset() {
	for _, label := range t.labels {
		t.weights[label] = 0
	}
	t.labels = t.labels[:0]
}

// count adds the edges of v to t, under the labels of their other ends.
func (g *graph[W]) count(t *tally, v uint32, labels []int) {
	to, weights := g.edges(v)
	for i, u := range to {
		label := labels[u]
		if t.weights[label] == 0 {
			t.labels = append(t.labels, label)
		}
		t.weights[label] += int64(weights[i])
	}
}

// contract returns the graph that has a vertex for each group.
func (g *graph[W]) contract(p *sched.Pool, groups []group, labels []int) *graph[int64] {
	coarse, t := &graph[int64]{starts: []int{0}, degrees: make([]int64, len(groups))}, newTally(len(groups))
	for label, members := range groups {
		p.Check()
		t.reset()
		for _, v := range members {
			g.count(t, v, labels)
			coarse.degrees[label] += g.degrees[v]
		}
		for _, other := range t.labels {
			if other != label {
				coarse.to, coarse.weights = append(coarse.to, uint32(other)), append(coarse.weights, t.weights[other])
			}
		}
		coarse.starts = append(coarse.starts, len(coarse.to))
	}
	return coarse
}
