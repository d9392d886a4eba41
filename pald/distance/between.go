package distance

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/sched/fanout"
)

// The distances between two tables are some of those within both together, so that they are equal wherever a run on both finds them so.

// table is points, dense or sparse.
type table interface {
	len() int
	// values returns the coordinates of the points from lo to hi-1, perhaps without their zeros.
	values(lo, hi int) []float64
	// with returns the space of this table, followed by some points of another of its type.
	with(ctx context.Context, other table, points []int, o Options) (space, error)
}

type (
	denseTable  Points
	sparseTable compressed.Rows
)

func (t denseTable) len() int                     { return t.N }
func (t denseTable) values(lo, hi int) []float64  { return t.Data[lo*t.Dim : hi*t.Dim] }
func (t sparseTable) len() int                    { return compressed.Rows(t).Len() }
func (t sparseTable) values(lo, hi int) []float64 { return t.Values[t.Starts[lo]:t.Starts[hi]] }

func (t denseTable) with(ctx context.Context, other table, points []int, o Options) (space, error) {
	joint := Points{Data: append(make([]float64, 0, (t.N+len(points))*t.Dim), t.Data...), N: t.N + len(points), Dim: t.Dim}
	for _, i := range points {
		joint.Data = append(joint.Data, other.values(i, i+1)...)
	}
	return newSpace(ctx, joint, o)
}

func (t sparseTable) with(ctx context.Context, other table, points []int, o Options) (space, error) {
	return Sparse(compressed.Rows(t).With(compressed.Rows(other.(sparseTable)), points)).newSpace(ctx, o)
}

func between(ctx context.Context, reference, others table, o Options) ([][]float64, error) {
	n := reference.len()
	rows := slices.Collect(slices.Chunk(make([]float64, others.len()*n), n))
	for _, points := range byUnit(ctx, reference, others, o) {
		s, err := reference.with(ctx, others, points, o)
		if bad, ok := errors.AsType[*PointError](err); ok && bad.Point < n {
			return nil, fmt.Errorf("in the reference: %w", err)
		} else if ok {
			bad.Point = points[bad.Point-n]
		}
		if err != nil {
			return nil, err
		}
		own := make([][]float64, len(points))
		for k, i := range points {
			own[k] = rows[i]
		}
		if err := fillRows(ctx, s, n, own, o.Threads); err != nil {
			return nil, err
		}
	}
	return rows, ctx.Err()
}

func fillRows(ctx context.Context, s space, top int, rows [][]float64, threads int) error {
	if tiled, ok := s.(*packed); ok {
		return tiled.fillRows(ctx, top, rows, threads)
	}
	return fanout.Run(ctx, threads, len(rows), func() func(int) error {
		return func(i int) error {
			s.fillRow(top+i, 0, rows[i])
			return nil
		}
	})
}

// byUnit groups the other points by the unit that each has in common with the reference, so that none changes the distances of another.
func byUnit(ctx context.Context, reference, others table, o Options) (groups [][]int) {
	gridOf := func(values []float64) (grid rounding.Grid, largest float64) {
		for _, v := range values {
			largest = max(largest, math.Abs(v))
		}
		if f := (form{kind: o.Metric.kind, digits: o.Digits}); f.counts() && finite(largest) {
			grid, _ = rounding.FindGrid(ctx, values, largest)
		}
		return grid, largest
	}
	own, largest := gridOf(reference.values(0, reference.len()))
	index := map[rounding.Grid]int{}
	for i := range others.len() {
		joint := own
		if own.Unit != 0 {
			joint, _ = gridOf(append([]float64{own.Unit, largest}, others.values(i, i+1)...))
		}
		if _, ok := index[joint]; !ok {
			index[joint], groups = len(groups), append(groups, nil)
		}
		groups[index[joint]] = append(groups[index[joint]], i)
	}
	return groups
}
