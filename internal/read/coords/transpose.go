package coords

import (
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Turned is a table of numbers whose rows were the columns of another.
type Turned struct {
	*table.Grid
	Flat    []float64 // the memory of its rows
	Names   []string  // of its rows, or nil
	Ignored []string  // the columns that became no row
}

// Transpose makes a row of each column of numbers. The names of the rows, in nameColumn unless that is -1, become the header.
func Transpose(g *table.Grid, nameColumn int, b *memory.Budget) (Turned, error) {
	s := &Set{Columns: All(len(g.Columns))}
	if g.Header != nil || g.Columns[0].Words != nil { // unlike an array
		var err error
		if s, err = sortColumns(g, Choice{NameColumn: nameColumn}, new(fault.Notes)); err != nil {
			return Turned{}, err
		}
	}
	if s.Names == nil && g.Columns[0].Words != nil && !slices.Contains(s.Columns, 0) {
		s.Names = g.Columns[0].Words // which may recur, as the symbols of genes do
	}
	height, width := len(g.Rows), len(s.Columns)
	if err := b.Take(memory.Sizeof[float64](height*width) + int64(height)*table.ColumnBytes + int64(width)*memory.NameBytes); err != nil {
		return Turned{}, err
	}
	t := Turned{Grid: &table.Grid{Header: s.Names, Columns: make([]table.Column, height)}, Flat: make([]float64, height*width), Ignored: s.Ignored}
	t.Rows = slices.Collect(slices.Chunk(t.Flat, height))
	const tile = 32 // so that the reads stay in the cache
	for start := 0; start < height; start += tile {
		for k, j := range s.Columns {
			for i := start; i < min(start+tile, height); i++ {
				t.Rows[k][i] = g.Rows[i][j]
			}
		}
	}
	for k := 0; g.Header != nil && k < len(s.Columns); k++ {
		t.Names = append(t.Names, g.Header.Cell(s.Columns[k]))
	}
	return t, nil
}
