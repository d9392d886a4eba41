package strong

import (
	"math"
	"slices"
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/sched"
)

// fixedTotal is what a row's weights add up to as integers, short of 2^32 by room for their rounding.
const fixedTotal = 1<<32 - 1<<24

// AddArcs evaluates, for own's rows from lo to hi-1, the candidates that are among the others.
// A value may be off by allowed times all of its row's weights. If integer weights are that
// exact it gathers those, which takes a third fewer instructions and half the cache.
func AddArcs[P uint16 | uint32](s *Sparse, out *Collector, own, others *Lists[P], lo, hi int, allowed float64) {
	if doubt := float64(slices.Max(s.Listed)) / 2 / fixedTotal; doubt <= allowed {
		addArcs[P, uint32](s, out, own, others, lo, hi, doubt+slack)
	} else {
		addArcs[P, float64](s, out, own, others, lo, hi, slack)
	}
}

// addArcs is AddArcs for sums that are off by at most doubt times all of a row's weights.
func addArcs[P uint16 | uint32, T uint32 | float64](s *Sparse, out *Collector, own, others *Lists[P], lo, hi int, doubt float64) {
	evaluators, n := s.Evaluators(s.pool), s.Ranks.N
	adders := sched.NewScratch(s.pool, func(*sched.Arena) *adder[P, T] {
		return &adder[P, T]{Sparse: s, others: others, weights: make([]T, max(markPanels(n)*kernel.MarkPanel, uncheckedFrom(n)))}
	})
	s.EachWeights(s.pool, lo, hi, func(w *sched.Worker, row *exact.Weights) {
		x, a, bound := row.X, adders.Of(w), row.Sum()
		points, starts := own.of(x)
		window, unit := doubt*max(bound, 1), convert(s.Kernels, a.weights, row.Values, max(bound, 1))
		a.find(x, points)
		nearer := 0 // the points of x's list that are nearer than z, whose weights are gone
		for i, r := 0, 0; i < len(a.candidates); i++ {
			c := &a.candidates[i]
			for int(starts[r+1]) <= c.place {
				r++
			}
			for ; nearer < int(starts[r]); nearer++ {
				bound, a.weights[points[nearer]] = bound-row.At(int(points[nearer])), 0
			}
			inner := a.add(w, i, c.inner, 0)
			sum := bound - unit*inner
			if sum >= s.cut-window {
				sum -= unit * a.add(w, i, c.level, inner) / 2
			}
			z, cohesion, strong := int(points[c.place]), sum/float64(n-1), sum >= s.cut
			if math.Abs(sum-s.cut) <= window {
				cohesion = evaluators.Of(w).Entry(x, z)
				strong = cohesion >= exact.Cut(s.threshold)
			}
			if strong {
				out.deskOf(w).add(x, z, cohesion)
			}
		}
	})
}

// adder is one worker's state for a row x.
type adder[P uint16 | uint32, T uint32 | float64] struct {
	*Sparse
	others     *Lists[P]
	weights    []T
	radii      []uint32
	candidates []candidate
	marked     kernel.MarkedSum
}

// candidate is a z that has x in its list too.
type candidate struct {
	place        int     // in x's list
	inner, level stretch // z's points that are nearer than x, and those as near
}

// find looks up all candidates before any is evaluated, so that their cache misses overlap.
func (a *adder[P, T]) find(x int, points []P) {
	theirs := a.others.ranks
	a.radii, a.candidates = slices.Grow(a.radii[:0], len(points))[:len(points)], a.candidates[:0]
	for i, p := range points {
		if a.radii[i] = math.MaxUint32; int(p) != x && theirs.Lo <= int(p) && int(p) < theirs.Hi {
			a.radii[i] = theirs.At(int(p), x)
		}
	}
	for i, t := range a.radii {
		if z := int(points[i]); t <= a.Reach[z] {
			a.candidates = append(a.candidates, candidate{i, a.others.between(z, 0, t), a.others.between(z, t, t+1)})
		}
	}
}

// add returns the weight of a stretch of the i-th candidate's list, given that of all points before it.
func (a *adder[P, T]) add(w *sched.Worker, i int, part stretch, before float64) float64 {
	if part.count > 1024 {
		w.Advance(0)
	}
	var whole T
	if _, ints := any(whole).(uint32); part.marks < 0 || !ints {
		return gather(a.weights, a.others.points[part.first:][:part.count])
	}
	m, panels := &a.marked, markPanels(a.Ranks.N)
	m.Weights, m.Marks = matrix.Reinterpret[uint32](a.weights), a.others.marks[part.marks:][:panels]
	m.Next = a.others.marks[max(a.candidates[min(i+1, len(a.candidates)-1)].level.marks, 0):][:panels]
	a.Kernels.MarkedSum(m)
	return float64(m.Sum) - before
}

// convert fills dst from weights, which it uses up, and returns the worth of 1 in it. No weight
// is over half of total, so each integer is below 2^31.
func convert[T uint32 | float64](kernels *kernel.Set, dst []T, weights []float64, total float64) float64 {
	if same, ok := any(dst).([]float64); ok {
		copy(same, weights)
		return 1
	}
	scale := fixedTotal / total
	kernels.Quantize(kernel.Quantize{Weights: weights, Ints: matrix.Reinterpret[int32](dst)[:len(weights)], Scale: scale, Offset: 0.5})
	return 1 / scale
}

// unchecked is the number of weights with which 16-bit positions need no bounds checks.
const unchecked = math.MaxUint16 + 1

// uncheckedFrom returns that, if n is large enough to be worth the memory.
func uncheckedFrom(n int) int { return min(n/1024, 1) * unchecked }

// gather adds up the weights of some points.
func gather[P uint16 | uint32, T uint32 | float64](weights []T, points []P) float64 {
	var a, b T
	i := 0
	if unsafe.Sizeof(P(0)) == 2 && len(weights) >= unchecked {
		w := (*[unchecked]T)(weights)
		for ; i+16 <= len(points); i += 16 {
			group := (*[16]P)(points[i : i+16])
			four := func(k int) T {
				return w[uint16(group[k])] + w[uint16(group[k+1])] + w[uint16(group[k+2])] + w[uint16(group[k+3])]
			}
			a, b = a+(four(0)+four(4)), b+(four(8)+four(12))
		}
	}
	for ; i+4 <= len(points); i += 4 {
		group := (*[4]P)(points[i : i+4])
		a, b = a+(weights[group[0]]+weights[group[1]]), b+(weights[group[2]]+weights[group[3]])
	}
	for _, y := range points[i:] {
		a += weights[y]
	}
	return float64(a + b)
}
