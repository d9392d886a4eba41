// Package exact computes in float64 the few numbers that decide which ties are strong: the
// diagonal, the threshold, and any entry too near the threshold to call. They are the same
// for every algorithm, precision and instruction set, and so are the strong ties.
package exact

import (
	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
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

// RowsPerTask is enough rows of focus sizes to read them in whole cache lines.
const RowsPerTask = 32

// WorkerBytes is the memory that a worker of EachWeights takes.
func WorkerBytes(n int) int { return RowsPerTask*4*focus.Stride(n) + 8*n }

// Weights is one row of W.
type Weights struct {
	X int
	// Values is by position, and then has zeros up to a padded length. It may be overwritten.
	Values  []float64
	weigher focus.Weigher
	sizes   []uint32 // of the task's rows
}

// Sum adds up the values as they are now.
func (w *Weights) Sum() float64 { return w.weigher.Sum(w.Values) }

// EachWeights calls visit for the positions from lo to hi-1, and advances by one for each.
func EachWeights(in *cohesion.Inputs, lo, hi int, visit func(w *sched.Worker, row *Weights)) {
	n := in.N
	stride := focus.Stride(n)
	scratch := sched.NewScratch(in.Pool, func(a *sched.Arena) *Weights {
		return &Weights{
			Values: sched.Make[float64](a, focus.Padded(n)), weigher: focus.Weigher{Kernels: in.Kernels},
			sizes: sched.Make[uint32](a, min(n, RowsPerTask)*stride),
		}
	})
	defer scratch.Free()
	in.Pool.Ranges(hi-lo, RowsPerTask, func(w *sched.Worker, from, to int) {
		row := scratch.Of(w)
		in.Sizes.Read(lo+from, lo+to, row.sizes, stride)
		for row.X = lo + from; row.X < lo+to; row.X++ {
			row.weigher.Invert(row.Values, row.sizes[(row.X-lo-from)*stride:])
			visit(w, row)
			w.Advance(1)
		}
	})
}

// FindThreshold sets the diagonal and the threshold of in. A point supports itself in each of
// its foci, but only by half against a point at distance 0.
func FindThreshold(in *cohesion.Inputs) {
	n, diagonal := in.N, make([]float64, in.N)
	lo, hi := in.Own()
	in.Begin(hi - lo)
	distances, ranks := sched.Buffers[float64](in.Pool, n), sched.Buffers[uint32](in.Pool, n)
	EachWeights(in, lo, hi, func(w *sched.Worker, row *Weights) {
		switch point := in.Order.Point(row.X); {
		case !in.Facts.Twin[point]:
		case hasRanks(in, row.X):
			in.Ranks.Row(row.X, 0, ranks(w))
			for y, r := range ranks(w) {
				if r == 0 {
					row.Values[y] /= 2
				}
			}
		default:
			for other, d := range in.Src.Row64(point, 0, distances(w)) {
				if d == 0 {
					row.Values[in.Order.Position(other)] /= 2
				}
			}
			matrix.Evict(in.Src)
		}
		diagonal[row.X] = row.Sum() / float64(n-1)
	})
	process.Complete(in.Team, diagonal)
	in.Diagonal, in.Threshold = diagonal, Threshold(diagonal)
}

func hasRanks(in *cohesion.Inputs, x int) bool {
	return in.Ranks != nil && in.Ranks.Lo <= x && x < in.Ranks.Hi
}
