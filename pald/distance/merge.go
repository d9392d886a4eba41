package distance

import (
	"iter"
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix/rounding"
)

// The sums of two sparse points. They take the columns that either has in rising order, and the others would add 0,
// so they have the bits of the dense kernels.

// entryList is the coordinates of a point that are not zero, by rising column.
type entryList struct {
	columns []uint32
	values  []float64
}

func oneIf(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

// valueIf returns v for 1 and 0 for 0. Which point has the next column is a toss-up, so a branch would cost more than the sum.
func valueIf(v float64, one int) float64 {
	return math.Float64frombits(math.Float64bits(v) & uint64(-one))
}

// merge yields both coordinates of every column that a or b has.
func merge(a, b entryList) iter.Seq2[float64, float64] {
	return func(yield func(x, y float64) bool) {
		ac, av, bc, bv := a.columns, a.values[:len(a.columns)], b.columns, b.values[:len(b.columns)]
		for p, q := 0, 0; ; {
			var x, y float64
			switch {
			case uint(p) < uint(len(ac)) && uint(q) < uint(len(bc)):
				inA, inB := oneIf(ac[p] <= bc[q]), oneIf(bc[q] <= ac[p])
				x, y = valueIf(av[p], inA), valueIf(bv[q], inB)
				p, q = p+inA, q+inB
			case uint(p) < uint(len(ac)):
				x, p = av[p], p+1
			case uint(q) < uint(len(bc)):
				y, q = bv[q], q+1
			default:
				return
			}
			if !yield(x, y) {
				return
			}
		}
	}
}

func mergeSum(op kernel.DistanceOp, a, b entryList) (sum float64) {
	switch op {
	case kernel.DistanceSquares:
		for x, y := range merge(a, b) {
			sum += float64((x - y) * (x - y))
		}
	case kernel.DistanceAbsDiffs:
		for x, y := range merge(a, b) {
			sum += math.Abs(x - y)
		}
	case kernel.DistanceLargest:
		// Bits rise with magnitude, and their maximum is quicker than one that must look out for NaN.
		var largest uint64
		for x, y := range merge(a, b) {
			largest = max(largest, math.Float64bits(x-y)&^(1<<63))
		}
		sum = math.Float64frombits(largest)
	default:
		unequal := 0
		for x, y := range merge(a, b) {
			unequal += oneIf(x != y)
		}
		sum = float64(unequal)
	}
	return sum
}

// mergeRatio returns sum |a-b| and sum |a+b|.
func mergeRatio(a, b entryList) (sum, total float64) {
	for x, y := range merge(a, b) {
		sum, total = sum+math.Abs(x-y), total+math.Abs(x+y)
	}
	return sum, total
}

// mergeCentred returns sum (a-b-shift)^2 over all dim columns.
func mergeCentred(a, b entryList, shift float64, dim int) (sum float64) {
	for x, y := range merge(a, b) {
		d := x - y - shift
		sum, dim = sum+float64(d*d), dim-1
	}
	return sum + float64(float64(dim)*shift*shift)
}

// mergeScaled is the Euclidean distance of two points whose squared differences leave the range of float64.
func mergeScaled(a, b entryList) float64 {
	scale, sum := rounding.NearOne(mergeSum(kernel.DistanceLargest, a, b)), 0.0
	for x, y := range merge(a, b) {
		d := (x - y) * scale
		sum += float64(d * d)
	}
	return math.Sqrt(sum) / scale
}
