package jsondata

import (
	"math"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// cell is a member of a node. The zero value is a missing one.
type cell struct {
	*node
	i int
}

func (c cell) isNull() bool {
	return c.node == nil || (math.IsNaN(c.numbers[c.i]) && c.word(c.i) == "" && c.child(c.i) == nil)
}

// builder collects the cells of a table by the names of their columns, which need not all be in every row.
type builder struct {
	budget  *frame.Budget
	rows    int
	names   []string
	columns map[string]*column
}

// column is filled in two passes: one to find its type, and one to add its cells.
type column struct {
	*frame.Column
	scalars, texts, fractions, lists, others bool
	row                                      int // the next to be filled
}

// visitor is given the cells of a table, each column's in the order of the rows.
type visitor func(name string, row int, c cell) error

// build makes a frame of the cells that each shows, twice, to its visitor.
func build(b *frame.Budget, rows int, each func(visitor) error) (*frame.Frame, error) {
	t := &builder{budget: b, rows: rows, columns: map[string]*column{}}
	if err := each(flattened(t.survey)); err != nil {
		return nil, err
	}
	f := &frame.Frame{Rows: rows, Budget: b}
	for _, name := range t.names {
		c := t.columns[name]
		c.Column, c.row = frame.NewColumn(name, c.typeOf(), c.lists, b), 0
		f.Columns = append(f.Columns, c.Column)
		if !c.List {
			if err := c.Reserve(rows, int64(rows)); err != nil {
				return nil, err
			}
		}
	}
	if err := each(flattened(t.fill)); err != nil {
		return nil, err
	}
	for _, c := range t.columns {
		c.skipTo(rows)
	}
	f.SetIndex(func(name string) bool { return name == indexName })
	return f, f.Check()
}

// flattened gives each member of an object inside a cell a column of its own.
func flattened(visit visitor) (flat visitor) {
	return func(name string, row int, c cell) error {
		inner := c.child(c.i)
		if inner == nil || !inner.object {
			return visit(name, row, c)
		}
		for i, key := range inner.keys {
			if err := flat(name+"."+key, row, cell{inner, i}); err != nil {
				return err
			}
		}
		return nil
	}
}

func (t *builder) survey(name string, row int, c cell) error {
	const columnBytes = 320
	col := t.columns[name]
	if col == nil {
		col, t.names = new(column), append(t.names, name)
		t.columns[name] = col
		if err := t.budget.Take(int64(columnBytes + len(name))); err != nil {
			return err
		}
	}
	if row < col.row {
		return fault.New(fault.ErrDuplicate, "the key %s comes twice in one object", fault.Quote(name)).At(c.line, 0).Try("keep one of the two")
	}
	col.row = row + 1
	switch inner := c.child(c.i); {
	case c.isNull():
	case inner != nil:
		if err := inner.unquote(); err != nil {
			return err
		}
		col.lists, col.others = true, col.others || !inner.numeric()
		col.fractions = col.fractions || slices.ContainsFunc(inner.numbers, isFraction)
	default:
		col.scalars, col.texts, col.fractions = true, col.texts || c.isText(c.i), col.fractions || isFraction(c.numbers[c.i])
	}
	return nil
}

// unquote makes numbers of the texts in a vector, if they spell numbers or NA.
func (n *node) unquote() error {
	if n.children != nil || n.numeric() {
		return nil
	}
	values, bad, count := slices.Clone(n.numbers), -1, 0
	for i := range values {
		if n.isText(i) {
			var class number.Class
			if values[i], class = number.Plain.Parse([]byte(n.words[i])); class == number.Text {
				bad = i
			}
		}
		if !math.IsNaN(values[i]) {
			count++
		}
	}
	switch {
	case bad < 0:
		n.numbers, n.words = values, nil
	case count > 1 && 2*count > len(values) && slices.ContainsFunc(values, isFraction):
		return table.NotNumber(n.words[bad]).At(n.line, 0)
	}
	return nil
}

func isFraction(v float64) bool { return math.Abs(v-math.Trunc(v)) > 0 }

func (c *column) typeOf() frame.Type {
	switch {
	case c.others || (c.lists && c.scalars):
		return frame.Other
	case c.texts:
		return frame.Text
	case c.fractions:
		return frame.Double
	}
	return frame.Integer
}

func (c *column) skipTo(row int) {
	for ; c.row < row && c.Type != frame.Other; c.row++ {
		if c.List {
			c.Lengths = append(c.Lengths, 0)
		} else {
			c.AddMissing()
		}
	}
}

func (t *builder) fill(name string, row int, c cell) error {
	col := t.columns[name]
	if col.Type == frame.Other || c.isNull() {
		return nil
	}
	col.skipTo(row)
	col.row++
	switch {
	case col.List:
		vector := c.child(c.i).numbers
		if err := col.Reserve(len(vector), int64(len(vector))*int64(t.rows)); err != nil {
			return err
		}
		for _, v := range vector {
			col.AddNumber(v)
		}
		col.Lengths, c.child(c.i).numbers = append(col.Lengths, int32(len(vector))), nil
		t.budget.Count(-8 * int64(cap(vector)))
	case col.Type == frame.Text:
		col.AddText(c.text(c.i))
	case c.word(c.i) != "":
		col.AddSpelled(c.numbers[c.i], c.word(c.i))
	default:
		col.AddNumber(c.numbers[c.i])
	}
	return nil
}

// fromRows makes a table of arrays or of objects, after a column of names if index is not nil.
func fromRows(b *frame.Budget, index *node, rows []*node) (*frame.Frame, error) {
	var places []string
	f, err := build(b, len(rows), func(visit visitor) error {
		for i, row := range rows {
			if index != nil {
				if err := visit(indexName, i, cell{index, i}); err != nil {
					return err
				}
			}
			for !row.object && len(places) < row.len() {
				places = append(places, strconv.Itoa(len(places)+1))
			}
			for j := range row.len() {
				names := places
				if row.object {
					names = row.keys
				}
				if err := visit(names[j], i, cell{row, j}); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		f.Lines = append(f.Lines, row.line)
	}
	f.Unheaded = !rows[0].object
	return f, nil
}

// indexName is pandas' name for an index that has none.
const indexName = "__index_level_0__"

// fromColumns makes a table of the members of n that are arrays of so many rows.
func fromColumns(b *frame.Budget, n *node, rows int) (*frame.Frame, error) {
	return build(b, rows, func(visit visitor) error {
		for j, c := range n.children {
			for i := 0; c != nil && !c.object && c.len() == rows && i < rows; i++ {
				if err := visit(n.keys[j], i, cell{c, i}); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// keysOf returns an array of the keys.
func keysOf(keys []string) *node {
	return &node{words: keys, numbers: slices.Repeat([]float64{math.NaN()}, len(keys))}
}

// fromKeyedColumns makes a table of objects that each hold a column, by the names of the rows.
func fromKeyedColumns(b *frame.Budget, n *node) (*frame.Frame, error) {
	var names []string
	rowOf := map[string]int{}
	for _, c := range n.children {
		for _, key := range c.keys {
			if _, known := rowOf[key]; !known {
				rowOf[key], names = len(names), append(names, key)
			}
		}
	}
	index := keysOf(names)
	return build(b, len(names), func(visit visitor) (err error) {
		for i := 0; i < len(names) && err == nil; i++ {
			err = visit(indexName, i, cell{index, i})
		}
		for j, c := range n.children {
			order := make([][2]int, c.len())
			for i, key := range c.keys {
				order[i] = [2]int{rowOf[key], i}
			}
			slices.SortFunc(order, func(a, b [2]int) int { return a[0] - b[0] })
			for k := 0; k < len(order) && err == nil; k++ {
				err = visit(n.keys[j], order[k][0], cell{c, order[k][1]})
			}
		}
		return err
	})
}
