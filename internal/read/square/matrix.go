// Package square makes a matrix of distances out of what a file holds: it mirrors triangles,
// mends rounding errors, and explains what it cannot mend.
package square

import (
	"fmt"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
)

// Element is a type in which a matrix can be stored.
type Element interface{ float32 | float64 | uint8 }

// Matrix is n rows of n values, with NaN where the file has none.
type Matrix[T Element] struct {
	Rows   [][]T
	Flat   []T  // the rows one after another, or nil if they lie apart
	Shared bool // the memory is a file's, and is copied before the first change
	// MayCopy, if not nil, can refuse that copy.
	MayCopy func() error
	// Evict, if not nil, drops the pages of the file that have been read.
	Evict func()
	Origin
	// Top is what similarities were subtracted from.
	Top float64
}

// Origin is what messages need to point into the file. Any field may be nil.
type Origin struct {
	Names   []string
	Lines   []int // of each row
	Columns []int // of each column, from 1
}

// Split views flat as rows of width values.
func Split[T Element](flat []T, width int) [][]T {
	rows := make([][]T, len(flat)/width)
	for i := range rows {
		rows[i] = flat[i*width:][:width:width]
	}
	return rows
}

// New views flat as n rows.
func New[T Element](flat []T, n int) *Matrix[T] { return &Matrix[T]{Rows: Split(flat, n), Flat: flat} }

// FromCondensed expands the entries above the diagonal.
func FromCondensed[T Element](upper []T, n int) *Matrix[T] {
	m := New(make([]T, n*n), n)
	for i, row := range m.Rows {
		upper = upper[copy(row[i+1:], upper):]
		for j := range i {
			row[j] = m.Rows[j][i]
		}
	}
	return m
}

// Copy returns m in memory of its own, with elements of type U.
func Copy[U, T Element](m *Matrix[T]) *Matrix[U] {
	n := len(m.Rows)
	m.Passed(0)
	c := New(make([]U, n*n), n)
	c.Origin = m.Origin
	for i, row := range m.Rows {
		for j, v := range row {
			c.Rows[i][j] = U(v)
		}
		m.Passed(i)
	}
	return c
}

// Pick returns the matrix of some of the points.
func (m *Matrix[T]) Pick(points []int) *Matrix[T] {
	p := New(make([]T, len(points)*len(points)), len(points))
	p.Names = label.Pick(m.Names, points)
	for a, i := range points {
		for b, j := range points {
			p.Rows[a][b] = m.Rows[i][j]
		}
		m.Passed(a)
		if m.Lines != nil {
			p.Lines = append(p.Lines, m.Lines[i])
		}
		if m.Columns != nil {
			p.Columns = append(p.Columns, m.Columns[i])
		}
	}
	return p
}

// Passed follows each row of a pass through the matrix, so that few of a file's pages stay resident.
func (m *Matrix[T]) Passed(row int) {
	const evictEvery = 1 << 18 // values
	if m.Evict != nil && row%(evictEvery/len(m.Rows)+1) == 0 {
		m.Evict()
	}
}

// own must precede any change.
func (m *Matrix[T]) own() error {
	if !m.Shared {
		return nil
	}
	if m.MayCopy != nil {
		if err := m.MayCopy(); err != nil {
			return err
		}
	}
	*m = *Copy[T](m)
	return nil
}

// locate points an error at entry (i, j).
func (o Origin) locate(err *fault.Error, i, j int) *fault.Error {
	if o.Lines != nil {
		err.Line = o.Lines[i]
	}
	if o.Columns != nil && err.Line > 0 {
		err.Column = o.Columns[j]
	}
	if i == j {
		return err.About(label.Of(o.Names, i))
	}
	return err.About(label.Of(o.Names, i), label.Of(o.Names, j))
}

func (o Origin) name(i int) string {
	if o.Names == nil {
		return "point " + strconv.Itoa(i+1)
	}
	return fault.Quote(o.Names[i])
}

func (o Origin) pair(i, j int) string { return fmt.Sprintf("%s and %s", o.name(i), o.name(j)) }
