// Package block finds a matrix in a table: it tells the values from the names, completes triangles, and matches columns to rows.
package block

import (
	"cmp"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Block is the part of a table that would be the matrix. Finding it leaves the table as it is,
// so that it can still be read as points.
type Block struct {
	Ignored []int // columns of text or ids other than the names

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
	isText := func(j int) bool { return j == nameColumn || (g.Columns[j].Words != nil && g.IsText(j)) }
	var text []int
	for j := 0; j < b.to && (isText(j) || g.Numbers(j) == 0 && j < 8); j++ {
		if isText(j) {
			text, b.from = append(text, j), j+1
		}
	}
	isIndex := func(j int) bool { return j > 0 && j < len(g.Header) && g.Header[j] == "" && g.CountsUp(j) }
	for j := b.to - 1; j >= b.from && (isText(j) || isIndex(j) || g.Numbers(j) == 0 && j >= len(g.Columns)-8); j-- {
		if isText(j) || isIndex(j) {
			text, b.to = append(text, j), j
		}
	}
	for from := min(table.MaxLabels, b.to-1); from > b.from; from-- {
		if isText(from-1) || b.startsAt(from) {
			for j := from - 1; j >= b.from; j-- {
				text = append(text, j)
			}
			b.from = from
		}
	}
	if len(text) > 0 {
		slices.Sort(text)
		names := slices.Index(text, nameColumn)
		if names < 0 {
			names = b.likeliestNames(text)
		}
		b.rowNames = g.Columns[text[names]].Words
		b.Ignored = slices.Delete(text, names, names+1)
	}
	b.cut()
	return b
}

// startsAt reports whether the values start at column from, although the one before it is mostly numbers: ids, or an index.
func (b *Block) startsAt(from int) bool {
	g := b.grid
	words := g.Columns[from-1].Words
	if b.headerLists(words, from) || (from == 1 && len(g.Header) > 1 && g.Header[0] == "") {
		return true
	}
	var rest [][]float64
	for _, row := range g.Rows[:min(len(g.Rows), square.CornerRows)] {
		rest = append(rest, row[min(from, len(row)):min(b.to, len(row))])
	}
	if len(trimmed(rest[0])) != len(g.Rows) {
		return false
	}
	corner := square.InspectCorner(rest)
	if from > 1 {
		return len(g.Rows) > 3 && corner.Positive && corner.Symmetric
	}
	return g.Numbers(0)+g.Columns[0].Texts == len(words) && label.Distinct(words) == len(words) &&
		corner.Positive && (corner.ZeroDiagonal || (corner.Symmetric && len(words) > 2))
}

// headerLists reports whether the header, from a column on, starts as the words do.
func (b *Block) headerLists(words []string, from int) bool {
	h := b.grid.Header
	return len(words) > 1 && len(h) > from+1 && slices.Equal(h[from:from+2], words[:2])
}

// likeliestNames chooses among the columns that hold no values: the one that the header lists, or else the first that is no index.
func (b *Block) likeliestNames(columns []int) int {
	if len(columns) == 1 {
		return 0
	}
	return max(0, cmp.Or(
		1+slices.IndexFunc(columns, func(j int) bool {
			words := b.grid.Columns[j].Words
			return b.headerLists(words, b.from) && !label.AreRowNumbers(words)
		}),
		1+slices.IndexFunc(columns, func(j int) bool {
			words := b.grid.Columns[j].Words
			return words != nil && label.Check(words, nil) == nil && !label.AreRowNumbers(words)
		}),
	)-1)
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

// Shape describes the block.
func (b *Block) Shape() square.Shape {
	if b.width == 0 {
		return square.Shape{}
	}
	at := func(i, j int) float64 {
		if j < len(b.rows[i]) {
			return b.rows[i][j]
		}
		return math.NaN()
	}
	return square.Shape{
		Rows: len(b.rows), Cols: max(b.width, len(b.colNames)), At: at, Corner: square.InspectCorner(b.rows),
		Triangle: b.isTriangle(), NamesAgree: b.namesAgree(),
		Variables: b.colNames != nil && !isPlaceholder(b.colNames), RowsNamed: b.rowNames != nil && !label.AreRowNumbers(b.rowNames),
	}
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

func (b *Block) isTriangle() bool { return b.isLower() || b.isRaggedUpper() || b.isPaddedUpper() }

func (b *Block) isLower() bool {
	full := 0
	for i, row := range b.rows {
		if len(row) > i+1 {
			return false
		}
		if len(row) >= i {
			full++
		}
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
