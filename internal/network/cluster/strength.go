package cluster

import "slices"

// strengths returns, for each vertex, the weight of its ties within its cluster, over that of all its ties
// or, if that is more, over what the cluster's median member has within it.
func (net *network) strengths(clusters []group, labels []int) []float64 {
	strengths, t := make([]float64, net.len()), newTally(len(clusters))
	for label, members := range clusters {
		net.pool.Check()
		inner := make([]int64, len(members))
		for i, v := range members {
			t.reset()
			net.count(t, v, labels)
			inner[i] = t.weights[label]
		}
		median := slices.Sorted(slices.Values(inner))[len(inner)/2]
		for i, v := range members {
			strengths[v] = float64(inner[i]) / float64(max(net.degrees[v], median, 1))
		}
	}
	return strengths
}
