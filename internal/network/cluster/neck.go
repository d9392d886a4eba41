package cluster

import "math"

// neck returns the share of their width below which the contact between two groups keeps them apart.
//
// An estimate lists only a few ties a point. Within one cloud its patches then touch more widely the more dimensions it has, which shows in
// how few of a point's neighbours are tied to each other. And it has more patches, so chance leaves the weakest of their contacts narrower.
func (net *network) neck(patches int) float64 {
	const (
		flat, flatClosure = 0.55, 0.45 // in up to three dimensions
		deep, deepClosure = 0.8, 0.25  // from about six on
		fewPatches        = 32
	)
	if net.near == nil {
		return flat
	}
	depth := min(max((flatClosure-net.closure())/(flatClosure-deepClosure), 0), 1)
	allowance := min(max(math.Sqrt(math.Sqrt(fewPatches/float64(patches))), 0.75), 1)
	return (flat + float64(depth*(deep-flat))) * allowance
}

// closure returns the share of the pairs of a vertex's neighbours that have an edge, as the mean over some vertices.
func (net *network) closure() float64 {
	const some = 1024
	sum, counted, around := 0.0, 0, make([]bool, net.len())
	for v := 0; v < net.len(); v += net.len()/some + 1 {
		net.pool.Check()
		neighbors, _ := net.edges(uint32(v))
		if len(neighbors) < 2 {
			continue
		}
		for _, u := range neighbors {
			around[u] = true
		}
		closed := 0
		for _, u := range neighbors {
			theirs, _ := net.edges(u)
			for _, w := range theirs {
				if around[w] {
					closed++
				}
			}
		}
		for _, u := range neighbors {
			around[u] = false
		}
		sum, counted = sum+float64(closed)/float64(len(neighbors)*(len(neighbors)-1)), counted+1
	}
	return sum / float64(max(counted, 1))
}
