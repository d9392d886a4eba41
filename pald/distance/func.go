package distance

import (
	"context"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/internal/sched/fanout"
)

// funcSpace measures with the caller's function.
type funcSpace struct {
	Points
	between func(a, b []float64) float64
	digits  int
}

// at orders its arguments, so that the matrix is symmetric even if the function is not quite.
func (s *funcSpace) at(i, j int) float64 {
	if i == j {
		return 0
	}
	return Round(s.between(s.point(min(i, j)), s.point(max(i, j))), s.digits)
}

func (s *funcSpace) fillRow(i, j int, dst []float64) {
	for k := range dst {
		dst[k] = s.at(i, j+k)
	}
}

func (s *funcSpace) store(ctx context.Context, t triangle.Matrix, threads int) error {
	return fanout.Run(ctx, threads, s.N, func() func(int) error {
		return func(i int) error { return s.storeRow(ctx, i, t.Row(i)) }
	})
}

func (s *funcSpace) storeRow(ctx context.Context, i int, row []float64) error {
	for k := range row {
		// The function may be slow, so a whole row is too long to wait.
		if err := ctx.Err(); err != nil {
			return err
		}
		row[k] = s.between(s.point(i), s.point(i+1+k))
		if !(row[k] >= 0) {
			return &PointError{Point: i, Coordinate: -1, Other: i + 1 + k, Value: row[k], Err: ErrFuncResult}
		}
	}
	rounding.Slice(row, s.digits)
	return nil
}

func (s *funcSpace) points() *matrix.Points {
	return &matrix.Points{Dim: s.Dim, Row: func(i int, dst []float64) { copy(dst, s.point(i)) }}
}
