package approximate

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/sched"
)

// Listed returns how many of a point's ties are listed, at most, for its own sake.
func Listed(size int) int { return max(size/8, 8) }

// half is a tie, as one of its ends has it.
type half struct {
	other    uint32
	cohesion float32
}

// strongest is each site's strongest pairs so far, in order.
type strongest struct {
	each   int
	halves []half
}

func newStrongest(a *sched.Arena, sites, each int) strongest {
	return strongest{each, sched.Make[half](a, sites*each)}
}

func (s strongest) of(x uint32) []half { return s.halves[int(x)*s.each:][:s.each] }

func (s strongest) offer(x, z uint32, cohesion float32) {
	own, i := s.of(x), s.each-1
	if cohesion <= own[i].cohesion {
		return
	}
	for ; i > 0 && own[i-1].cohesion < cohesion; i-- {
		own[i] = own[i-1]
	}
	own[i] = half{z, cohesion}
}

// strong returns those of x's pairs that reach the cut.
func (s strongest) strong(x uint32, cut float32) []half {
	own := s.of(x)
	for len(own) > 0 && own[len(own)-1].cohesion < cut {
		own = own[:len(own)-1]
	}
	return own
}

// A bridge is a strong tie between two sites, which neither has among its strongest, but which holds a community together.
type bridge struct {
	site uint32
	half
}

func (r *run) bridges(c *cohesions, cut float32) []bridge {
	forest := strong.NewForest(r.space.Len())
	for x := range uint32(r.space.Len()) {
		r.pool.Check()
		for _, h := range r.strongest.strong(x, cut) {
			forest.Join(int(x), int(h.other))
		}
	}
	labels, _ := forest.Labels()
	var mu sync.Mutex
	best := map[[2]int]bridge{}
	stronger := func(a, b bridge) int {
		return cmp.Or(cmp.Compare(b.cohesion, a.cohesion), cmp.Compare(a.site, b.site), cmp.Compare(a.other, b.other))
	}
	c.eachSite(func(e *evaluator, x uint32) {
		e.eachMutual(x, func(z uint32, _ float32) bool { return labels[z] != labels[x] }, func(z uint32, cohesion float32) {
			if cohesion < cut {
				return
			}
			mu.Lock()
			defer mu.Unlock()
			b, ends := bridge{x, half{z, cohesion}}, [2]int{labels[x], labels[z]}
			if old, known := best[ends]; !known || stronger(b, old) < 0 {
				best[ends] = b
			}
		})
	})
	c.evaluators.Free()
	return slices.DeleteFunc(slices.SortedFunc(maps.Values(best), stronger), func(b bridge) bool { return !forest.Join(int(b.site), int(b.other)) })
}

// eachTie visits the listed ties between points, some of them twice. A point's twins come first, as no tie is stronger.
// Where it cannot have all the points of a site, it takes those that follow its own place, so that all get their share.
func (r *run) eachTie(diagonal []float64, bridges []bridge, cut float32, visit func(a, b uint32, cohesion float32)) {
	for x := range r.space.Len() {
		r.pool.Check()
		own, others := r.space.Points(x), r.strongest.strong(uint32(x), cut)
		for i, a := range own {
			left := r.strongest.each
			if twin := float32(diagonal[x]); twin >= cut {
				for k := 1; k < len(own) && left > 0; k, left = k+1, left-1 {
					visit(a, own[(i+k)%len(own)], twin)
				}
			}
			for _, h := range others {
				theirs := r.space.Points(int(h.other))
				if left <= 0 && i > 0 {
					break
				}
				for k := range max(min(left, len(theirs)), 1) {
					visit(a, theirs[(i+k)%len(theirs)], h.cohesion)
				}
				left -= len(theirs)
			}
		}
	}
	for _, b := range bridges {
		visit(r.space.Points(int(b.site))[0], r.space.Points(int(b.other))[0], b.cohesion)
	}
}

// pointTies returns the listed ties, sorted by A and then B.
func pointTies[T ~strong.Tie](r *run, diagonal []float64, bridges []bridge, cut float32) []T {
	arena := r.pool.Shared()
	defer arena.Free()
	starts := make([]int, r.N+1)
	r.eachTie(diagonal, bridges, cut, func(a, b uint32, _ float32) { starts[min(a, b)+1]++ })
	for a := range r.N {
		starts[a+1] += starts[a]
	}
	halves, ends := sched.Make[half](arena, starts[r.N]), slices.Clone(starts)
	r.eachTie(diagonal, bridges, cut, func(a, b uint32, cohesion float32) {
		halves[ends[min(a, b)]] = half{max(a, b), cohesion}
		ends[min(a, b)]++
	})
	places := make([]int, r.N+1)
	r.pool.Ranges(r.N, 1024, func(_ *sched.Worker, lo, hi int) {
		for a := lo; a < hi; a++ {
			own := halves[starts[a]:starts[a+1]]
			slices.SortFunc(own, func(g, h half) int { return cmp.Or(int(g.other)-int(h.other), cmp.Compare(g.cohesion, h.cohesion)) })
			places[a+1] = len(slices.CompactFunc(own, func(g, h half) bool { return g.other == h.other }))
		}
	})
	for a := range r.N {
		places[a+1] += places[a]
	}
	ties := make([]T, places[r.N])
	r.pool.Ranges(r.N, 1024, func(_ *sched.Worker, lo, hi int) {
		for a := lo; a < hi; a++ {
			for i, h := range halves[starts[a]:][:places[a+1]-places[a]] {
				ties[places[a]+i] = T{a, int(h.other), float64(h.cohesion) / float64(r.N-1)}
			}
		}
	})
	return ties
}
