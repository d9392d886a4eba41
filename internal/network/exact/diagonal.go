// Package exact computes in float64 the few numbers that decide which ties are strong: the
// diagonal, the threshold, and any entry too near the threshold to call. They are the same
// for every algorithm, precision and instruction set, and so are the strong ties.
package exact

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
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
	Kernels *kernel.Set
	Src     matrix.Source
	Facts   matrix.Facts
	Order   order.Order
	Sizes   focus.Rows // by position
	// Ranks, if not nil, stands in for the rows of Src that it has, which may be costly to bring back.
	Ranks *rank.Matrix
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
	own     []uint32
}

// At returns W[X,y], whatever has become of Values.
func (w *Weights) At(y int) float64 { return focus.Weight(int(w.own[y])) }

// Sum adds up the values as they are now.
func (w *Weights) Sum() float64 { return w.weigher.Sum(w.Values) }

// EachWeights calls visit for the positions from lo to hi-1, and advances by one for each.
func (pr *Problem) EachWeights(p *sched.Pool, lo, hi int, visit func(w *sched.Worker, row *Weights)) {
	n := pr.Src.Len()
	stride := focus.Stride(n)
	scratch := sched.NewScratch(p, func(a *sched.Arena) *Weights {
		return &Weights{
			Values: sched.Make[float64](a, focus.Padded(n)), weigher: focus.Weigher{Kernels: pr.Kernels},
			sizes: sched.Make[uint32](a, min(n, RowsPerTask)*stride),
		}
	})
	defer scratch.Free()
	p.Ranges(hi-lo, RowsPerTask, func(w *sched.Worker, from, to int) {
		row := scratch.Of(w)
		pr.Sizes.Read(lo+from, lo+to, row.sizes, stride)
		for row.X = lo + from; row.X < lo+to; row.X++ {
			row.own = row.sizes[(row.X-lo-from)*stride:]
			row.weigher.Invert(row.Values, row.own)
			visit(w, row)
			w.Advance(1)
		}
	})
}

// Diagonal fills diagonal[lo:hi] with C[x,x], by position. A point supports itself in each of
// its foci, but only by half against a point at distance 0.
func (pr *Problem) Diagonal(p *sched.Pool, diagonal []float64, lo, hi int) {
	n := pr.Src.Len()
	distances, ranks := sched.Buffers[float64](p, n), sched.Buffers[uint32](p, n)
	pr.EachWeights(p, lo, hi, func(w *sched.Worker, row *Weights) {
		switch point := pr.Order.Point(row.X); {
		case !pr.Facts.Twin[point]:
		case pr.hasRanks(row.X):
			pr.Ranks.Row(row.X, 0, ranks(w))
			for y, r := range ranks(w) {
				if r == 0 {
					row.Values[y] /= 2
				}
			}
		default:
			for other, d := range pr.Src.Row64(point, 0, distances(w)) {
				if d == 0 {
					row.Values[pr.Order.Position(other)] /= 2
				}
			}
			matrix.Evict(pr.Src)
		}
		diagonal[row.X] = row.Sum() / float64(n-1)
	})
}

func (pr *Problem) hasRanks(x int) bool {
	return pr.Ranks != nil && pr.Ranks.Lo <= x && x < pr.Ranks.Hi
}
