package cluster

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
)

// leastSize is the fewest points that make a cluster beside one of a typical size. The pieces that chance
// breaks off the rim of a cloud grow as a point's number of ties does, with the root of n.
func leastSize(n, typical int) int { return max(min(int(math.Sqrt(float64(n))), typical/4), 2) }

// remote reports whether a group is further from the rest than twice the length of any of its ties.
func (net *network) remote(members group, g gap) bool {
	tied := false
	for _, v := range members {
		net.pool.Check()
		to, _ := net.edges(v)
		for _, u := range to {
			if 2*net.between(v, u) >= g.distance {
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
	labels, inCore, core := make([]int, net.len()), make([]bool, net.len()), group(nil)
	for _, members := range groups {
		if len(members) < least {
			g := net.nearest(members, core, func(u uint32) bool { return inCore[u] })
			if !math.IsInf(g.distance, 1) && (len(members) < leastRemote || !net.remote(members, g)) {
				clusters[labels[g.to]] = append(clusters[labels[g.to]], members...)
				continue
			}
		}
		for _, v := range members {
			labels[v], inCore[v] = len(clusters), true
		}
		clusters, core = append(clusters, members), append(core, members...)
	}
	return clusters
}
