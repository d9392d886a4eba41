// Package strong finds the strong ties and the communities that they form, from a cohesion
// pass or, for far less, from the few entries that a bound does not rule out.
package strong

import (
	"math"
	"math/bits"

	"github.com/fastpald/fastpald/internal/sched"
)

// Arc is an entry of C that reaches the threshold. A tie is strong if both its arcs exist.
// Arcs can be most of a run's memory, so the value is kept in halves, which need no padding.
type Arc struct{ to, low, high uint32 }

func newArc(to int, cohesion float64) Arc {
	a := Arc{to: uint32(to)}
	a.set(cohesion)
	return a
}

func (a *Arc) target() int { return int(a.to) }

func (a *Arc) cohesion() float64 { return math.Float64frombits(uint64(a.high)<<32 | uint64(a.low)) }

func (a *Arc) set(cohesion float64) {
	b := math.Float64bits(cohesion)
	a.low, a.high = uint32(b), uint32(b>>32)
}

// Arcs is each point's arcs, in any order.
type Arcs [][]Arc

// Tie has the fields of pald.Tie, so that a slice of those can be filled in place.
type Tie = struct {
	A, B     int
	Cohesion float64
}

const pointsPerTask = 64

// Mutual returns the strong ties, sorted by A and then B. It uses the arcs up.
func Mutual[T ~Tie](p *sched.Pool, arcs Arcs) []T {
	n := len(arcs)
	sorters := sched.NewScratch(p, func(*sched.Arena) *sorter { return newSorter(n) })
	p.Ranges(n, pointsPerTask, func(w *sched.Worker, lo, hi int) {
		for _, row := range arcs[lo:hi] {
			sorters.Of(w).sort(row)
		}
	})
	// An arc to a later point takes the mutual cohesion, or -1. Arcs to earlier points are only read.
	starts := make([]int, n+1)
	p.Ranges(n, pointsPerTask, func(_ *sched.Worker, lo, hi int) {
		for a := lo; a < hi; a++ {
			for i := len(arcs[a]) - 1; i >= 0 && arcs[a][i].target() > a; i-- {
				arc := &arcs[a][i]
				if back := find(arcs[arc.target()], a); back != nil {
					arc.set(min(arc.cohesion(), back.cohesion()))
					starts[a+1]++
				} else {
					arc.set(-1)
				}
			}
		}
	})
	for a := range n {
		starts[a+1] += starts[a]
	}
	ties := make([]T, starts[n])
	p.Ranges(n, pointsPerTask, func(_ *sched.Worker, lo, hi int) {
		own := ties[starts[lo]:starts[lo]:starts[hi]]
		for a := lo; a < hi; a++ {
			for _, arc := range arcs[a] {
				if arc.target() > a && arc.cohesion() >= 0 {
					own = append(own, T{a, arc.target(), arc.cohesion()})
				}
			}
			arcs[a] = nil
		}
	})
	return ties
}

// find reads only the targets of the other arcs, whose cohesion may be changing.
func find(arcs []Arc, to int) *Arc {
	lo, hi := 0, len(arcs)
	for lo < hi {
		if mid := (lo + hi) / 2; arcs[mid].target() < to {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo < len(arcs) && arcs[lo].target() == to {
		return &arcs[lo]
	}
	return nil
}

// sorter sorts arcs by scattering them over all points and reading them back.
type sorter struct {
	present  []uint64
	cohesion []float64
}

func newSorter(n int) *sorter { return &sorter{make([]uint64, (n+63)/64), make([]float64, n)} }

func (s *sorter) sort(arcs []Arc) {
	for _, arc := range arcs {
		s.present[arc.to/64] |= 1 << (arc.to % 64)
		s.cohesion[arc.to] = arc.cohesion()
	}
	arcs = arcs[:0]
	for i, word := range s.present {
		for s.present[i] = 0; word != 0; word &= word - 1 {
			to := 64*i + bits.TrailingZeros64(word)
			arcs = append(arcs, newArc(to, s.cohesion[to]))
		}
	}
}
