package distance

import (
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix/rounding"
)

// operations has the sum that each metric is made from.
var operations = [haversine]kernel.DistanceOp{
	euclidean:   kernel.DistanceSquares,
	manhattan:   kernel.DistanceAbsDiffs,
	chebyshev:   kernel.DistanceLargest,
	cosine:      kernel.DistanceSquares,
	correlation: kernel.DistanceSquares,
	hamming:     kernel.DistanceUnequal,
	jaccard:     kernel.DistanceAbsDiffs,
	brayCurtis:  kernel.DistanceAbsDiffs,
}

// isRatio reports that the metric needs the total, sum |a+b|, as well.
func (m kind) isRatio() bool { return m == jaccard || m == brayCurtis }

// form is how sums become distances.
type form struct {
	dim     int
	kind    kind
	digits  int
	unit    float64 // the length of 1 in the sums
	extreme bool    // squares may overflow or underflow
}

// finishRow turns the sums of row i, from column j on, into distances.
func (s *packed) finishRow(dst, sums, totals []float64, i, j int) {
	s.finish(dst, sums, totals, func(k int) float64 { return s.scaledEuclidean(i, j+k) })
}

// finish turns sums into distances. scaled gives the Euclidean distance of the k-th pair, where its sum is out of range.
func (s *form) finish(dst, sums, totals []float64, scaled func(k int) float64) {
	sums, totals = sums[:len(dst)], totals[:len(dst)]
	switch s.kind {
	case euclidean:
		s.roots(dst, sums, scaled)
	case manhattan, chebyshev:
		for k, sum := range sums {
			dst[k] = sum * s.unit
		}
	case cosine, correlation:
		// For unit vectors 1 - a.b = |a-b|^2 / 2, which does not cancel when they are close.
		for k, sum := range sums {
			dst[k] = min(sum/2, 2)
		}
	case hamming:
		for k, sum := range sums {
			dst[k] = sum / float64(s.dim)
		}
	case jaccard:
		// The total counts a shared coordinate twice and any other once.
		for k, sum := range sums {
			dst[k] = 2 * sum / max(sum+totals[k], 1)
		}
	case brayCurtis:
		for k, sum := range sums {
			dst[k] = ratio(sum, totals[k])
		}
	}
	rounding.Slice(dst, s.digits)
}

func ratio(sum, total float64) float64 {
	if sum == 0 {
		return 0
	}
	return sum / total
}

func (s *form) roots(dst, sums []float64, scaled func(k int) float64) {
	for k, sum := range sums {
		// Beside a sum above 2^-900, the squares that underflowed would not have counted.
		if s.extreme && (sum < 0x1p-900 || sum > math.MaxFloat64) {
			dst[k] = scaled(k)
		} else {
			dst[k] = math.Sqrt(sum) * s.unit
		}
	}
}

// scaledEuclidean is the distance of two points whose squared differences leave the range of float64.
func (s *packed) scaledEuclidean(i, j int) float64 {
	a, b := s.from(i), s.from(j)
	largest := 0.0
	for k := range s.dim {
		largest = max(largest, math.Abs(a[k*lanes]-b[k*lanes]))
	}
	scale, sum := rounding.NearOne(largest), 0.0
	for k := range s.dim {
		d := (a[k*lanes] - b[k*lanes]) * scale
		sum += float64(d * d)
	}
	return math.Sqrt(sum) / scale
}
