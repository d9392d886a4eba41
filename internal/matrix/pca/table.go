package pca

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/read/compressed"
)

// table is a matrix that is read piece by piece, so that it can be centred without a copy.
type table struct {
	rows, columns int
	// read fills dst with a row from a column on; or, if transposed, with a column from a row on.
	read       func(line, from int, dst []float64)
	transposed bool
}

func (t table) transpose() table { return table{t.columns, t.rows, t.read, !t.transposed} }

// block is a row-major matrix.
type block struct {
	data          []float64
	rows, columns int
}

func newBlock(rows, columns int) block { return block{make([]float64, rows*columns), rows, columns} }

func (b block) row(i int) []float64 { return b.data[i*b.columns:][:b.columns] }

func (b block) table() table {
	return table{rows: b.rows, columns: b.columns, read: func(i, from int, dst []float64) { copy(dst, b.row(i)[from:]) }}
}

// first returns a copy of the first columns.
func (b block) first(columns int) block {
	kept := newBlock(b.rows, columns)
	for i := range b.rows {
		copy(kept.row(i), b.row(i))
	}
	return kept
}

// centring turns an entry x into (x - mean) * scale, which is at most 1 in size.
type centring struct {
	rows  int
	means []float64
	scale float64 // a power of two

	share           float64 // of a row in a mean
	counts          []int   // of the entries added
	least, greatest []float64
}

func newCentring(rows, columns int) *centring {
	return &centring{
		rows: rows, share: 1 / float64(rows), means: make([]float64, columns), counts: make([]int, columns),
		least: slices.Repeat([]float64{math.Inf(1)}, columns), greatest: slices.Repeat([]float64{math.Inf(-1)}, columns),
	}
}

// add takes an entry. Zeros may be left out.
func (c *centring) add(column int, v float64) {
	c.means[column] += float64(v * c.share)
	c.counts[column]++
	if v < c.least[column] {
		c.least[column] = v
	}
	if v > c.greatest[column] {
		c.greatest[column] = v
	}
}

func (c *centring) finish() {
	widest := 0.0
	for k, count := range c.counts {
		least, greatest := c.least[k], c.greatest[k]
		if count < c.rows {
			least, greatest = min(least, 0), max(greatest, 0)
		}
		// A constant column becomes exactly zero, whatever rounding did to its sum.
		c.means[k], widest = min(max(c.means[k], least), greatest), max(widest, greatest-least)
	}
	c.scale, c.least, c.greatest = rounding.NearOne(widest), nil, nil
}

func (c *centring) dense(data []float64) table {
	columns := len(c.means)
	return table{rows: len(data) / columns, columns: columns, read: func(i, from int, dst []float64) {
		row, means := data[i*columns+from:][:len(dst)], c.means[from:][:len(dst)]
		for k := range dst {
			dst[k] = (row[k] - means[k]) * c.scale
		}
	}}
}

func (c *centring) sparse(rows compressed.Rows) table {
	return table{rows: c.rows, columns: rows.Dim, read: func(i, from int, dst []float64) {
		for k, mean := range c.means[from:][:len(dst)] {
			dst[k] = (0 - mean) * c.scale
		}
		columns, values := rows.Of(i)
		k, _ := slices.BinarySearch(columns, uint32(from))
		for ; k < len(columns) && int(columns[k]) < from+len(dst); k++ {
			dst[int(columns[k])-from] = (values[k] - c.means[columns[k]]) * c.scale
		}
	}}
}
