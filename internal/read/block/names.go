package block

import (
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
)

// matchNames names the points, and puts the columns in the order of the rows.
func (b *Block) matchNames(m *square.Matrix[float64], triangle bool, notes *fault.Notes) error {
	rows, cols := b.rowNames, b.colNames
	if cols != nil && !isPlaceholder(cols) && (rows == nil || (label.AreRowNumbers(rows) && !b.namesAgree())) {
		m.Names = cols
		if err := label.Check(cols, nil); err != nil {
			return err
		}
		return nil
	}
	m.Names = rows
	if err := label.Check(rows, m.Lines); err != nil {
		return err
	}
	if rows == nil || cols == nil || slices.Equal(rows, cols) {
		return nil
	}
	order := permutation(rows, cols)
	if order == nil {
		order = permutation(foldAll(rows), foldAll(cols))
	}
	switch {
	case order == nil:
		return b.checkPositions(notes)
	case slices.IsSorted(order):
		return nil
	case isPlaceholder(cols) && square.InspectCorner(m.Rows).ZeroDiagonal && !triangle:
		return nil // the header only counts the columns
	}
	notes.Add("the columns are in another order than the rows, and were matched by name")
	permute(m, order)
	return nil
}

// permutation returns the column of each row's name, or nil if the names are not the same.
func permutation(rows, cols []string) []int {
	index, order := label.Index(cols), make([]int, len(rows))
	for i, name := range rows {
		j, ok := index[name]
		if !ok {
			return nil
		}
		delete(index, name)
		order[i] = j
	}
	return order
}

func permute(m *square.Matrix[float64], order []int) {
	old := make([]float64, len(order))
	for _, row := range m.Rows {
		copy(old, row)
		for j, from := range order {
			row[j] = old[from]
		}
	}
	if columns := slices.Clone(m.Columns); columns != nil {
		for j, from := range order {
			m.Columns[j] = columns[from]
		}
	}
}

// checkPositions accepts columns that are spelled otherwise than their rows, unless some name
// shows that they are also in another order.
func (b *Block) checkPositions(notes *fault.Notes) error {
	if isPlaceholder(b.colNames) {
		return nil
	}
	rows, cols := foldAll(b.rowNames), foldAll(b.colNames)
	index := label.Index(rows)
	var differing []string
	for j, name := range cols {
		if name == rows[j] {
			continue
		}
		differing = append(differing, fault.Quote(b.colNames[j])+" for "+fault.Quote(b.rowNames[j]))
		if _, elsewhere := index[name]; elsewhere {
			return b.mismatch(rows, cols)
		}
	}
	if differing != nil {
		notes.Add("the header has %s; the rows' names were used, and the columns taken in the same order", fault.List(differing, len(differing)))
	}
	return nil
}

func (b *Block) mismatch(rows, cols []string) error {
	index := label.Index(cols)
	var absent []string
	for i, name := range rows {
		if _, ok := index[name]; !ok {
			absent = append(absent, b.rowNames[i])
		}
	}
	return fault.New(fault.ErrFormat, "the header does not match the rows, and has no column for: %s", fault.List(absent, len(absent))).
		About(absent...).Try("spell the names alike, or pass --name-column none to go by position")
}

// foldAll undoes R's make.names too, which turns "01-a" into "X01.a".
func foldAll(names []string) []string {
	folded := make([]string, len(names))
	for i, name := range names {
		if len(name) > 1 && name[0] == 'X' && name[1]-'0' <= 9 {
			name = name[1:]
		}
		folded[i] = table.Fold(name)
		if folded[i] == "" {
			folded[i] = name
		}
	}
	return folded
}

// isPlaceholder reports whether the names only count: 0, 1, 2 or V1, V2, V3.
func isPlaceholder(names []string) bool {
	numbers := make([]string, len(names))
	for i, name := range names {
		numbers[i] = strings.TrimLeft(name, "VX")
	}
	return label.AreRowNumbers(numbers)
}
