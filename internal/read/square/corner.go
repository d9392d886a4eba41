package square

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// CornerRows is how many rows InspectCorner reads. Each costs a page fault in a mapped file.
const CornerRows = 16

// Corner is what the top left corner of a table suggests.
type Corner struct {
	ZeroDiagonal bool // or blank, or nearly all so
	Symmetric    bool // or a triangle, or nearly so
	Positive     bool // most pairs are some way apart
}

// Shape is what a block of numbers shows of itself, before it is taken for a matrix or for points.
type Shape struct {
	Rows, Cols int
	At         func(i, j int) float64 // NaN where a row has no number
	Corner
	Triangle   bool
	NamesAgree bool // most rows have a column of their name
	Variables  bool // the header does more than count the columns
	RowsNamed  bool // and so do the names of the rows
	Array      bool // it comes from a format that has no text
}

// ShapeOf describes rows of width values that lie one after another.
func ShapeOf[T Element](flat []T, width int) Shape {
	corner := InspectCorner(Split(flat[:min(len(flat), CornerRows*width)], width))
	return Shape{Rows: len(flat) / width, Cols: width, At: func(i, j int) float64 { return float64(flat[i*width+j]) }, Corner: corner, Array: true}
}

// WithoutIndex returns the rows of a matrix that has its row numbers in a first column, without those, and nil for any other array.
func WithoutIndex[T Element](flat []T, width int) [][]T {
	n := width - 1
	if n < 4 || len(flat) != n*width {
		return nil
	}
	rows := Split(flat, width)
	for i, row := range rows {
		if float64(row[0]) != float64(flat[0])+float64(i) {
			return nil
		}
		rows[i] = row[1:]
	}
	if c := InspectCorner(rows); !c.Symmetric || !c.Positive {
		return nil
	}
	return rows
}

// CondensedPoints returns the n for which a single row or column has n(n-1)/2 values, or 0.
func (s Shape) CondensedPoints() int {
	if min(s.Rows, s.Cols) != 1 {
		return 0
	}
	return s.WrappedPoints()
}

// WrappedPoints is CondensedPoints for values that run on from row to row.
func (s Shape) WrappedPoints() int {
	count := s.Rows * s.Cols
	n := int(math.Sqrt(float64(2*count))) + 1
	if s.RowsNamed || n*(n-1)/2 != count {
		return 0
	}
	return n
}

// CondensedAt returns the value for the points i < j among those.
func (s Shape) CondensedAt(i, j int) float64 {
	k := i*(2*s.WrappedPoints()-i-1)/2 + j - i - 1
	return s.At(k/s.Cols, k%s.Cols)
}

// Flat returns the values, row after row.
func (s Shape) Flat() []float64 {
	flat := make([]float64, s.Rows*s.Cols)
	for k := range flat {
		flat[k] = s.At(k/s.Cols, k%s.Cols)
	}
	return flat
}

// Transposed returns the values, column after column.
func (s Shape) Transposed() []float64 {
	flat := make([]float64, s.Rows*s.Cols)
	for k := range flat {
		flat[k] = s.At(k%s.Rows, k/s.Rows)
	}
	return flat
}

// InspectCorner reads the corner of some rows. Typos do not change the outcome.
func InspectCorner[T Element](rows [][]T) Corner {
	k := 0
	for width := CornerRows; k < len(rows) && k < min(width, len(rows[k])); k++ {
		width = min(width, len(rows[k]))
	}
	slack := DiagonalSlack(rows[:k])
	var nonZero, unequal, positive, zeroAbove, zeroBelow int
	for i := range k {
		if math.Abs(float64(rows[i][i])) > slack {
			nonZero++
		}
		for j := range i {
			a, b := float64(rows[j][i]), float64(rows[i][j])
			unequal += count(math.Abs(a-b) > lastDigitSlack*max(math.Abs(a), math.Abs(b)))
			positive += count((a > 0 || b > 0) && !(a < 0 || b < 0))
			zeroAbove, zeroBelow = zeroAbove+count(a == 0), zeroBelow+count(b == 0)
		}
	}
	pairs := k * (k - 1) / 2
	return Corner{
		ZeroDiagonal: k > 0 && 4*nonZero <= k,
		Symmetric:    4*unequal <= pairs || (k > 2 && max(zeroAbove, zeroBelow) == pairs),
		Positive:     2*positive > pairs,
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// NotSquare describes a matrix with too few or too many rows.
func NotSquare(rows, cols int) *fault.Error {
	if rows < cols {
		return fault.New(fault.ErrTruncated, "the matrix has %d columns but only %s", cols, fault.Count(rows, "row")).
			Try("check that the file is complete and has no extra column, or pass --kind points if the rows are coordinates")
	}
	return fault.New(fault.ErrFormat, "the matrix has %d rows but only %s", rows, fault.Count(cols, "column")).
		Try("remove the extra rows, or pass --kind points if the rows are coordinates")
}

// LooksAdjacent reports whether the entries are 0s and 1s that make more sense as the edges of
// a graph. As distances, a 0 would join two points that have different rows.
func (m *Matrix[T]) LooksAdjacent() bool {
	for _, row := range m.Rows {
		for _, v := range row {
			if v != 0 && v != 1 {
				return false
			}
		}
	}
	for i, row := range m.Rows {
		for j, v := range row[:i] {
			if v == 0 && m.Rows[j][i] == 0 {
				if !slices.Equal(row, m.Rows[j]) {
					return true
				}
				break
			}
		}
	}
	return false
}
