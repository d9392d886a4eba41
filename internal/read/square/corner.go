package square

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// cornerRows is how many rows InspectCorner reads. Each costs a page fault in a mapped file.
const cornerRows = 16

// Corner is what the top left corner of a table suggests.
type Corner struct {
	ZeroDiagonal bool // or blank, or nearly all so
	Symmetric    bool // or a triangle, or nearly so
	Positive     bool // most pairs are some way apart
}

// InspectFlatCorner is InspectCorner for rows of width values that lie one after another.
func InspectFlatCorner[T Element](flat []T, width int) Corner {
	return InspectCorner(Split(flat[:min(len(flat), cornerRows*width)], width))
}

// InspectCorner reads the corner of some rows. Typos do not change the outcome.
func InspectCorner[T Element](rows [][]T) Corner {
	k := 0
	for width := cornerRows; k < len(rows) && k < min(width, len(rows[k])); k++ {
		width = min(width, len(rows[k]))
	}
	slack := diagonalSlack(rows[:k])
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

// IsMatrix judges a block of numbers by its shape and its corner alone.
func (c Corner) IsMatrix(rows, cols int) (isMatrix bool, doubt *fault.Error) {
	switch {
	case rows == cols && (c.ZeroDiagonal || c.Symmetric):
		return true, nil
	case rows == cols:
		return false, fault.New(fault.ErrAmbiguous, "the table is square (%d by %[1]d) like a matrix, but is not symmetric and its diagonal is not 0", rows).
			Try("pass --kind points if the rows are coordinates, or --kind matrix")
	case c.ZeroDiagonal && c.Symmetric && c.Positive && min(rows, cols) >= 2 && rows <= cols+cols/4:
		return false, NotSquare(rows, cols)
	}
	return false, nil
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
