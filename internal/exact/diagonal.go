// Package exact computes in float64 the few numbers that decide which ties are strong: the
// diagonal, the threshold, and any entry too near the threshold to call. They are the same
// for every algorithm, precision and instruction set, and so are the strong ties.
package exact

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Cut returns the least cohesion that is strong: within 1e-12 of the threshold counts as equal.
func Cut(threshold float64) float64 { return threshold * (1 - 1e-12) }

// Threshold returns half the mean of a diagonal.
func Threshold(diagonal []float64) float64 { return Sum(diagonal) / float64(2*len(diagonal)) }

// Sum adds in pairs, so that its error grows with the logarithm of the length.
func Sum(values []float64) float64 {
	if len(values) > 64 {
		half := len(values) / 8 * 4
		return Sum(values[:half]) + Sum(values[half:])
	}
	var a, b, c, d float64
	for ; len(values) >= 4; values = values[4:] {
		a, b, c, d = a+values[0], b+values[1], c+values[2], d+values[3]
	}
	for _, v := range values {
		a += v
	}
	return (a + b) + (c + d)
}

// Problem is the distances of a run, and what its focus pass found.
type Problem struct {
	Src   matrix.Source
	Facts matrix.Facts
	Order order.Order
	Sizes focus.Rows // by position
}

// RowsPerTask is enough rows of focus sizes to read them in whole cache lines.
const RowsPerTask = 32

// WorkerBytes is the memory that a worker of EachWeights takes.
func WorkerBytes(n int) int { return RowsPerTask*4*focus.Stride(n) + 8*n }

// EachWeights calls visit with the weights W[x,:] of the positions from lo to hi-1,
// which it may overwrite, and advances by one for each.
func (pr *Problem) EachWeights(p *sched.Pool, lo, hi int, visit func(w *sched.Worker, x int, weights []float64)) {
	type buffers struct {
		sizes   []uint32
		weights []float64
	}
	n := pr.Src.Len()
	stride, reciprocals := focus.Stride(n), focus.Reciprocals[float64](n)
	scratch := sched.NewScratch(p, func(a *sched.Arena) *buffers {
		return &buffers{sched.Make[uint32](a, min(n, RowsPerTask)*stride), sched.Make[float64](a, n)}
	})
	defer scratch.Free()
	p.Ranges(hi-lo, RowsPerTask, func(w *sched.Worker, from, to int) {
		b := scratch.Of(w)
		pr.Sizes.Read(lo+from, lo+to, b.sizes, stride)
		for i := range to - from {
			weights := b.weights
			for y, u := range b.sizes[i*stride:][:len(weights)] {
				weights[y] = reciprocals[u]
			}
			visit(w, lo+from+i, weights)
			w.Advance(1)
		}
	})
}

// Diagonal fills diagonal[lo:hi] with C[x,x], by position. A point supports itself in each of
// its foci, but only by half against a point at distance 0.
func (pr *Problem) Diagonal(p *sched.Pool, diagonal []float64, lo, hi int) {
	n := pr.Src.Len()
	rows := sched.NewScratch(p, func(*sched.Arena) *[]float64 { return new(make([]float64, n)) })
	pr.EachWeights(p, lo, hi, func(w *sched.Worker, x int, weights []float64) {
		if point := pr.Order.Point(x); pr.Facts.Twin[point] {
			for other, d := range pr.Src.Row64(point, 0, *rows.Of(w)) {
				if d == 0 {
					weights[pr.Order.Position(other)] /= 2
				}
			}
			matrix.Evict(pr.Src)
		}
		diagonal[x] = Sum(weights) / float64(n-1)
	})
}
