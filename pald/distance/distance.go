// Package distance turns points into the matrix of distances that package pald takes.
//
// Distances are computed in float64 from the differences of coordinates. They are exactly
// symmetric, zero on the diagonal, and have the same bits on every CPU and for any number of
// threads.
//
// PaLD depends on which distances are equal, so the package takes care that true ties stay ties.
// Coordinates that are all multiples of one unit, as numbers with a fixed count of decimals are,
// are counted in that unit, which is exact, even if they were once stored as float32; and results
// are rounded to 12 significant digits.
package distance

import (
	"context"
	"errors"
	"fmt"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/pald"
)

// Points is N points of Dim coordinates each, one point after another. Data is never modified.
type Points struct {
	Data   []float64
	N, Dim int
}

// NoRounding, as a number of digits, takes coordinates as they are and leaves distances unrounded.
const NoRounding = rounding.None

// Options says how distances are computed. The zero value gives Euclidean distances to 12 digits.
type Options struct {
	Metric Metric
	// Digits is the number of significant digits kept: 1 to 15, 0 for 12, or NoRounding.
	Digits int
	// Threads limits the goroutines of Compute; 0 means GOMAXPROCS.
	Threads int
	// ISA forces an instruction set, as [pald.WithISA] does. The distances are the same on all.
	ISA pald.ISA
}

// Compute returns the distances between all pairs of points, stored in 4 N^2 bytes.
// If ctx ends first, it returns the error of ctx.
func Compute(ctx context.Context, p Points, o Options) (pald.Matrix, error) {
	s, err := newSpace(ctx, p, o)
	if err != nil {
		return nil, err
	}
	return stored(ctx, s, p.N, o.Threads)
}

func stored(ctx context.Context, s space, n, threads int) (pald.Matrix, error) {
	if n == 0 {
		return pald.View{}, nil
	}
	if err := triangle.CheckSize(n); err != nil {
		return nil, fmt.Errorf("distance: %w: %w; use OnDemand", pald.ErrOption, err)
	}
	data, err := triangle.New(ctx, n)
	if err != nil {
		return nil, err
	}
	if err := s.store(ctx, data, threads); err != nil {
		return nil, err
	}
	return pald.Condensed(data.Data), nil
}

// OnDemand returns a matrix that computes distances when they are read, with the very bits that
// [Compute] stores. It holds one copy of the coordinates, and nothing of size N^2.
// It has the FillRow and SymmetricDim methods that [pald.Matrix] describes.
//
// Under a [Func] metric it keeps p.Data itself, which then must not change, and it leaves the
// check of the function's results to package pald.
func OnDemand(p Points, o Options) (pald.Matrix, error) {
	s, err := newSpace(context.Background(), p, o)
	if err != nil {
		return nil, err
	}
	return onDemand{n: p.N, space: s}, nil
}

// Round rounds v to so many significant digits, as distances are; 0 means 12. With NoRounding,
// or any other number outside 0 to 15, it returns v. If a <= b, then Round(a) <= Round(b).
// Finite values stay finite, and only zero becomes zero.
func Round(v float64, digits int) float64 {
	one := [1]float64{v}
	rounding.Slice(one[:], digits)
	return one[0]
}

// space is a set of points, made ready for one metric.
type space interface {
	at(i, j int) float64
	fillRow(i, j int, dst []float64)
	points() *matrix.Points
	store(ctx context.Context, t triangle.Matrix, threads int) error
}

func newSpace(ctx context.Context, p Points, o Options) (space, error) {
	if err := p.checkShape(); err != nil {
		return nil, err
	}
	if err := o.check(); err != nil {
		return nil, fmt.Errorf("distance: %w: %w", pald.ErrOption, err)
	}
	if o.Metric.kind == custom {
		return &funcSpace{Points: p, between: *o.Metric.between, digits: o.Digits}, nil
	}
	p.Data, _ = o.decimals(p.Data)
	if o.Metric == Haversine {
		return newSphere(ctx, p, o)
	}
	return pack(ctx, p, o)
}

// decimals is rounding.Decimals, unless coordinates are to be taken as they are.
func (o Options) decimals(values []float64) (restored []float64, short bool) {
	if o.Digits == NoRounding || o.Metric.kind == custom {
		return values, false
	}
	return rounding.Decimals(values)
}

func (o Options) check() error {
	switch {
	case o.Threads < 0:
		return fmt.Errorf("%d threads; pass a positive number, or 0 for all", o.Threads)
	case o.Metric.kind == custom && *o.Metric.between == nil:
		return errors.New("the metric is a nil function; pass one to Func, or use a named metric")
	}
	return rounding.Check(o.Digits)
}

func (p Points) checkShape() error {
	switch {
	case p.N == 0 && p.Dim >= 0 && len(p.Data) == 0:
		return nil
	case p.Dim < 1:
		return fmt.Errorf("distance: %w: points have %d coordinates; they need at least one", ErrShape, p.Dim)
	case len(p.Data)/p.Dim != p.N || len(p.Data)%p.Dim != 0:
		return fmt.Errorf("distance: %w: %d values are not %d points of %d coordinates; check N and Dim", ErrShape, len(p.Data), p.N, p.Dim)
	}
	return nil
}

func (p Points) point(i int) []float64 { return p.Data[i*p.Dim : (i+1)*p.Dim : (i+1)*p.Dim] }

type onDemand struct {
	n     int
	space space
}

func (m onDemand) Dims() (rows, cols int) { return m.n, m.n }
func (m onDemand) SymmetricDim() int      { return m.n }

// Points implements matrix.Computed.
func (m onDemand) Points() *matrix.Points { return m.space.points() }

func (m onDemand) At(i, j int) float64 {
	m.checkRange(i, j, 1)
	return m.space.at(i, j)
}

func (m onDemand) FillRow(i, j int, dst []float64) {
	m.checkRange(i, j, len(dst))
	m.space.fillRow(i, j, dst)
}

// checkRange panics as a slice would. The padding of the last panel would else pass for points.
func (m onDemand) checkRange(i, j, count int) {
	if i < 0 || i >= m.n || j < 0 || j > m.n-count {
		panic(fmt.Sprintf("distance: %d entries from (%d, %d) are out of range for %d points", count, i, j, m.n))
	}
}
