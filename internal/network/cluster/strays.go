package cluster

import (
	"cmp"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
)

// leastSize is the fewest points that make a cluster beside one of a typical size. The pieces that chance
// breaks off the rim of a cloud grow as a point's number of ties does, with the root of n.
func leastSize(n, typical int) int { return max(min(int(math.Sqrt(float64(n))), typical/4), 2) }

// A gap is the distance from a group to a vertex outside it.
type gap struct {
	distance float64
	to       uint32
}

func compareGaps(a, b gap) int {
	return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.to, b.to))
}

// nearest returns the least gap from a group to the vertices that are marked.
func (net *network) nearest(members group, marked []bool) gap {
	least, row := gap{distance: math.Inf(1)}, net.row()
	for _, v := range members {
		net.pool.Check()
		distances := net.distances.Row64(int(net.points[v]), 0, row)
		for u, point := range net.points {
			if d := distances[point]; d <= least.distance && marked[u] && compareGaps(gap{d, uint32(u)}, least) < 0 {
				least = gap{d, uint32(u)}
			}
		}
		matrix.Evict(net.distances)
	}
	return least
}

func (net *network) row() []float64 {
	if net.buffer == nil {
		net.buffer = make([]float64, net.len())
	}
	return net.buffer
}

// gapAround returns the least gap from a group to any other vertex.
func (net *network) gapAround(members group) gap {
	outside := slices.Repeat([]bool{true}, net.len())
	for _, v := range members {
		outside[v] = false
	}
	return net.nearest(members, outside)
}

// remote reports whether a group is further from the rest than twice the length of any of its ties.
func (net *network) remote(members group, g gap) bool {
	tied := false
	for _, v := range members {
		net.pool.Check()
		to, _ := net.edges(v)
		for _, u := range to {
			if 2*net.distances.At(int(net.points[v]), int(net.points[u])) >= g.distance {
				return false
			}
		}
		tied = tied || len(to) > 0
		matrix.Evict(net.distances)
	}
	return tied
}

// adoptStrays gives each group of under least points to the cluster nearest to it. It stays a cluster
// itself if it can reach none, or if it is remote and has at least leastRemote.
func (net *network) adoptStrays(groups []group, least, leastRemote int) (clusters []group) {
	slices.SortStableFunc(groups, func(a, b group) int { return len(b) - len(a) })
	labels, core := make([]int, net.len()), make([]bool, net.len())
	for _, members := range groups {
		if len(members) < least {
			g := net.nearest(members, core)
			if !math.IsInf(g.distance, 1) && (len(members) < leastRemote || !net.remote(members, g)) {
				clusters[labels[g.to]] = append(clusters[labels[g.to]], members...)
				continue
			}
		}
		for _, v := range members {
			labels[v], core[v] = len(clusters), true
		}
		clusters = append(clusters, members)
	}
	return clusters
}
