package distance

import (
	"context"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/read/compressed"
)

// packSparse checks tidy rows, and transforms them in place as the metric demands.
func packSparse(ctx context.Context, rows compressed.Rows, o Options) (*sparseSpace, error) {
	m := o.Metric.kind
	smallest, largest, err := sparseMagnitudes(ctx, rows, m)
	if err != nil {
		return nil, err
	}
	kernels, err := o.kernels()
	if err != nil {
		return nil, err
	}
	s := &sparseSpace{Rows: rows, kernels: kernels, form: form{dim: rows.Dim, kind: m, digits: o.Digits}}
	count := s.chooseUnit(ctx, rows.Values, smallest, largest)
	s.sizes, s.offsets = make([]float64, rows.Len()), make([]float64, rows.Len())

	// Under correlation a point may lose entries, so the rows move up as they are done.
	start := 0
	for i := 0; i < rows.Len() && ctx.Err() == nil; i++ {
		columns, values := rows.Columns[start:rows.Starts[i+1]], rows.Values[start:rows.Starts[i+1]]
		count(values)
		kept, err := s.transform(i, columns, values)
		if err != nil {
			return nil, &PointError{Point: i, Coordinate: -1, Other: -1, Err: err}
		}
		copy(rows.Columns[rows.Starts[i]:], columns[:kept])
		copy(rows.Values[rows.Starts[i]:], values[:kept])
		start, rows.Starts[i+1] = rows.Starts[i+1], rows.Starts[i]+kept
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.Rows = rows.Trimmed().Narrow()
	s.exact = m == hamming || m == jaccard || (m == euclidean || m == manhattan || m == brayCurtis) && s.whole()
	return s, nil
}

// sparseMagnitudes is magnitudes for tidy rows.
func sparseMagnitudes(ctx context.Context, rows compressed.Rows, m kind) (smallest, largest float64, err error) {
	limit := coordinateLimit(m, rows.Dim)
	smallest = math.Inf(1)
	for i := 0; i < rows.Len() && ctx.Err() == nil; i++ {
		columns, values := rows.Of(i)
		for k, v := range values {
			size := math.Abs(v)
			if !(size <= limit) {
				return 0, 0, coordinateError(i, int(columns[k]), v)
			}
			if size > largest {
				largest = size
			}
			if size < smallest {
				smallest = size
			}
		}
	}
	return smallest, largest, ctx.Err()
}

// transform readies point i, and returns how many of its entries are left.
func (s *sparseSpace) transform(i int, columns []uint32, values []float64) (kept int, err error) {
	switch {
	case s.kind == correlation:
		values = values[:aboutMode(columns, values, s.dim)]
		if len(values) == 0 {
			return 0, ErrConstant
		}
		s.offsets[i] = standardScore(values, s.dim) * math.Sqrt(float64(s.dim))
	case s.kind == cosine && len(values) == 0:
		return 0, ErrZeroVector
	default:
		if err := transform(values, s.kind); err != nil {
			return 0, err
		}
	}
	s.sizes[i] = 1
	if s.kind != cosine && s.kind != correlation {
		s.sizes[i] = mergeSum(operations[s.kind], entryList{columns, values}, entryList{})
	}
	return len(values), nil
}

// whole reports that the values are whole numbers, and small enough for every sum over two points to be exact.
func (s *sparseSpace) whole() bool {
	return !slices.ContainsFunc(s.sizes, func(size float64) bool { return !(size < 0x1p50) }) &&
		!slices.ContainsFunc(s.Values, func(v float64) bool { return v != math.Trunc(v) })
}

// aboutMode subtracts from a point its commonest coordinate, the least if there are several, and returns how many
// entries that leaves. Points that differ by an offset then have the same entries, and a constant one has none.
func aboutMode(columns []uint32, values []float64, dim int) int {
	if len(values) < dim-len(values) {
		return len(values)
	}
	scale, point := rounding.NearOne(largestMagnitude(values)), make([]float64, dim)
	for k, column := range columns {
		point[column] = values[k] * scale
	}
	sorted := slices.Clone(point)
	slices.Sort(sorted)
	mode, most, run := 0.0, 0, 0
	for k, v := range sorted {
		if k > 0 && v != sorted[k-1] {
			run = 0
		}
		run++
		if run > most {
			mode, most = v, run
		}
	}
	kept := 0
	for column, v := range point {
		if v != mode {
			columns[kept], values[kept] = uint32(column), v-mode
			kept++
		}
	}
	return kept
}

// standardScore scales a point so that it would have length 1 once centred, and returns its mean.
func standardScore(values []float64, dim int) (mean float64) {
	largest := largestMagnitude(values)
	for k := range values {
		values[k] /= largest
		mean += values[k]
	}
	mean /= float64(dim)
	squares := float64(float64(dim-len(values)) * mean * mean)
	for _, v := range values {
		squares += float64((v - mean) * (v - mean))
	}
	length := math.Sqrt(squares)
	for k := range values {
		values[k] /= length
	}
	return mean / length
}
