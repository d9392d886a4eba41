package graph

import (
	"context"
	"math"
)

// dijkstra holds what one goroutine needs to find the shortest paths from a vertex.
type dijkstra struct {
	*Graph
	lengths []float64 // of the half-edges, in place of the graph's own
	best    []float64
	heap    heap
}

func newDijkstra(g *Graph, lengths []float64) *dijkstra {
	return &dijkstra{Graph: g, lengths: lengths, best: make([]float64, g.n)}
}

// from returns the distance to every vertex, valid until the next call, and only if ctx is still live.
func (d *dijkstra) from(ctx context.Context, source int32) []float64 {
	best := d.best
	for v := range best {
		best[v] = math.Inf(1)
	}
	best[source] = 0
	d.heap = append(d.heap[:0], entry{vertex: source})
	for step := 1; len(d.heap) > 0 && (step%1024 != 0 || ctx.Err() == nil); step++ {
		nearest := d.heap.pop()
		v, here := nearest.vertex, math.Float64frombits(nearest.key)
		if here > best[v] {
			continue // a shorter way was found after this entry was made
		}
		lengths := d.lengths[d.start[v]:d.start[v+1]]
		for k, w := range d.neighbors(v) {
			if there := here + lengths[k]; there < best[w] {
				best[w] = there
				d.heap.push(entry{key: math.Float64bits(there), vertex: w})
			}
		}
	}
	return best
}

// entry holds a distance as its bits, which are in the same order, and compare without a branch.
type entry struct {
	key    uint64
	vertex int32
}

// heap is a binary min-heap. container/heap would allocate for every entry.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	h.raise(len(*h)-1, e)
}

// pop sinks the hole to a leaf and raises the last entry from there, which seldom goes far.
func (h *heap) pop() entry {
	all := *h
	top, last := all[0], len(all)-1
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		child += int((all[child+1].key - all[child].key) >> 63)
		all[hole], hole = all[child], child
	}
	all.raise(hole, all[last])
	*h = all[:last]
	return top
}

func (h heap) raise(hole int, e entry) {
	for hole > 0 && h[(hole-1)/2].key > e.key {
		h[hole], hole = h[(hole-1)/2], (hole-1)/2
	}
	h[hole] = e
}
