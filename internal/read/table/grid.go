package table

import (
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/number"
)

// Grid is a table in memory. Rows may differ in length.
type Grid struct {
	Header  Header
	Rows    [][]float64 // NaN where a cell is not a number
	Lines   []int       // of each row; nil if the file has no lines
	Columns []Column    // as many as the longest row has
	letters int         // of the words kept from the last row
}

// Column is what the numbers of a Grid leave out.
type Column struct {
	Words     []string // every cell as text; kept only where names may be
	Texts     int      // cells that are neither numbers nor missing
	FirstText string
	FirstRow  int // where FirstText is
	keep      bool
}

// ColumnBytes is what a column takes besides its cells: its Column, and its place among the coordinates.
const ColumnBytes = 96

// Load reads the rows. It keeps the words of the first column, of columns of text or of ids, and of those in keep.
func (t *Table) Load(keep ...int) (*Grid, error) {
	g := &Grid{Header: t.Header}
	width := 0
	for _, r := range t.Sample {
		width = max(width, len(r.Cells))
	}
	if err := t.Budget().Take(int64(width) * ColumnBytes); err != nil {
		return nil, err
	}
	g.Columns = make([]Column, width)
	var kept []int
	for j := range g.Columns {
		if j == 0 || slices.Contains(keep, j) || t.Mostly(j, number.Text) || t.mayHoldIDs(j) {
			g.Columns[j].keep, kept = true, append(kept, j)
		}
	}
	values := make([]float64, 0, width)
	store, rows := NewStore(t.Budget()), t.Rows()
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		values = g.parse(t.Dialect, row, values[:0], kept[len(kept)-1])
		// What cannot be a matrix is points.
		store.Copied = !t.Partial && (len(g.Rows) > len(g.Columns)+1 || t.Budget().Exceeds(int64(width)*memory.Sizeof[float64](width-len(kept))))
		stored, err := store.Keep(values, len(t.Header), len(kept), g.letters)
		if err != nil {
			return nil, err
		}
		g.Rows, g.Lines, g.letters = append(g.Rows, stored), append(g.Lines, rows.Line()), 0
		if err := g.padWords(kept, len(values)); err != nil {
			return nil, err
		}
	}
	return g, rows.Err()
}

// MaxLabels is how many columns of ids and names may come before the values.
const MaxLabels = 4

func (t *Table) mayHoldIDs(j int) bool {
	if j >= MaxLabels || j+2 >= len(t.Sample[0].Cells) {
		return false
	}
	seen := map[string]bool{}
	for _, r := range t.Sample {
		cell := r.Cell(j)
		if !number.Whole(cell) || seen[cell] {
			return false
		}
		seen[cell] = true
	}
	return true
}

// padWords keeps Words in step with Rows after a short row.
func (g *Grid) padWords(kept []int, length int) error {
	const maxShortfall = 1000 // or short rows under one long one could take any amount of memory
	for k := len(kept) - 1; k >= 0 && kept[k] >= length; k-- {
		if len(kept)-k > maxShortfall {
			return g.Ragged(len(g.Rows)-1, len(g.Columns))
		}
		g.Columns[kept[k]].Words = append(g.Columns[kept[k]].Words, "")
	}
	return nil
}

// parse is the hot loop. A plain number is scanned in place, and only other cells are cut out first.
func (g *Grid) parse(d Dialect, row []byte, values []float64, lastKept int) []float64 {
	for at := 0; at <= len(row); {
		if len(values) > lastKept && d.Mark != d.Delimiter {
			values, at = number.Run(values, row, at, d.Mark, d.Delimiter)
		}
		for at < len(row) && row[at] == ' ' {
			at++
		}
		if j := len(values); j > lastKept || !g.Columns[j].keep {
			v, n := number.Scan(row[at:], d.Mark)
			if end := at + n; n > 0 && d.Mark != d.Delimiter && (end == len(row) || row[end] == d.Delimiter) {
				values, at = append(values, v), end+1
				continue
			}
		}
		var cell []byte
		cell, at = d.cut(row, at)
		values = append(values, g.parseCell(d, cell, len(values)))
	}
	g.widen(len(values))
	return values
}

func (g *Grid) parseCell(d Dialect, cell []byte, j int) float64 {
	g.widen(j + 1)
	c := &g.Columns[j]
	if c.keep {
		c.Words, g.letters = append(c.Words, string(cell)), g.letters+len(cell)
	}
	v, class := d.Parse(cell)
	if class == number.Text {
		c.Texts++
		if c.Texts == 1 {
			c.FirstText, c.FirstRow = string(cell), len(g.Rows)
		}
	}
	return v
}

func (g *Grid) widen(width int) {
	if extra := width - len(g.Columns); extra > 0 {
		g.Columns = append(g.Columns, make([]Column, extra)...)
	}
}

// Line returns the line of row i, or 0.
func (g *Grid) Line(i int) int {
	if i < len(g.Lines) {
		return g.Lines[i]
	}
	return 0
}

// Numbers counts the numbers in column j.
func (g *Grid) Numbers(j int) (n int) {
	for _, row := range g.Rows {
		if j < len(row) && row[j] == row[j] {
			n++
		}
	}
	return n
}

// IsText reports whether column j has more text than numbers.
func (g *Grid) IsText(j int) bool { return g.Columns[j].Texts > 0 && g.Columns[j].Texts > g.Numbers(j) }

// CountsUp reports whether column j counts over two rows from 0 or 1. It goes by value, since numpy.savetxt writes 1.0e+00.
func (g *Grid) CountsUp(j int) bool {
	for i, row := range g.Rows {
		if j >= len(row) || row[j] != g.Rows[0][j]+float64(i) {
			return false
		}
	}
	return len(g.Rows) > 2 && (g.Rows[0][j] == 0 || g.Rows[0][j] == 1)
}

// NotNumber describes the first cell of text in column j.
func (g *Grid) NotNumber(j int) *fault.Error {
	c := g.Columns[j]
	return NotNumber(c.FirstText).At(g.Line(c.FirstRow), j+1)
}

// NotNumber describes a cell that should have been a number.
func NotNumber(cell string) *fault.Error {
	err := fault.New(fault.ErrFormat, "%s is not a number", fault.Quote(cell))
	switch {
	case groupedComma.Class(cell) == number.Number || groupedPoint.Class(cell) == number.Number:
		return err.Try("write all numbers alike, or name the decimal mark with --decimal point or --decimal comma")
	case holdsTwoNumbers([]byte(cell)):
		return err.Try("separate all cells alike, or name the separator with --delimiter")
	}
	return err.Try("correct it, or write NA")
}

// Ragged describes row i, which does not have the width of the rest.
func (g *Grid) Ragged(i, width int) *fault.Error {
	err := fault.New(fault.ErrFormat, "the row has %s, not %d", fault.Count(len(g.Rows[i]), "cell"), width).At(g.Line(i), 0)
	if i == len(g.Rows)-1 && len(g.Rows[i]) < width {
		err.Err = fault.ErrTruncated
		return err.Try("check that the file is complete; if the line is a footnote, start it with #")
	}
	return err.Try("quote names that contain the delimiter, write NA in empty cells, or start the line with # to skip it")
}
