package input

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/block"
	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

// The way of a table. At each fork, package evidence decides unless --kind has.

// readTable reads rows of cells. edgeList says that the file's extension promises edges.
func (l *loader) readTable(lines *text.Lines, hints table.Hints, edgeList bool) error {
	t, err := table.Peek(lines, hints, &l.notes)
	if err != nil {
		return err
	}
	if err := l.spreadVectors(t); err != nil {
		return err
	}
	if err := t.Settle(); err != nil {
		return err
	}
	if t.Mark == ',' {
		defer l.say("decimal commas")
	}
	l.caption = t.Comments + t.Titles + t.Header.Cell(0)
	kind := l.options.Kind
	if kind == Points || kind == Matrix || (kind == "" && l.vector != nil && t.Width() > 3) {
		return l.readGrid(t, kind)
	}
	head := evidence.Head{Table: t, Ends: links.FindEnds(t), EdgeFile: edgeList, Chosen: l.options.Columns}
	if kind == "" {
		if kind, err = l.listKind(head); err != nil {
			return err
		}
	}
	if kind == Pairs || (kind == Graph && (len(head.Chosen) > 0 || !links.IsMatrixOfGraph(t))) {
		return l.readLinks(head, kind)
	}
	return l.readGrid(t, kind)
}

// listKind returns Graph or Pairs, or "" for a matrix or points.
func (l *loader) listKind(head evidence.Head) (Kind, error) {
	isList, err := evidence.IsList(head, l.weighing())
	if err != nil || !isList {
		return "", err
	}
	if l.options.WeightColumn != "" && l.options.checkFor(Graph) == nil {
		return Graph, nil
	}
	if preferred := l.options.prefer(Points, Graph, Pairs); preferred != "" && preferred != Points {
		return preferred, nil
	}
	reading, err := evidence.GraphOrPairs(head, evidence.Case{Notes: &l.notes})
	return kinds[reading], err
}

var kinds = map[evidence.Reading]Kind{evidence.Matrix: Matrix, evidence.Points: Points, evidence.Graph: Graph, evidence.Pairs: Pairs}

// weighing closes the readings that the options do not suit.
func (l *loader) weighing() evidence.Case {
	c := evidence.Case{Notes: &l.notes}
	for reading, kind := range kinds {
		if l.options.checkFor(kind) != nil {
			c.Closed |= reading
		}
	}
	for reading, needs := range map[evidence.Reading]evidence.Reading{
		evidence.List: evidence.Graph | evidence.Pairs, evidence.Condensed: evidence.Matrix, evidence.EdgeColumns: evidence.Graph,
	} {
		if c.Closed&needs == needs {
			c.Closed |= reading
		}
	}
	return c
}

// spreadVectors gives each number a column, if the points are vectors in single cells. --columns may name such a column.
func (l *loader) spreadVectors(t *table.Table) (err error) {
	found := t.Vectors()
	if len(found) == 0 || (t.Width() > 1 && (l.options.Kind == Graph || l.options.Kind == Pairs)) {
		return nil
	}
	names := func(v table.Vector) func(string) bool {
		return func(item string) bool {
			j, err := v.Header.Find("", item, t.Width())
			return err == nil && j == v.Column && t.Width() > 1
		}
	}
	items := l.options.Columns
	at := slices.IndexFunc(found, func(v table.Vector) bool {
		return slices.ContainsFunc(items, names(v)) || (l.reference != nil && l.reference.original.vector == v.Header.Label(v.Column))
	})
	v, chosen := found[max(at, 0)], at >= 0
	if take, _, err := v.Header.Select(items, t.Width()); !chosen && err == nil && len(take) > 0 && t.Width() > 1 {
		return nil // other columns are
	}
	if !chosen {
		if v, chosen, err = evidence.VectorColumn(t, found, evidence.Case{Notes: &l.notes}); !chosen {
			return err
		}
	}
	l.original.vector = v.Header.Label(v.Column)
	l.say("vectors from %s", l.original.vector)
	for _, j := range v.Places() {
		l.vector = append(l.vector, strconv.Itoa(j+1))
	}
	if k := slices.IndexFunc(items, names(v)); k >= 0 {
		l.vector = slices.Concat(items[:k], l.vector, items[k+1:])
	} else if l.options.choosesColumns() {
		l.vector = items
	} else {
		l.vector = append(l.vector, items...)
	}
	return t.Spread(v)
}

// readGrid reads a matrix, of distances or of a graph's edges, or points.
func (l *loader) readGrid(t *table.Table, kind Kind) (err error) {
	nameColumn, groupColumn, width := -1, -1, max(t.Width(), len(t.Sample[0].Cells))
	if name := l.options.NameColumn; name != "" && name != NoNames {
		if nameColumn, err = t.Header.Find("--name-column", name, width); err != nil {
			return err
		}
	}
	if !l.options.Transpose {
		if groupColumn, err = l.groupColumn(t.Header, width); err != nil {
			return err
		}
	}
	t.Partial = len(l.options.Columns) > 0 || l.only != nil || l.options.DropMissing || l.reference != nil
	grid, err := t.Load(nameColumn, groupColumn)
	if err != nil {
		return err
	}
	return l.takeGrid(grid, coords.Choice{NameColumn: nameColumn, GroupColumn: groupColumn + 1}, kind)
}

// takeGrid takes a table of any format that is no list of edges or pairs.
func (l *loader) takeGrid(grid *table.Grid, choice coords.Choice, kind Kind) error {
	if kind == Points {
		return l.readPoints(grid, choice)
	}
	found := block.Locate(grid, choice.NameColumn)
	shape := found.Shape()
	reading, err := l.blockReading(shape, kind)
	switch {
	case err != nil:
		return err
	case reading == evidence.Points:
		return l.readPoints(grid, choice)
	case reading == evidence.Matrix:
		return l.readBlock(found, grid.Header)
	}
	if err := found.CheckCells(); err != nil {
		return err
	}
	return l.takeLongBlock(shape, reading)
}

// blockReading says what a block of numbers is. kind is "" unless that much is known.
func (l *loader) blockReading(s square.Shape, kind Kind) (evidence.Reading, error) {
	switch {
	case kind == "":
		return evidence.WhatBlock(s, l.weighing())
	case kind == Points:
		return evidence.Points, nil
	case kind == Matrix && (s.CondensedPoints() > 2 || evidence.IsWrapped(s)):
		return evidence.Condensed, nil
	case kind == Graph && evidence.HasEdgeColumns(s):
		return evidence.EdgeColumns, nil
	}
	return evidence.Matrix, nil
}

// takeLongBlock takes condensed distances, or edges of which each is a column.
func (l *loader) takeLongBlock(s square.Shape, reading evidence.Reading) error {
	if err := l.memory.Take(memory.Sizeof[float64](s.Rows * s.Cols)); err != nil {
		return err
	}
	if reading == evidence.Condensed {
		return takeCondensed(l, s.Flat())
	}
	l.options.Kind = Graph
	l.say("an edge in each column")
	return readRenderedArray(l, s.Transposed(), s.Rows)
}

func (l *loader) readBlock(found *block.Block, header table.Header) error {
	m, part, err := found.Build(l.memory, l.unnamed(), &l.notes)
	if err != nil {
		return err
	}
	l.ignored = header.Labels(found.Ignored)
	l.say("%s", cmp.Or(part, "matrix"))
	if m.Names == nil {
		l.adoptSidecar()
	}
	return takeMatrix(l, m)
}
