package pald

import (
	"errors"
	"fmt"
	"math"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/distributed"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
)

// call is the checked arguments of an exported function.
type call struct {
	src     matrix.Source
	options engine.Options
}

func prepare(m Matrix, options []Option) (c call, err error) {
	s, err := resolve(options)
	if err != nil {
		return c, err
	}
	c.options = s.Options
	if c.src, err = sourceOf(m); err != nil {
		return c, err
	}
	return c, checkPoints(c.src.Len())
}

func checkPoints(n int) error {
	switch {
	case n < 2:
		return tooFew(n)
	case n > maxPoints:
		return fmt.Errorf("pald: %w: %d points are more than the %d that any route can hold; use a sample of them", ErrMemory, n, maxPoints)
	}
	return nil
}

func tooFew(n int) error {
	return &ShapeError{Rows: n, Cols: n, Err: ErrTooFewPoints, detail: fmt.Sprintf("the matrix has %d; pass at least 2", max(n, 0))}
}

// sourceOf finds the fastest way to read m.
func sourceOf(m Matrix) (matrix.Source, error) {
	switch m := m.(type) {
	case nil:
		return nil, tooFew(0)
	case *View:
		if m == nil {
			return nil, tooFew(0)
		}
		return sourceOf(*m)
	case View:
		if m.src == nil && m.err == nil {
			return nil, tooFew(0)
		}
		return m.src, m.err
	case *Result:
		if m == nil || m.src == nil {
			return nil, tooFew(0)
		}
		return m.src, nil
	}
	n, cols := m.Dims()
	if n != cols {
		return nil, notSquare(n, cols, "it has %d rows and %d columns; pass the distances between all pairs of points, not their coordinates", n, cols)
	}
	if raw, ok := m.(interface{ RawRowView(i int) []float64 }); ok && n > 0 {
		rows := make([][]float64, n)
		for i := range rows {
			rows[i] = raw.RawRowView(i)
		}
		return sourceOf(Rows(rows))
	}
	src := matrix.Func{N: n, Entry: m.At}
	_, src.Symmetric = m.(interface{ SymmetricDim() int })
	if filler, ok := m.(interface{ FillRow(i, j int, dst []float64) }); ok {
		src.Fill = filler.FillRow
	}
	if computed, ok := m.(matrix.Computed); ok {
		src.Points = computed.Points()
	}
	return src, nil
}

// explain turns the engine's errors into this package's.
func (c call) explain(err error) error {
	if invalid, ok := errors.AsType[*matrix.InvalidError](err); ok {
		e := &CellError{Row: invalid.Row, Col: invalid.Col, Value: c.src.At(invalid.Row, invalid.Col)}
		switch {
		case math.IsNaN(e.Value):
			e.Err = ErrNaN
		case e.Value < 0:
			e.Err = ErrNegative
		case e.Value == 0:
			e.Err = ErrZeroDiagonal
		case invalid.Cohesion:
			e.Err = ErrInfinite
		default:
			e.Err = ErrDiagonal
		}
		return e
	}
	if asymmetry, ok := errors.AsType[*engine.AsymmetryError](err); ok {
		return &AsymmetryError{Row: asymmetry.Row, Col: asymmetry.Col}
	}
	if short, ok := errors.AsType[*plan.ShortError](err); ok {
		return memoryError(short)
	}
	if errors.Is(err, engine.ErrUnsupported) || errors.Is(err, distributed.ErrDisagree) {
		return fmt.Errorf("pald: %w: %w", ErrOption, err)
	}
	if errors.Is(err, ErrCheckpoint) || errors.Is(err, ErrUnreadable) || errors.Is(err, ErrMemory) {
		return fmt.Errorf("pald: %w", err)
	}
	return err
}
