// Package frame holds a table whose columns have types, as Parquet, Arrow and JSON give it, and
// presents it as the same table in CSV would be.
package frame

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// Frame is a table, a column at a time.
type Frame struct {
	Rows     int
	Columns  []*Column
	Lines    []int // of each row, or nil
	Unheaded bool  // the columns have no names, unless the first row gives them
	Budget   *Budget
}

// A frame that is laid out in rows takes this much more.
const (
	CellBytes = 8
	RowBytes  = 48
)

// Check makes sure that every column has a cell for each row.
func (f *Frame) Check() error {
	for _, c := range f.Columns {
		cells := c.Len()
		if c.List {
			cells = len(c.Lengths)
		}
		if cells != f.Rows && c.Type != Other {
			return fmt.Errorf("column %s has %d rows, not %d", c.Name, cells, f.Rows)
		}
	}
	return f.Budget.Check(0)
}

// Header returns the names of the columns, or nil.
func (f *Frame) Header() []string {
	if f.Unheaded {
		return nil
	}
	names := make([]string, len(f.Columns))
	for j, c := range f.Columns {
		names[j] = c.Name
	}
	return names
}

// PandasKey is where in the metadata of a file pandas describes its table.
const PandasKey = "pandas"

// AdoptIndex finds the columns of pandas' index in that description.
func (f *Frame) AdoptIndex(description string) {
	var pandas struct {
		Index []any `json:"index_columns"` // a range is an object, and has no column
	}
	_ = json.Unmarshal([]byte(description), &pandas) // without it, the table is one like any other
	f.SetIndex(func(name string) bool { return slices.Contains(pandas.Index, any(name)) })
}

// SetIndex puts the columns of an index first, where to_csv would, and takes from them the names that stand for none.
func (f *Frame) SetIndex(isIndex func(name string) bool) {
	for _, c := range f.Columns {
		c.Index = isIndex(c.Name) && !c.List && c.Type != Other
		if c.Index && strings.HasPrefix(c.Name, "__index_level_") {
			c.Name = ""
		}
	}
	place := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(f.Columns, func(a, b *Column) int { return cmp.Compare(place[a.Index], place[b.Index]) })
}
