package cluster

import "math"

// chance over the root of a cluster's size is how far below the usual a contact can be in a cloud without structure.
const chance = 2.25

// clear reports whether some cluster's widest contact is a neck even with that allowance, or else
// two fifths of the points are in remote clusters.
func (net *network) clear(h *hierarchy, clusters []group) bool {
	if len(clusters) < 2 {
		return false
	}
	// A cluster that has most of the points is set apart only from the few others.
	smaller := func(members group) int { return min(len(members), net.len()-len(members)) }
	labels := labelsOf(clusters, net.len())
	for i, share := range h.widestContacts(labels, len(clusters)) {
		if share+chance/math.Sqrt(float64(smaller(clusters[i]))) < h.neck {
			return true
		}
	}
	apart := 0
	for _, members := range clusters {
		if net.remote(members, net.gapAround(members, labels)) {
			apart += smaller(members)
		}
	}
	return 5*apart >= 2*net.len()
}

// widestContacts returns, for each of count clusters, its widest contact with another, as a share of their width.
func (h *hierarchy) widestContacts(labels []int, count int) []float64 {
	bodies, clusterOf := make([]body, count), make([]int, len(h.bodies))
	for v, patch := range h.patches {
		clusterOf[patch] = labels[v]
	}
	for patch, b := range h.bodies {
		if b.volume > 0 {
			bodies[clusterOf[patch]] = bodies[clusterOf[patch]].with(b)
		}
	}
	widest := make([]float64, count)
	for _, c := range h.contacts {
		c.a, c.b = clusterOf[c.a], clusterOf[c.b]
		if c.a != c.b {
			share := c.weight / c.width(bodies)
			widest[c.a], widest[c.b] = max(widest[c.a], share), max(widest[c.b], share)
		}
	}
	return widest
}
