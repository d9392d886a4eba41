package cluster

import (
	"cmp"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/sched"
)

// A contact is the weight of the ties between two patches.
type contact struct {
	a, b   int
	weight float64
}

// A body is a patch, or several that are joined.
type body struct {
	size int
	// width is the mean of its patches' narrowest bisections, weighted by volume, the sum of their degrees.
	width, volume float64
}

// hierarchy is the order in which patches join, until no two have a contact.
type hierarchy struct {
	patches  []int // by vertex
	bodies   []body
	contacts []contact
	// joins holds pairs of bodies, each known by its first patch.
	joins [][2]int
	// natural is the number of joins before the first across a neck.
	natural int
	neck    float64
}

// measure returns the patches before any is joined.
func (net *network) measure(patches []int) *hierarchy {
	groups := groupsOf(patches)
	h := &hierarchy{patches: patches, bodies: make([]body, len(groups)), natural: -1}
	coarse, places := net.contract(net.pool, groups, patches), placesOf(groups, net.len())
	net.pool.Each(len(groups), func(w *sched.Worker, a int) {
		h.bodies[a] = body{size: len(groups[a]), width: 1, volume: float64(coarse.degrees[a])}
		if len(groups[a]) > 1 {
			h.bodies[a].width = float64(max(bisect(w, net.within(groups[a], patches, places)).cut, 1))
		}
	})
	for a := range groups {
		to, weights := coarse.edges(uint32(a))
		for i, b := range to {
			if a < int(b) {
				h.contacts = append(h.contacts, contact{a, int(b), float64(weights[i])})
			}
		}
	}
	slices.SortFunc(h.contacts, func(c, d contact) int { return cmp.Or(c.a-d.a, c.b-d.b) })
	touching := 0
	for a := range groups {
		if to, _ := coarse.edges(uint32(a)); len(to) > 0 {
			touching++
		}
	}
	h.neck = net.neck(touching)
	return h
}

func (b body) with(c body) body {
	volume := b.volume + c.volume
	return body{b.size + c.size, (float64(b.width*b.volume) + float64(c.width*c.volume)) / volume, volume}
}

// width is that of the two bodies that c is between.
func (c contact) width(bodies []body) float64 {
	return math.Sqrt(bodies[c.a].width * bodies[c.b].width)
}

// join joins bodies across the contact that is widest for their width, again and again.
func (net *network) join(patches []int) *hierarchy {
	h := net.measure(patches)
	bodies, open := slices.Clone(h.bodies), slices.Clone(h.contacts)
	for len(open) > 0 {
		net.pool.Check()
		best, widest := contact{}, 0.0
		for _, c := range open {
			if share := c.weight / c.width(bodies); share > widest {
				best, widest = c, share
			}
		}
		if widest < h.neck && h.natural < 0 {
			h.natural = len(h.joins)
		}
		a, b := min(best.a, best.b), max(best.a, best.b)
		bodies[a], h.joins, open = bodies[a].with(bodies[b]), append(h.joins, [2]int{a, b}), redirect(open, b, a)
	}
	if h.natural < 0 {
		h.natural = len(h.joins)
	}
	return h
}

// redirect gives one body's contacts to another, and drops those between the two.
func redirect(contacts []contact, from, to int) []contact {
	for i := range contacts {
		if c := &contacts[i]; c.a == from {
			c.a = to
		} else if c.b == from {
			c.b = to
		}
	}
	return slices.DeleteFunc(contacts, func(c contact) bool { return c.a == c.b })
}

// groups returns the groups after so many joins.
func (h *hierarchy) groups(step int) []group {
	roots := sequence(len(h.bodies))
	for _, pair := range slices.Backward(h.joins[:step]) {
		roots[pair[1]] = roots[pair[0]]
	}
	labels := make([]int, len(h.patches))
	for v, patch := range h.patches {
		labels[v] = int(roots[patch])
	}
	return groupsOf(labels)
}

// stepWith returns the number of joins that comes nearest to count groups of at least so many points,
// and of such numbers the nearest to the natural one.
func (h *hierarchy) stepWith(count, least int) int {
	sizes, counts := make([]int, len(h.bodies)), []int{0}
	counted := func(size int) int { return min(size/least, 1) }
	for i, b := range h.bodies {
		sizes[i] = b.size
		counts[0] += counted(b.size)
	}
	for step, pair := range h.joins {
		a, b := sizes[pair[0]], sizes[pair[1]]
		sizes[pair[0]], counts = a+b, append(counts, counts[step]+counted(a+b)-counted(a)-counted(b))
	}
	off := func(a, b int) int { return max(a-b, b-a) }
	best := h.natural
	for step, has := range counts {
		if cmp.Or(off(has, count)-off(counts[best], count), off(step, h.natural)-off(best, h.natural)) < 0 {
			best = step
		}
	}
	return best
}
