package input

import (
	"bufio"
	"io"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/arrow"
	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/parquet"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

func (l *loader) readParquet(src source) error { return l.readColumns(src, "Parquet", parquet.Read) }
func (l *loader) readArrow(src source) error   { return l.readColumns(src, "Arrow", arrow.Read) }

func (l *loader) budget() *frame.Budget { return frame.NewBudget(l.ctx, l.affordTable) }

func (l *loader) readColumns(src source, format string, read func(io.ReaderAt, int64, *frame.Budget) (*frame.Frame, error)) error {
	whole, size, err := l.whole(src)
	if err != nil {
		return err
	}
	budget := l.budget()
	if src.file == nil {
		budget.Count(size)
	}
	f, err := read(whole, size, budget)
	if err != nil {
		return err
	}
	l.say("%s", format)
	return l.readFrame(f)
}

// readFrame reads a table with types as its CSV would be read. Only one that may list edges or pairs, or lacks its header, goes by way of text.
func (l *loader) readFrame(f *frame.Frame) error {
	o := l.options
	switch {
	case f.Rows == 0:
		return fault.New(fault.ErrFormat, "there are no rows of data").Try("check the step that wrote the file")
	case !slices.ContainsFunc(f.Columns, func(c *frame.Column) bool { return c.Type != frame.Other }):
		return fault.New(fault.ErrFormat, "every column is nested more deeply than a list of numbers").Try("save a column for each coordinate, or one list of them")
	}
	maybeSquare := len(f.Columns) >= f.Rows || slices.ContainsFunc(f.Columns, func(c *frame.Column) bool { return c.List && c.Len() == f.Rows*f.Rows })
	if o.Kind == Pairs || (!maybeSquare && (o.Kind == Graph || o.WeightColumn != "")) {
		return l.readCSV(f.CSV(), l.headerOf(f))
	}
	v, err := f.Vector(l.vectorChoice(f))
	if err != nil {
		return err
	}
	switch surely, perhaps := l.isList(f); {
	case v.Dim > 0 && (!surely || len(o.Columns) > 0):
		return l.readVectorColumn(f, v)
	case perhaps || f.Unheaded:
		return l.readCSV(f.CSV(), l.headerOf(f))
	}
	return l.readCells(f, v, o.Kind)
}

func (l *loader) headerOf(f *frame.Frame) table.Answer {
	if f.Unheaded {
		return l.options.hints().Header
	}
	return table.Yes
}

// isList asks of the first rows whether they are edges or pairs. In doubt, the reader of text will say why.
func (l *loader) isList(f *frame.Frame) (surely, perhaps bool) {
	if l.options.Kind == Points || l.options.Kind == Matrix || !f.MayListLinks() {
		return false, false
	}
	unheard := l.weighing()
	unheard.Notes = new(fault.Notes)
	lines, err := text.Open(l.ctx, bufio.NewReader(f.CSV()), "utf-8", unheard.Notes)
	if err != nil {
		return false, true
	}
	t, err := table.Peek(lines, table.Hints{Delimiter: ',', Decimal: '.', Header: l.headerOf(f)}, unheard.Notes)
	if err != nil || t.Settle() != nil {
		return false, true
	}
	ends := links.FindEnds(t)
	isList, err := evidence.IsList(evidence.Head{Table: t, Ends: ends, Chosen: l.options.Columns}, unheard)
	return isList && (ends.Declared || (ends.Shared && ends.Text)), isList || err != nil || len(*unheard.Notes) > 0 || l.options.Kind == Graph
}

// vectorChoice is --columns, or for new points the column in which the reference had its vectors.
func (l *loader) vectorChoice(f *frame.Frame) []string {
	if l.reference != nil && l.reference.original.vector != "" && slices.Contains(f.Header(), l.reference.original.vector) {
		return []string{l.reference.original.vector}
	}
	return l.options.Columns
}

// readCSV reads a table that another format is being turned into.
func (l *loader) readCSV(r io.Reader, header table.Answer) error {
	lines, err := text.Open(l.ctx, bufio.NewReader(r), "utf-8", &l.notes)
	if err != nil {
		return err
	}
	hints := l.hints()
	hints.Delimiter, hints.Decimal, hints.Header = ',', '.', header
	return l.readTable(lines, hints, false)
}

// readVectorColumn takes the vectors for coordinates, unless they may be the rows of a matrix, or are to be turned.
func (l *loader) readVectorColumn(f *frame.Frame, v frame.Vector) error {
	o := l.options
	take, _, _ := table.Header(f.Header()).Select(o.Columns, len(f.Columns)) // as Vector has done without fault
	if len(take) <= 1 && o.GroupColumn == "" && (o.Kind == Matrix || o.Transpose || (o.Kind != Points && v.Dim == f.Rows)) {
		names, err := l.nameColumn(f)
		if err != nil {
			return err
		}
		if names < 0 {
			names = slices.IndexFunc(f.Columns, func(c *frame.Column) bool { return c.Index || c.Type == frame.Text })
		}
		if l.options.Columns = nil; o.NameColumn != NoNames { // both have served
			l.options.NameColumn = ""
		}
		f, v = f.Bare(names, v)
		return l.readCells(f, v, o.Kind)
	}
	l.original.vector = table.Header(f.Header()).Label(v.Column)
	if !f.Unheaded {
		l.say("vectors from %s", l.original.vector)
	}
	if others := f.Measured(); len(take) == 0 && len(others) > 1 {
		l.notes.Add("the points are the vectors in %s; to use other numbers, such as %s, pass --columns", l.original.vector, fault.List(others, len(others)))
	}
	for _, j := range append(slices.DeleteFunc(take, func(j int) bool { return j == v.Column }), f.Places(v)...) {
		l.vector = append(l.vector, strconv.Itoa(j+1))
	}
	return l.readCells(f, v, Points)
}

func (l *loader) nameColumn(f *frame.Frame) (int, error) {
	if name := l.options.NameColumn; name != "" && name != NoNames {
		return table.Header(f.Header()).Find("--name-column", name, len(f.Columns))
	}
	return -1, nil
}

// readCells reads a matrix or points.
func (l *loader) readCells(f *frame.Frame, v frame.Vector, kind Kind) error {
	names, err := l.nameColumn(f)
	if err != nil {
		return err
	}
	if kind != Points && names <= 0 && l.options.checkFor(Matrix) == nil {
		if m, err := singleMatrix(f, v); err != nil {
			return err
		} else if m != nil {
			l.say("float32 matrix")
			return takeMatrix(l, m)
		}
	}
	groups := -1
	if !l.options.Transpose {
		if groups, err = l.groupColumn(f.Header(), len(f.Columns)); err != nil {
			return err
		}
	}
	grid, flat, err := f.Grid(v, names, groups)
	if err != nil {
		return err
	}
	f.Columns, l.caption = nil, grid.Header.Cell(0)
	return l.takeGrid(grid, coords.Choice{NameColumn: names, GroupColumn: groups + 1, Flat: flat}, kind)
}

// singleMatrix returns a frame that is plainly distances in float32 as that, and any other as nil.
func singleMatrix(f *frame.Frame, v frame.Vector) (*square.Matrix[float32], error) {
	flat, err := f.Singles(v)
	if flat == nil {
		return nil, err
	}
	m, header := square.New(flat, f.Rows), f.Header()
	if first := f.Columns[0]; first.Type == frame.Text || first.Index {
		for i := range f.Rows {
			m.Names = append(m.Names, first.Word(i))
		}
	}
	switch corner := square.ShapeOf(flat, f.Rows); {
	case !corner.ZeroDiagonal || !corner.Symmetric:
	case header == nil, m.Names != nil && slices.Equal(header[1:], m.Names):
		return m, nil
	case m.Names == nil && len(header) == f.Rows:
		if !label.AreRowNumbers(header) {
			m.Names = header
		}
		return m, nil
	}
	return nil, nil
}
