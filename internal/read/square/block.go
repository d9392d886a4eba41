package square

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Block is the part of a table that would be the matrix. Finding it leaves the table as it is,
// so that it can still be read as points.
type Block struct {
	Ignored []int // columns of text other than the names

	grid               *table.Grid
	from, to           int         // the columns of values
	rows               [][]float64 // without the blanks at their ends
	width              int         // of the longest
	lines              []int
	rowNames, colNames []string
}

// Locate finds the block. nameColumn is -1 unless the user has said where the names are.
func Locate(g *table.Grid, nameColumn int) *Block {
	b := &Block{grid: g, to: len(g.Columns), lines: g.Lines}
	isText := func(j int) bool {
		return j == nameColumn || (g.Columns[j].Words != nil && g.Columns[j].Texts > g.Numbers(j))
	}
	var text []int
	for j := 0; j < b.to && (isText(j) || g.Numbers(j) == 0 && j < 8); j++ {
		if isText(j) {
			text, b.from = append(text, j), j+1
		}
	}
	for j := b.to - 1; j >= b.from && (isText(j) || g.Numbers(j) == 0 && j >= len(g.Columns)-8); j-- {
		if isText(j) {
			text, b.to = append(text, j), j
		}
	}
	if b.from == 0 && hasNumericNames(g) {
		text, b.from = slices.Insert(text, 0, 0), 1
	}
	if len(text) > 0 {
		names := max(0, slices.Index(text, nameColumn))
		b.rowNames = g.Columns[text[names]].Words
		b.Ignored = slices.Delete(text, names, names+1)
	}
	b.cut()
	return b
}

// hasNumericNames reports whether a first column that is mostly numbers names the rows.
func hasNumericNames(g *table.Grid) bool {
	words := g.Columns[0].Words
	if len(g.Header) > 1 && (g.Header[0] == "" || (len(words) > 1 && slices.Equal(g.Header[1:min(3, len(g.Header))], words[:2]))) {
		return true
	}
	var rest [][]float64
	for _, row := range g.Rows[:min(len(g.Rows), cornerRows)] {
		rest = append(rest, row[1:])
	}
	corner := InspectCorner(rest)
	return len(trimmed(g.Rows[0])) == len(g.Rows)+1 && g.Numbers(0)+g.Columns[0].Texts == len(words) &&
		label.Distinct(words) == len(words) && corner.Positive && (corner.ZeroDiagonal || (corner.Symmetric && len(words) > 2))
}

func (b *Block) cut() {
	b.rows = make([][]float64, len(b.grid.Rows))
	for i, row := range b.grid.Rows {
		b.rows[i] = trimmed(row[min(b.from, len(row)):min(b.to, len(row))])
		b.width = max(b.width, len(b.rows[i]))
	}
	if h := b.grid.Header; len(h) > b.from {
		if b.to < len(b.grid.Columns) {
			h = h[:min(len(h), b.to)]
		}
		for b.colNames = h[b.from:]; len(b.colNames) > 0 && b.colNames[len(b.colNames)-1] == ""; {
			b.colNames = b.colNames[:len(b.colNames)-1]
		}
	}
	if !slices.ContainsFunc(b.rowNames, func(name string) bool { return name != "" }) {
		b.rowNames = nil
	}
	if len(b.colNames) == 0 {
		b.colNames = nil
	}
}

func trimmed(row []float64) []float64 {
	for len(row) > 0 && math.IsNaN(row[len(row)-1]) {
		row = row[:len(row)-1]
	}
	return row
}

// IsMatrix decides between a matrix and a table of points.
func (b *Block) IsMatrix() (isMatrix bool, doubt *fault.Error) {
	if b.width == 0 {
		return false, nil
	}
	if b.namesAgree() || b.isLower() || b.isRaggedUpper() || b.isPaddedUpper() {
		return true, nil
	}
	corner, cols := InspectCorner(b.rows), max(b.width, len(b.colNames))
	if b.colNames != nil && !isPlaceholder(b.colNames) && !corner.ZeroDiagonal && (!corner.Symmetric || len(b.rows) < 3) {
		return false, nil // the header names variables
	}
	return corner.IsMatrix(len(b.rows), cols)
}

// namesAgree reports whether most rows have a column of their name.
func (b *Block) namesAgree() bool {
	if b.rowNames == nil || b.colNames == nil || isPlaceholder(b.colNames) {
		return false
	}
	columns, shared := label.Index(foldAll(b.colNames)), 0
	for name := range label.Index(foldAll(b.rowNames)) {
		if _, ok := columns[name]; ok {
			shared++
		}
	}
	return 2*shared > len(b.rowNames)
}

func (b *Block) isLower() bool {
	full := 0
	for i, row := range b.rows {
		if len(row) > i+1 {
			return false
		}
		full += count(len(row) >= i)
	}
	return len(b.rows[0]) < b.width && b.width >= len(b.rows)-2 && 2*full > len(b.rows)
}

// isRaggedUpper reports whether each row starts at the diagonal, with nothing before it.
func (b *Block) isRaggedUpper() bool {
	for i, row := range b.rows {
		if len(row) != max(b.width-i, 0) {
			return false
		}
	}
	return len(b.rows) > 1 && (len(b.rows) == b.width || len(b.rows) == b.width+1)
}

func (b *Block) isPaddedUpper() bool {
	for i, row := range b.rows {
		if slices.ContainsFunc(row[:min(i, len(row))], func(v float64) bool { return !math.IsNaN(v) }) {
			return false
		}
	}
	return len(b.rows) > 1 && (len(b.rows) == b.width || len(b.rows) == b.width-1)
}
