package coords

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/table"
)

// FromPairs returns a table with a row for each new point and a column for each of the reference's, if g lists those
// pair by pair, and else g. The reference's names may be in either of the first two columns. A pair that is left out is missing.
func FromPairs(g *table.Grid, l Layout, b *memory.Budget) (*table.Grid, error) {
	if len(g.Columns) != 3 || !g.IsText(1) || g.IsText(2) || g.Columns[1].Words == nil {
		return g, nil
	}
	if _, err := checkWidths(g); err != nil {
		return nil, err
	}
	if g.Columns[2].Texts > 0 {
		return nil, g.NotNumber(2)
	}
	known := label.Index(l.Names)
	isUnknown := func(name string) bool { _, ok := known[table.OneLine(name)]; return !ok }
	from, to := g.Columns[0].Words, g.Columns[1].Words
	if slices.ContainsFunc(to, isUnknown) && !slices.ContainsFunc(from, isUnknown) {
		from, to = to, from
	}
	wide, rows := &table.Grid{Header: slices.Concat([]string{""}, l.Names), Columns: make([]table.Column, l.Count+1)}, map[string]int{}
	for i, pair := range g.Rows {
		x, ok := known[table.OneLine(to[i])]
		if !ok && l.Lenient {
			continue
		} else if !ok {
			return nil, fault.New(fault.ErrFormat, "the reference has no point %s", fault.Quote(to[i])).At(g.Line(i), 0).Try("correct the name, or remove the row")
		}
		if _, ok := rows[from[i]]; !ok {
			if err := b.Take(memory.Sizeof[float64](l.Count+1) + memory.NameBytes); err != nil {
				return nil, err
			}
			rows[from[i]], wide.Columns[0].Words = len(wide.Rows), append(wide.Columns[0].Words, from[i])
			wide.Rows, wide.Lines = append(wide.Rows, slices.Repeat([]float64{math.NaN()}, l.Count+1)), append(wide.Lines, g.Line(i))
		}
		cell := &wide.Rows[rows[from[i]]][x+1]
		if !math.IsNaN(*cell) && *cell != pair[2] {
			return nil, fault.New(fault.ErrDuplicate, "%s and %s have two distances, %v and %v", fault.Quote(from[i]), fault.Quote(to[i]), *cell, pair[2]).At(g.Line(i), 3).Try("keep one")
		}
		*cell = pair[2]
	}
	if len(wide.Rows) == 0 {
		return nil, fault.New(fault.ErrFormat, "no row names a point of the reference").Try("give each row a new point, one of the reference, and their distance")
	}
	return wide, nil
}
