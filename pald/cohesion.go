package pald

import (
	"context"
	"fmt"
	"io"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
)

// Cohesion computes the cohesion matrix of the distances d.
func Cohesion(ctx context.Context, d Matrix, options ...Option) (*Result, error) {
	c, err := prepare(d, options)
	if err != nil {
		return nil, err
	}
	if c.options.Double {
		return cohesion[float64](ctx, c, nil)
	}
	return cohesion[float32](ctx, c, nil)
}

// CohesionInto is [Cohesion] into the caller's n*n entries, row by row, whose type sets the
// precision. The Result reads from dst. dst must not overlap the distances, and after an error
// may have been written in part.
func CohesionInto[T Float](ctx context.Context, dst []T, d Matrix, options ...Option) (*Result, error) {
	c, err := prepare(d, options)
	if err != nil {
		return nil, err
	}
	if n := c.src.Len(); len(dst) != n*n {
		return nil, fmt.Errorf("pald: %w: the destination has %d entries; %d points need %d", ErrOption, len(dst), n, n*n)
	}
	if matrix.Overlaps(c.src, dst) {
		return nil, fmt.Errorf("pald: %w: the destination overlaps the distances; give it memory of its own", ErrOption)
	}
	return cohesion(ctx, c, dst)
}

func cohesion[T Float](ctx context.Context, c call, dst []T) (*Result, error) {
	dst, summary, err := engine.Matrix(ctx, c.src, dst, c.options)
	if err != nil {
		return nil, c.explain(err)
	}
	n := c.src.Len()
	return newResult(matrix.Dense[T]{Data: dst, N: n, Stride: n}, summary, c.options), nil
}

// Storage is where [WriteCohesion] writes. An [*os.File] open for reading and writing is one.
// Its methods are called from many goroutines at once.
type Storage interface {
	io.ReaderAt
	io.WriterAt
}

// WriteCohesion computes the cohesion matrix a panel at a time, and writes it from offset 0,
// row by row, as little-endian float32 or float64. It may read back and rewrite what it wrote.
func WriteCohesion(ctx context.Context, to Storage, d Matrix, options ...Option) (Summary, error) {
	c, err := prepare(d, options)
	if err != nil {
		return Summary{}, err
	}
	summary, err := engine.File(ctx, c.src, to, c.options)
	if err != nil {
		return Summary{}, c.explain(err)
	}
	return Summary{Threshold: summary.Threshold, Report: reportOf(summary)}, nil
}

// Summary is what [WriteCohesion] returns.
type Summary struct {
	Threshold float64
	Report    Report
}

// Depths computes each point's local depth, without holding the cohesion matrix.
func Depths(ctx context.Context, d Matrix, options ...Option) ([]float64, Report, error) {
	return compute(d, options, func(c call) ([]float64, engine.Summary, error) { return engine.Depths(ctx, c.src, c.options) })
}

// CohesionRows computes the rows of the cohesion matrix for the given points, in O(n^2) time
// each, and always in double precision.
func CohesionRows(ctx context.Context, d Matrix, points []int, options ...Option) ([][]float64, Report, error) {
	return compute(d, options, func(c call) ([][]float64, engine.Summary, error) {
		for _, x := range points {
			if n := c.src.Len(); x < 0 || x >= n {
				return nil, engine.Summary{}, fmt.Errorf("pald: %w: there is no point %d; use 0 to %d", ErrOption, x, n-1)
			}
		}
		return engine.Rows(ctx, c.src, points, c.options)
	})
}

// FocusSizes computes the size of the focus of every pair.
func FocusSizes(ctx context.Context, d Matrix, options ...Option) (*Sizes, Report, error) {
	return compute(d, options, func(c call) (*Sizes, engine.Summary, error) {
		sizes, summary, err := engine.Sizes(ctx, c.src, c.options)
		return &Sizes{sizes}, summary, err
	})
}

func compute[T any](d Matrix, options []Option, job func(call) (T, engine.Summary, error)) (none T, _ Report, _ error) {
	c, err := prepare(d, options)
	if err != nil {
		return none, Report{}, err
	}
	result, summary, err := job(c)
	if err != nil {
		return none, Report{}, c.explain(err)
	}
	return result, reportOf(summary), nil
}

// Sizes is the focus sizes of all pairs.
type Sizes struct{ sizes *focus.Sizes }

// Len returns the number of points.
func (s *Sizes) Len() int { return s.sizes.Len() }

// At returns |U(x,y)|, which is also |U(y,x)|, or 0 for x == y. It panics if either is out of range.
func (s *Sizes) At(x, y int) int {
	checkIndex(x, y, s.Len())
	return s.sizes.At(x, y)
}
