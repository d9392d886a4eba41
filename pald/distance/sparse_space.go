package distance

import (
	"fmt"
	"math"
	"sync"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/read/compressed"
)

// sparseSpace is sparse points under a named metric. Its columns may have been renumbered, so form.dim is the true number.
type sparseSpace struct {
	compressed.Rows
	form
	kernels *kernel.Set
	// sizes has each point's sum against a point of zeros.
	sizes []float64
	// offsets has, under correlation, each point's mean times the root of dim. The values themselves are not centred.
	offsets []float64
	// exact says that no sum is rounded, so that its terms may be taken in any order.
	exact bool
	// spread has slices of Dim zeros, over which to spread a point.
	spread sync.Pool
}

func (s *sparseSpace) entries(i int) entryList {
	columns, values := s.Of(i)
	return entryList{columns, values}
}

func (s *sparseSpace) at(i, j int) float64 {
	var sum, total [1]float64
	a, b := s.entries(i), s.entries(j)
	switch s.kind {
	case correlation:
		sum[0] = mergeCentred(a, b, (s.offsets[i]-s.offsets[j])/math.Sqrt(float64(s.dim)), s.dim)
	case jaccard:
		sum[0], total[0] = mergeSum(kernel.DistanceAbsDiffs, a, b), s.sizes[i]+s.sizes[j]
	case brayCurtis:
		sum[0], total[0] = mergeRatio(a, b)
	default:
		sum[0] = mergeSum(operations[s.kind], a, b)
	}
	s.finish(sum[:], sum[:], total[:], func(int) float64 { return mergeScaled(a, b) })
	return sum[0]
}

func (s *sparseSpace) fillRow(i, j int, dst []float64) {
	if !s.exact {
		for k := range dst {
			dst[k] = s.at(i, j+k)
		}
		return
	}
	point, ok := s.spread.Get().(*[]float64)
	if !ok {
		point = new(make([]float64, s.Dim))
	}
	columns, values := s.Of(i)
	for k, column := range columns {
		(*point)[column] = values[k]
	}
	var totals [blockColumns]float64
	for len(dst) > 0 {
		sums := dst[:min(len(dst), len(totals))]
		for k := range sums {
			sums[k], totals[k] = s.against(*point, s.sizes[i], j+k)
		}
		s.finish(sums, sums, totals[:], nil)
		j, dst = j+len(sums), dst[len(sums):]
	}
	for _, column := range columns {
		(*point)[column] = 0
	}
	s.spread.Put(point)
}

// against returns the exact sums of point j with a dense point of the given size. It starts from the sums of the dense one
// against zeros, and corrects them in j's columns, which is several times quicker than to merge two lists.
func (s *sparseSpace) against(point []float64, size float64, j int) (sum, total float64) {
	columns, values := s.Of(j)
	values = values[:len(columns)]
	switch s.kind {
	case hamming:
		unequal := 0
		for k, column := range columns {
			unequal += oneIf(point[column] != values[k]) - oneIf(point[column] != 0)
		}
		return size + float64(unequal), 0
	case manhattan, brayCurtis:
		for k, column := range columns {
			a, b := point[column], values[k]
			sum, total = sum+(math.Abs(a-b)-math.Abs(a)), total+(math.Abs(a+b)-math.Abs(a))
		}
		return size + sum, size + total
	}
	dot := 0.0
	for k, column := range columns {
		dot += point[column] * values[k]
	}
	total = size + s.sizes[j]
	return total - 2*dot, total
}

func (s *sparseSpace) points() *matrix.Points {
	p := &matrix.Points{
		Dim: s.Dim, Sparse: &matrix.Sparse{Starts: s.Starts, Columns: s.Columns, Values: s.Values, Norms: s.sizes},
		Folds: s.kind != chebyshev && (s.kind != euclidean || !s.extreme), Ratio: s.kind.isRatio(), Op: operations[s.kind],
		Identity: func() [][]byte {
			return [][]byte{fmt.Append(nil, s.form), matrix.Reinterpret[byte](s.Starts), matrix.Reinterpret[byte](s.Columns), matrix.Reinterpret[byte](s.Values)}
		},
	}
	// Offsets are what says that the fold follows from a dot product.
	if p.Op == kernel.DistanceSquares || s.kind == jaccard {
		p.Sparse.Offsets = s.offsets
	}
	return p
}
