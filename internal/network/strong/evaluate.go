package strong

import (
	"math"
	"slices"
	"unsafe"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// fixedTotal is what a row's weights add up to as integers, short of 2^32 by room for their rounding.
const fixedTotal = 1<<32 - 1<<24

// evaluate evaluates, for own's rows from lo to hi-1, the candidates that are among the others.
// A value may be off by half of the tolerance. If integer weights are that
// exact it gathers those, which takes a third fewer instructions and half the cache.
func evaluate[P uint16 | uint32](s *sparse, out *Collector, own, others *lists[P], lo, hi int) {
	allowed := s.Tolerance() * s.Threshold / s.Heaviest()
	if doubt := float64(slices.Max(s.listed)) / 2 / fixedTotal; doubt <= allowed {
		evaluateIn[P, uint32](s, out, own, others, lo, hi, doubt+slack)
	} else {
		evaluateIn[P, float64](s, out, own, others, lo, hi, slack)
	}
}

// evaluateIn is evaluate for sums that are off by at most doubt times all of a row's weights.
func evaluateIn[P uint16 | uint32, T uint32 | float64](s *sparse, out *Collector, own, others *lists[P], lo, hi int, doubt float64) {
	evaluators, n := exact.Evaluators(s.Inputs), s.Ranks.N
	adders := sched.NewScratch(s.Pool, func(*sched.Arena) *adder[P, T] {
		return &adder[P, T]{sparse: s, others: others, integers: unsafe.Sizeof(T(0)) == 4, rest: make([]float64, focus.Padded(n)), weights: make([]T, max(markPanels(n)*kernel.MarkPanel, uncheckedFrom(n)))}
	})
	exact.EachWeights(s.Inputs, lo, hi, func(w *sched.Worker, row *exact.Weights) {
		x, a, found := row.X, adders.Of(w), out.workerOf(w)
		points, starts := own.of(x)
		bound := row.Sum()
		window, unit := doubt*max(bound, 1), convert(s.Kernels, a.weights, row.Values, a.rest, max(bound, 1))
		a.find(x, points)
		nearer := 0 // the points of x's list that are nearer than z, whose weights are gone
		for i, r := 0, 0; i < len(a.candidates); i++ {
			c := &a.candidates[i]
			for starts[r+1] <= c.place {
				r++
			}
			for ; nearer < int(starts[r]); nearer++ {
				bound, a.weights[points[nearer]] = bound-row.Values[points[nearer]], 0
			}
			z := c.z
			inner := a.add(w, i, z, c.radius, c.first, c.level, 0)
			sum := bound - unit*inner
			if sum >= s.cut-window && c.end > c.level+1 { // x itself is at that radius, and has no weight
				sum -= unit * a.add(w, i, z, c.radius+1, c.level, c.end, inner) / 2
			}
			cohesion, strong := sum/float64(n-1), sum >= s.cut
			if math.Abs(sum-s.cut) <= window {
				cohesion = evaluators.Of(w).Entry(x, z)
				strong = cohesion >= exact.Cut(s.Threshold)
			}
			if strong {
				out.add(w, found, x, z, cohesion)
			}
		}
	})
}

// adder is one worker's state for a row x.
type adder[P uint16 | uint32, T uint32 | float64] struct {
	*sparse
	others        *lists[P]
	integers      bool // is T
	weights       []T
	rest          []float64
	points        []P
	places, radii []uint32
	candidates    []candidate
	marked        kernel.MarkedSum
	listed        kernel.ListedSum
}

// candidate is a z that has x in its list too.
type candidate struct {
	z             int
	place, radius uint32 // z's in x's list, and R[z,x]
	// Among the points of all lists, z's that are nearer than x are from first on, and those as near from level to end-1.
	first, level, end int
}

// find looks up all candidates before any is evaluated. Each of its loops has cache misses that overlap, or else branches.
func (a *adder[P, T]) find(x int, points []P) {
	theirs := a.others
	a.points, a.places, a.candidates = a.points[:0], a.places[:0], a.candidates[:0]
	for i, z := range points {
		if int(z) != x && theirs.ranks.Lo <= int(z) && int(z) < theirs.ranks.Hi {
			a.points, a.places = append(a.points, z), append(a.places, uint32(i))
		}
	}
	a.radii = slices.Grow(a.radii[:0], len(a.points))[:len(a.points)]
	rank.Column(theirs.ranks, a.points, x, a.radii)
	for i, z := range a.points {
		if row, t := &theirs.rows[int(z)-theirs.ranks.Lo], a.radii[i]; t <= a.reach[z] {
			a.candidates = append(a.candidates, candidate{z: int(z), place: a.places[i], radius: t, first: row.points, level: row.starts + int(t)})
		}
	}
	for i := range a.candidates {
		c := &a.candidates[i]
		starts := theirs.starts[c.level:][:2]
		c.level, c.end = c.first+int(starts[0]), c.first+int(starts[1])
	}
}

// add returns the weight of the points from lo to hi-1 of the i-th candidate's list, given that of all before them.
// They end the ball of z's ranks below the given one.
func (a *adder[P, T]) add(w *sched.Worker, i, z int, below uint32, lo, hi int, before float64) float64 {
	if hi-lo > 1024 {
		w.Advance(0)
	}
	if !a.integers {
		return float64(kernel.Gather(a.weights, a.others.points[lo:hi]))
	}
	weights, later := matrix.Reinterpret[uint32](a.weights), &a.candidates[min(i+2, len(a.candidates)-1)]
	if (hi-lo)*denseFrom >= a.N {
		if marks := a.others.marksOf(z, below); marks != nil {
			m := &a.marked
			m.Weights, m.Marks, m.Next = weights, marks, a.others.marksOf(later.z, later.radius+1)
			a.Kernels.MarkedSum(m)
			return float64(m.Sum) - before
		}
	}
	if a.Wide {
		return float64(kernel.Gather(weights, a.others.points[lo:hi]))
	}
	l, points := &a.listed, matrix.Reinterpret[uint16](a.others.points)
	l.Weights, l.Points, l.Next = weights, points[lo:hi], points[later.first:]
	a.Kernels.ListedSum(l)
	return float64(l.Sum)
}

// convert fills dst from weights, and returns the worth of 1 in it. No weight
// is over half of total, so each integer is below 2^31.
func convert[T uint32 | float64](kernels *kernel.Set, dst []T, weights, rest []float64, total float64) float64 {
	if same, ok := any(dst).([]float64); ok {
		copy(same, weights)
		return 1
	}
	scale := fixedTotal / total
	kernels.Quantize(kernel.Quantize{Weights: weights, Ints: matrix.Reinterpret[int32](dst)[:len(weights)], Rest: rest, Scale: scale, Offset: 0.5})
	return 1 / scale
}

// uncheckedFrom returns kernel.Unchecked, if n is large enough to be worth the memory.
func uncheckedFrom(n int) int { return min(n/1024, 1) * kernel.Unchecked }
