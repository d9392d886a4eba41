package distance

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/matrix/triangle"
)

const lanes = kernel.DistanceLanes

// pack checks the points, transforms them as the metric demands, and lays them out in panels.
func pack(ctx context.Context, p Points, o Options) (*packed, error) {
	m := o.Metric.kind
	smallest, largest, err := magnitudes(ctx, p, m)
	if err != nil {
		return nil, err
	}
	kernels, err := o.kernels()
	if err != nil {
		return nil, err
	}
	s := &packed{n: p.N, form: form{dim: p.Dim, kind: m, digits: o.Digits}, kernels: kernels}
	count := s.chooseUnit(ctx, p.Data, smallest, largest)
	if s.panels, err = aligned(ctx, (p.N+lanes-1)/lanes*lanes*p.Dim); err != nil {
		return nil, err
	}

	var point []float64
	for i := 0; i < p.N && ctx.Err() == nil; i++ {
		point = append(point[:0], p.point(i)...)
		count(point)
		if err := transform(point, m); err != nil {
			return nil, &PointError{Point: i, Coordinate: -1, Other: -1, Err: err}
		}
		column := s.from(i)
		for k, v := range point {
			column[k*lanes] = v
		}
	}
	return s, ctx.Err()
}

// counts reports whether coordinates are counted in a unit, if they have one.
func (s *form) counts() bool {
	return s.digits != NoRounding && s.kind != hamming && s.kind != jaccard && s.kind != custom
}

// chooseUnit looks for a unit of which all values are multiples, and returns what turns values into counts of it.
// smallest and largest are the magnitudes of those that are not zero.
func (s *form) chooseUnit(ctx context.Context, values []float64, smallest, largest float64) (count func([]float64)) {
	s.unit = 1
	if s.counts() {
		if grid, ok := rounding.FindGrid(ctx, values, largest); ok {
			s.unit = grid.Unit
			return func(point []float64) {
				for k, v := range point {
					point[k] = grid.Count(v)
				}
			}
		}
	}
	s.extreme = smallest < 0x1p-400 || largest > 0x1p400
	return func([]float64) {}
}

// magnitudes checks the coordinates, and returns the range of those that are not zero.
func magnitudes(ctx context.Context, p Points, m kind) (smallest, largest float64, err error) {
	limit := coordinateLimit(m, p.Dim)
	smallest = math.Inf(1)
	for i := 0; i < p.N && ctx.Err() == nil; i++ {
		for k, v := range p.point(i) {
			size := math.Abs(v)
			if !(size <= limit) {
				return 0, 0, coordinateError(i, k, v)
			}
			if size > largest {
				largest = size
			}
			if size < smallest && size != 0 {
				smallest = size
			}
		}
	}
	return smallest, largest, ctx.Err()
}

// coordinateLimit keeps every distance finite, since +Inf would tie pairs that are not tied.
func coordinateLimit(m kind, dim int) float64 {
	switch m {
	case euclidean, manhattan, chebyshev, brayCurtis:
		return math.MaxFloat64 / 4 / float64(dim)
	}
	return math.MaxFloat64
}

func coordinateError(i, k int, v float64) error {
	e := &PointError{Point: i, Coordinate: k, Other: -1, Value: v, Err: ErrNotFinite}
	if finite(v) {
		e.Err = ErrTooLarge
	}
	return e
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// aligned returns n zeros that start on a cache line, so that no vector load spans two.
func aligned(ctx context.Context, n int) ([]float64, error) {
	all, err := triangle.Allocate[float64](ctx, n+7)
	if err != nil {
		return nil, err
	}
	return all[-uintptr(unsafe.Pointer(&all[0]))%64/8:][:n], nil
}

// transform turns a point into the vector whose differences give the metric.
func transform(point []float64, m kind) error {
	switch m {
	case cosine:
		if !normalize(point) {
			return ErrZeroVector
		}
	case correlation:
		center(point)
		if !normalize(point) {
			return ErrConstant
		}
	case jaccard:
		for k, v := range point {
			if v != 0 {
				point[k] = 1
			}
		}
	}
	return nil
}

// normalize scales v to length 1, unless it is all zeros. Dividing by the largest entry first
// avoids overflow, and gives exact multiples of one vector the very same bits.
func normalize(v []float64) bool {
	largest := largestMagnitude(v)
	if largest == 0 {
		return false
	}
	squares := 0.0
	for k := range v {
		v[k] /= largest
		squares += float64(v[k] * v[k])
	}
	length := math.Sqrt(squares)
	for k := range v {
		v[k] /= length
	}
	return true
}

// center makes v a multiple of v - mean(v). It never divides, so whole numbers stay exact, and it
// subtracts the first entry beforehand, so a constant v becomes zero and an offset costs no digits.
func center(v []float64) {
	scale := rounding.NearOne(largestMagnitude(v))
	first, sum := float64(v[0]*scale), 0.0
	for k := range v {
		v[k] = float64(v[k]*scale) - first
		sum += v[k]
	}
	for k := range v {
		v[k] = float64(v[k]*float64(len(v))) - sum
	}
}

func largestMagnitude(v []float64) float64 { return max(slices.Max(v), -slices.Min(v)) }
