package cluster

import (
	"cmp"
	"math"

	"github.com/fastpald/fastpald/internal/matrix"
)

// Near is what an estimate knows of where the points lie. With it no whole row of the distances is read.
type Near struct {
	// Points has some of the nearest points of each, perhaps with itself or with one twice.
	Points [][8]uint32
	// Order keeps neighbours together.
	Order []uint32
}

// A gap is the distance from a group to a vertex outside it.
type gap struct {
	distance float64
	to       uint32
}

var noGap = gap{distance: math.Inf(1)}

func compareGaps(a, b gap) int {
	return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.to, b.to))
}

func (g *gap) lower(other gap) {
	if other.distance <= g.distance && compareGaps(other, *g) < 0 {
		*g = other
	}
}

func (net *network) between(u, v uint32) float64 {
	return net.distances.At(int(net.points[u]), int(net.points[v]))
}

// nearest returns the least gap from a group to the vertices that are marked, all of which are among the others.
func (net *network) nearest(members, others group, marked func(uint32) bool) gap {
	if net.near != nil {
		return net.nearestOfSome(members, others, marked)
	}
	least := noGap
	for _, v := range members {
		net.pool.Check()
		distances := net.distances.Row64(int(net.points[v]), 0, net.row)
		for _, u := range others {
			if d := distances[net.points[u]]; d <= least.distance && marked(u) {
				least.lower(gap{d, u})
			}
		}
		matrix.Evict(net.distances)
	}
	return least
}

// sampled is how many vertices stand for the others in nearestOfSome.
const sampled = 1024

// scatter is a prime above any number of points, so that its multiples go through them all, in no order.
const scatter = 2654435761

// nearestOfSome looks among the members' near points. Failing those, it goes to and fro between the members and a sample of the others.
func (net *network) nearestOfSome(members, others group, marked func(uint32) bool) gap {
	defer matrix.Evict(net.distances)
	least := noGap
	for _, v := range members {
		net.pool.Check()
		for _, point := range net.near.Points[net.points[v]] {
			if u := net.vertices[point]; marked(u) {
				least.lower(gap{net.between(v, u), u})
				break
			}
		}
	}
	if least != noGap {
		return least
	}
	from := members[0]
	for range min(len(members), 3) {
		for i, tried := 0, 0; i < len(others) && tried < sampled; i++ {
			if u := others[uint64(i)*scatter%uint64(len(others))]; marked(u) {
				least.lower(gap{net.between(from, u), u})
				tried++
			}
		}
		back := gap{math.Inf(1), from}
		for i := 0; i < len(members); i += len(members)/sampled + 1 {
			back.lower(gap{net.between(members[i], least.to), members[i]})
		}
		from = back.to
	}
	return least
}

// gapAround returns the least gap from the group with a label to any other vertex.
func (net *network) gapAround(members group, labels []int) gap {
	own := labels[members[0]]
	return net.nearest(members, net.all, func(u uint32) bool { return labels[u] != own })
}
