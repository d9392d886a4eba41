// Package coords finds the coordinates and the names in a table of points.
package coords

import (
	"fmt"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Set is points whose coordinates may still be missing.
type Set struct {
	Rows    [][]float64
	Flat    []float64 // the memory in which Rows lie one after another, if Flatten may write over it
	Lines   []int     // of each row, or nil
	Names   []string  // or nil
	Groups  []string  // the user's labels, or nil
	Columns []int     // where in a row the coordinates are
	Header  table.Header
	// For the summary:
	NamesFrom string
	Ignored   []string
}

// All returns the columns 0 to n-1.
func All(n int) []int {
	columns := make([]int, n)
	for j := range columns {
		columns[j] = j
	}
	return columns
}

// Keep drops all rows but the given ones.
func (s *Set) Keep(rows []int) {
	s.Names = label.Pick(s.Names, rows)
	if s.Groups != nil {
		s.Groups = label.Pick(s.Groups, rows)
	}
	for k, i := range rows {
		s.Rows[k] = s.Rows[i]
		if s.Lines != nil {
			s.Lines[k] = s.Lines[i]
		}
	}
	s.Rows = s.Rows[:len(rows)]
	if s.Lines != nil {
		s.Lines = s.Lines[:len(rows)]
	}
}

// Titles returns the headings of the coordinates, or nil.
func (s *Set) Titles() (titles []string) {
	for k := 0; s.Header != nil && k < len(s.Columns); k++ {
		titles = append(titles, s.Header.Cell(s.Columns[k]))
	}
	return titles
}

// Line returns the line of row i, or 0.
func (s *Set) Line(i int) int {
	if s.Lines == nil {
		return 0
	}
	return s.Lines[i]
}

// Complete refuses the rows that lack a coordinate, or drops them.
func (s *Set) Complete(drop bool, notes *fault.Notes) error {
	var complete, incomplete []int
	var items []string
	firstColumn := 0
	for i, row := range s.Rows {
		k := slices.IndexFunc(s.Columns, func(j int) bool { return math.IsNaN(row[j]) || math.IsInf(row[j], 0) })
		if k < 0 {
			complete = append(complete, i)
			continue
		}
		j := s.Columns[k]
		if math.IsInf(row[j], 0) && !drop {
			return fault.New(errs.ErrInfinite, "%s has an infinite coordinate", s.describe(i, j)).At(s.Line(i), j+1).
				About(label.Of(s.Names, i)).Try("correct it, or pass --drop-missing to leave such rows out")
		}
		incomplete = append(incomplete, i)
		if len(incomplete) == 1 {
			firstColumn = j + 1
		}
		if len(items) < fault.Shown {
			items = append(items, s.describe(i, j))
		}
	}
	if incomplete == nil {
		return nil
	}
	rows, list := fault.Count(len(incomplete), "row"), fault.List(items, len(incomplete))
	if !drop {
		return fault.New(fault.ErrMissing, "values are missing in %s: %s", rows, list).At(s.Line(incomplete[0]), firstColumn).
			About(label.Pick(s.Names, incomplete)...).Try("pass --drop-missing to leave those rows out, or choose other --columns")
	}
	notes.Add("dropped %s with missing values: %s", rows, list)
	s.Keep(complete)
	return nil
}

func (s *Set) describe(i, j int) string {
	name := "point " + label.Of(nil, i)
	if s.Names != nil {
		name = fault.Quote(s.Names[i])
	}
	if s.Lines == nil {
		return fmt.Sprintf("%s (%s)", name, s.Header.Label(j))
	}
	return fmt.Sprintf("%s (line %d, %s)", name, s.Lines[i], s.Header.Label(j))
}

// Flatten returns the coordinates, one row after another. Rows are then of no more use.
func (s *Set) Flatten(b *memory.Budget) ([]float64, error) {
	// In place, no value is written before it has been read. That is not worth keeping much unused memory for.
	flat, size := s.Flat[:0], len(s.Rows)*len(s.Columns)
	if len(s.Flat) < size || len(s.Flat) > size+size/8 || !slices.IsSorted(s.Columns) {
		if err := b.Take(memory.Sizeof[float64](size)); err != nil {
			return nil, err
		}
		flat = make([]float64, 0, size)
	}
	for _, row := range s.Rows {
		for _, j := range s.Columns {
			flat = append(flat, row[j])
		}
	}
	return flat, nil
}

// Select applies --columns to rows that hold nothing but coordinates.
func (s *Set) Select(items []string) error {
	take, leave, err := s.Header.Select(items, len(s.Columns))
	if err != nil {
		return err
	}
	if len(take) > 0 {
		s.Columns = take
	}
	s.Columns = slices.DeleteFunc(s.Columns, func(j int) bool { return slices.Contains(leave, j) })
	if len(s.Columns) == 0 {
		return fault.New(errs.ErrOption, "--columns leaves no column").Try("keep at least one")
	}
	return nil
}
