package cluster

import (
	"cmp"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/sched"
)

// within returns the graph of a group's own edges. places has each vertex's index in its group.
func (net *network) within(members group, labels []int, places []uint32) *graph[uint16] {
	most := 0
	for _, v := range members {
		most += net.starts[v+1] - net.starts[v]
	}
	g := &graph[uint16]{make([]int, 1, len(members)+1), make([]uint32, 0, most), make([]uint16, 0, most), make([]int64, len(members))}
	for place, v := range members {
		to, weights := net.edges(v)
		for i, u := range to {
			if labels[u] == labels[v] {
				g.to, g.weights = append(g.to, places[u]), append(g.weights, weights[i])
				g.degrees[place] += int64(weights[i])
			}
		}
		g.starts = append(g.starts, len(g.to))
	}
	return g
}

func placesOf(groups []group, n int) []uint32 {
	places := make([]uint32, n)
	for _, members := range groups {
		for place, v := range members {
			places[v] = uint32(place)
		}
	}
	return places
}

// A bisection is the first so many vertices of an order, and the weight of the edges that leave them.
type bisection struct {
	order []uint32
	first int
	cut   int64
}

// bisect returns the narrowest cut across the graph's long axis that leaves each side a quarter of the weight.
// If there is none, it takes the cut nearest to the middle. The graph has at least two vertices.
func bisect(w *sched.Worker, g *graph[uint16]) bisection {
	axis, order, total := longAxis(w, g), sequence(g.len()), int64(0)
	slices.SortFunc(order, func(a, b uint32) int { return cmp.Or(cmp.Compare(axis[a], axis[b]), cmp.Compare(a, b)) })
	for _, degree := range g.degrees {
		total += degree
	}
	best, leastSkew := bisection{order: order}, int64(math.MaxInt64)
	passed, cut, volume := make([]bool, g.len()), int64(0), int64(0)
	for i, v := range order[:len(order)-1] {
		passed[v], cut, volume = true, cut+g.degrees[v], volume+g.degrees[v]
		to, weights := g.edges(v)
		for k, u := range to {
			if passed[u] {
				cut -= 2 * int64(weights[k])
			}
		}
		skew := max(2*volume-total, total-2*volume, total/2)
		if skew < leastSkew || skew == leastSkew && cut < best.cut {
			best.first, best.cut, leastSkew = i+1, cut, skew
		}
	}
	return best
}

// longAxis gives each vertex a coordinate, in fixed point. It lets noise diffuse along the edges, which soon
// leaves little but the slowest mode: the Fiedler vector.
func longAxis(w *sched.Worker, g *graph[uint16]) []int32 {
	const steps, one = 60, 1 << 24
	axis, next := make([]int32, g.len()), make([]int64, g.len())
	for v := range axis {
		axis[v] = int32(mix(uint64(v)+1) % one)
	}
	for range steps {
		w.Advance(0)
		for v, degree := range g.degrees {
			to, weights := g.edges(uint32(v))
			sum := int64(0)
			for i, u := range to {
				sum += int64(weights[i]) * int64(axis[u])
			}
			next[v] = int64(axis[v]) + 3*(sum/max(degree, 1)) // some stays, or two sides could swap for ever
		}
		least, greatest := int64(math.MaxInt64), int64(0)
		for v, degree := range g.degrees {
			if degree > 0 {
				least, greatest = min(least, next[v]), max(greatest, next[v])
			}
		}
		if greatest <= least {
			break
		}
		for v := range axis {
			axis[v] = int32(max(next[v]-least, 0) * one / (greatest - least))
		}
	}
	return axis
}
