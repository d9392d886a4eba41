package distance

import (
	"context"
	"fmt"
	"math"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/pald"
)

// Sparse is points of Dim coordinates, of which only those that are not zero are given, in compressed rows:
// point i has Values[k] in column Columns[k], counted from 0, for k from Starts[i] to Starts[i+1]-1.
// These are the indptr, indices and data of SciPy's csr_array. They are never modified.
//
// A point's columns may come in any order, values in one column are added up, and a value may be zero.
type Sparse struct {
	Starts  []int // one more than there are points, from 0 up to len(Values)
	Columns []uint32
	Values  []float64
	Dim     int
}

// Compute is [Compute] for sparse points, under any metric but a [Func]. The distances have the very bits of the same
// points held densely, except under [Correlation], where they agree to rounding.
func (s Sparse) Compute(ctx context.Context, o Options) (pald.Matrix, error) {
	space, err := s.newSpace(ctx, o)
	if err != nil {
		return nil, err
	}
	return stored(ctx, space, s.len(), o.Threads)
}

// OnDemand is [OnDemand] for sparse points, with the very bits that [Sparse.Compute] stores.
// It holds one copy of the values that are not zero.
func (s Sparse) OnDemand(o Options) (pald.Matrix, error) {
	space, err := s.newSpace(context.Background(), o)
	if err != nil {
		return nil, err
	}
	return onDemand{n: s.len(), space: space}, nil
}

func (s Sparse) len() int { return max(len(s.Starts)-1, 0) }

func (s Sparse) newSpace(ctx context.Context, o Options) (space, error) {
	if err := s.checkShape(); err != nil {
		return nil, err
	}
	if err := o.check(); err != nil {
		return nil, fmt.Errorf("distance: %w: %w", pald.ErrOption, err)
	}
	if o.Metric.kind == custom {
		return nil, fmt.Errorf("distance: %w: a Func takes dense points; use a named metric, or pass Points", pald.ErrOption)
	}
	rows, err := compressed.Rows(s).Tidy(ctx)
	if err != nil {
		return nil, err
	}
	switch {
	case o.Metric != Haversine:
		rows.Values, _ = o.decimals(rows.Values)
		return packSparse(ctx, rows, o)
	case s.Dim != 2:
		return nil, errNotPlaces(s.Dim)
	}
	return newSpace(ctx, Points{Data: rows.Dense(), N: s.len(), Dim: 2}, o)
}

// tidy checks the shape, and copies the rows only if they are not tidy.
func (s Sparse) tidy(ctx context.Context) (compressed.Rows, error) {
	rows := compressed.Rows(s)
	if err := s.checkShape(); err != nil || rows.IsTidy() {
		return rows, err
	}
	return rows.Tidy(ctx)
}

func (s Sparse) checkShape() error {
	bad := func(format string, args ...any) error {
		return fmt.Errorf("distance: %w: %s", ErrShape, fmt.Sprintf(format, args...))
	}
	n := len(s.Starts) - 1
	switch {
	case len(s.Columns) != len(s.Values):
		return bad("there are %d columns for %d values; give each value its column", len(s.Columns), len(s.Values))
	case n < 0 && len(s.Values) > 0:
		return bad("Starts is empty; it needs the start of each point, and then the number of values")
	case s.Dim < 0 || s.Dim == 0 && n > 0:
		return bad("points have %d coordinates; they need at least one", s.Dim)
	case n < 0:
		return nil
	case int64(n) > math.MaxUint32:
		return bad("there are %d points; use fewer than 2^32", n)
	case s.Starts[0] != 0 || s.Starts[n] != len(s.Values):
		return bad("Starts runs from %d to %d; it must run from 0 to the number of values, %d", s.Starts[0], s.Starts[n], len(s.Values))
	}
	for i := range n {
		if s.Starts[i+1] < s.Starts[i] {
			return bad("point %d starts at %d and ends at %d; Starts must never fall", i, s.Starts[i], s.Starts[i+1])
		}
	}
	for i := range n {
		for _, column := range s.Columns[s.Starts[i]:s.Starts[i+1]] {
			if int64(column) >= int64(s.Dim) {
				return bad("point %d has column %d, but Dim is %d; count columns from 0, or raise Dim", i, column, s.Dim)
			}
		}
	}
	return nil
}
