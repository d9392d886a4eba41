package block

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/square"
)

// Build turns the block into a matrix, in the table's memory. It also says which part the file
// held: "lower triangle", "upper triangle" or "". With unnamed, names are not looked at.
func (b *Block) Build(budget *memory.Budget, unnamed bool, notes *fault.Notes) (*square.Matrix[float64], string, error) {
	if err := b.CheckCells(); err != nil {
		return nil, "", err
	}
	if !b.isLower() && b.isTriangle() {
		if err := budget.Take(square.ShiftBytes(b.rows)); err != nil {
			return nil, "", err
		}
	}
	part, aligned := "", true
	switch {
	case b.isLower():
		part = "lower triangle"
		if err := b.completeLower(); err != nil {
			return nil, "", err
		}
	case b.isRaggedUpper():
		part, aligned = "upper triangle", false
		for i, row := range b.rows {
			b.rows[i] = square.Shift(row, i+len(b.rows)-b.width)
		}
		b.width = len(b.rows)
		b.completeUpper()
	case b.isPaddedUpper():
		part = "upper triangle"
		aligned = !b.completeUpper()
	default:
		if err := b.checkRows(); err != nil {
			return nil, "", err
		}
	}
	n := len(b.rows)
	if cols := max(b.width, len(b.colNames)); cols > n || (b.colNames != nil && len(b.colNames) < n) {
		return nil, "", b.wrongSize(n)
	}
	b.grid.Rows = nil // so that each short row is freed as it is padded
	if err := square.Pad(b.rows, budget); err != nil {
		return nil, "", err
	}
	m := &square.Matrix[float64]{Rows: b.rows, Origin: square.Origin{Lines: b.lines}}
	for j := 0; aligned && j < n; j++ {
		m.Columns = append(m.Columns, b.from+j+1)
	}
	if unnamed {
		return m, part, nil
	}
	return m, part, b.matchNames(m, part != "", notes)
}

func (b *Block) wrongSize(n int) error {
	if b.width <= n && len(b.colNames) < n {
		return fault.New(fault.ErrFormat, "the header has %s for %d rows", fault.Count(len(b.colNames), "name"), n).
			Try("give each column a name, or remove the extra rows")
	}
	return square.NotSquare(n, max(b.width, len(b.colNames)))
}

// CheckCells refuses the first cell of text among the values.
func (b *Block) CheckCells() error {
	first := -1
	for j := b.from; j < b.to; j++ {
		if c := b.grid.Columns[j]; c.Texts > 0 && (first < 0 || c.FirstRow < b.grid.Columns[first].FirstRow) {
			first = j
		}
	}
	if first < 0 {
		return nil
	}
	err := b.grid.NotNumber(first)
	if b.rowNames != nil {
		name := b.rowNames[b.grid.Columns[first].FirstRow]
		err.About(name).Detail += " (in the row of " + fault.Quote(name) + ")"
	}
	return err
}

// checkRows makes sure that a matrix that is no triangle has all its cells.
func (b *Block) checkRows() error {
	n := len(b.rows)
	lengths := make([]int, n)
	for i, row := range b.grid.Rows {
		lengths[i] = min(len(row), b.to) - b.from
	}
	usual := slices.Sorted(slices.Values(lengths))[n/2]
	for i, length := range lengths {
		if length < min(usual, max(b.width, n)) || len(b.rows[i]) > usual {
			return b.grid.Ragged(i, usual+b.from+len(b.grid.Columns)-b.to)
		}
	}
	if usual < n {
		return square.NotSquare(n, max(usual, 0))
	}
	return nil
}

// lacksDiagonal reports whether the longest diagonal of a triangle holds distances between
// different points. The triangle then has a point more than it has rows.
func (b *Block) lacksDiagonal() bool {
	slack, nonZero, top := square.DiagonalSlack(b.rows), 0, 0.0
	var diagonal []float64
	for i, row := range b.rows {
		if i >= len(row) {
			return false
		}
		diagonal = append(diagonal, row[i])
		if row[i] > slack {
			nonZero++
		}
		for _, v := range row {
			if v > top {
				top = v
			}
		}
	}
	return 2*nonZero > len(b.rows) && slices.Min(diagonal) != top // which similarities have
}

// completeLower adds the empty first row, if the file leaves it out.
func (b *Block) completeLower() error {
	n := len(b.rows)
	if last := len(b.grid.Rows[n-1]) - b.from; n > 2 && last <= len(b.rows[n-2]) {
		return b.grid.Ragged(n-1, b.from+len(b.rows[n-2])+1)
	}
	if b.rowNames != nil && slices.Equal(b.colNames, b.rowNames[:n-1]) && n > 1 {
		// The empty last column is left out, and perhaps the corner too, as R prints a dist.
		if corner := b.grid.Header[0]; corner != "" && b.lacksDiagonal() {
			b.colNames = slices.Insert(slices.Clone(b.colNames), 0, corner)
		} else {
			b.colNames = b.rowNames
		}
	}
	switch {
	case b.rowNames != nil && len(b.colNames) >= n && len(b.colNames) <= n+1 && slices.Equal(b.colNames[1:], b.rowNames[:len(b.colNames)-1]):
		b.rowNames = slices.Insert(slices.Clone(b.rowNames), 0, b.colNames[0])
		b.colNames = b.rowNames
	case b.rowNames != nil || len(b.colNames) == n || !b.lacksDiagonal():
		return nil
	case n > 2 && label.AreRowNumbers(b.grid.Columns[0].Words):
		return fault.New(fault.ErrAmbiguous, "the first column counts upward, so it may hold names or distances").
			Try("pass --name-column 1 for names, or write the diagonal of zeros")
	}
	b.rows, b.lines = slices.Insert(b.rows, 0, nil), slices.Insert(slices.Clone(b.lines), 0, 0)
	return nil
}

// completeUpper adds the empty last row, if the file leaves it out. It reports whether the
// empty first column was left out too.
func (b *Block) completeUpper() (shifted bool) {
	n := len(b.rows)
	switch {
	case b.rowNames != nil && len(b.colNames) == n+1 && slices.Equal(b.colNames[:n], b.rowNames) && (b.width > n || b.lacksDiagonal()):
		b.rowNames = b.colNames
	case b.rowNames != nil && len(b.colNames) == n && slices.Equal(b.colNames[:n-1], b.rowNames[1:]):
		b.colNames = slices.Insert(slices.Clone(b.colNames), 0, b.rowNames[0])
		b.rowNames = b.colNames
	case b.rowNames != nil || len(b.colNames) == n:
		return false
	case b.width > n && !math.IsNaN(b.grid.Rows[0][b.from]), b.width == n && !b.lacksDiagonal():
		return false
	}
	shifted = b.width == n
	if shifted {
		for i, row := range b.rows {
			b.rows[i] = square.Shift(row, 1)
		}
	}
	b.rows, b.lines, b.width = append(b.rows, nil), append(slices.Clone(b.lines), 0), n+1
	return shifted
}
