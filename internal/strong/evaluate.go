package strong

import (
	"math"
	"slices"
	"unsafe"

	"github.com/fastpald/fastpald/internal/exact"
	"github.com/fastpald/fastpald/internal/focus"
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
	evaluators, scale, first, count := s.Evaluators(s.pool), 1/float64(s.ranks.N-1), others.ranks.Lo, others.ranks.Hi-others.ranks.Lo
	stride := focus.Stride(count)
	radii := sched.Buffers[uint32](s.pool, min(exact.RowsPerTask, hi-lo)*stride)
	padded := sched.Buffers[T](s.pool, max(focus.Padded(s.ranks.N), uncheckedFrom(s.ranks.N)))
	s.EachWeights(s.pool, lo, hi, func(w *sched.Worker, row *exact.Weights) {
		x, b, weights := row.X, s.rows.Of(w), padded(w)
		if (x-lo)%exact.RowsPerTask == 0 {
			others.ranks.Columns(first, count, x, min(exact.RowsPerTask, hi-x), radii(w), stride)
		}
		toX := radii(w)[(x-lo)%exact.RowsPerTask*stride:][:count]
		points, starts := own.of(x)
		bound, found := row.Sum(), b.arcs[:0]
		window, unit := doubt*bound, convert(weights, row.Values, bound)
		for r := range len(starts) - 1 {
			level := points[starts[r]:starts[r+1]]
			for _, p := range level {
				z := int(p)
				if z == x || z < first || z >= first+count || toX[z-first] > s.Reach[z] {
					continue
				}
				near, at := others.of(z)
				t := toX[z-first]
				sum := bound - unit*gather(weights, near[:at[t]])
				if sum >= s.cut-window {
					sum -= unit * gather(weights, near[at[t]:at[t+1]]) / 2
				}
				c, strong := sum*scale, sum >= s.cut
				if math.Abs(sum-s.cut) <= window {
					c = evaluators.Of(w).Entry(x, z)
					strong = c >= exact.Cut(s.threshold)
				}
				if strong {
					found = append(found, Arc{s.Order.Point(z), c})
				}
				if at[t+1] > 1024 {
					w.Advance(0)
				}
			}
			// From here on, these points are nearer to x than z is.
			for _, y := range level {
				bound, weights[y] = bound-row.Values[y], 0
			}
		}
		b.arcs = found
		out.add(x, found)
	})
}

// convert fills dst from weights with the given sum, and returns the worth of 1 in it.
func convert[T uint32 | float64](dst []T, weights []float64, sum float64) float64 {
	if same, ok := any(dst).([]float64); ok {
		copy(same, weights)
		return 1
	}
	scale := fixedTotal / sum
	for y, w := range weights[:min(len(weights), len(dst))] {
		dst[y] = T(w*scale + 0.5)
	}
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
