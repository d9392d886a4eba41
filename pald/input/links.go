package input

import (
	"cmp"
	"errors"

	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/graph"
)

func (l *loader) readLinks(head evidence.Head, kind Kind) error {
	t := head.Table
	if err := l.setKind(kind); err != nil {
		return err
	}
	if err := head.AdoptHeader(t); err != nil {
		return err
	}
	columns, err := head.Choose(t, l.options.Columns, l.options.WeightColumn)
	if err == nil && kind == Pairs && columns.Value < 0 {
		head.From, head.To = columns.From, columns.To
		columns.Value, err = evidence.ValueColumn(head, l.weighing())
	}
	if err != nil {
		return err
	}
	columns.OfGraph = kind == Graph
	list, err := links.Read(t, columns, &l.notes)
	if err != nil {
		return err
	}
	l.ignored = columns.Ignored(t)
	if kind == Pairs {
		l.say("%s with distances from %s", fault.Count(len(list.Links), "pair"), t.Header.Label(columns.Value))
		l.valueTitle = head.Title(columns.Value)
		return l.takePairs(list, false)
	}
	table.NoteTotal(label.Of(list.Names, int(list.Links[len(list.Links)-1].From)), "an edge", &l.notes)
	if columns.Value < 0 {
		return l.takeGraph(list, "")
	}
	return l.takeGraph(list, t.Header.Label(columns.Value))
}

func (l *loader) readMarket(lines *text.Lines) error {
	m, err := links.ReadMarket(lines, l.options.wantsPoints(), l.affordTable)
	if err != nil {
		return err
	}
	l.say("Matrix Market")
	switch {
	case m.List != nil:
		return l.takeEntries(evidence.Entries{List: m.List, Valued: m.Valued, OfGraphs: true})
	case m.Table == nil:
		return takeArray(l, m.Array, m.Rows, m.Cols)
	case l.options.Kind == "" && !l.options.Transpose:
		evidence.NoteOrientation(evidence.Table{Counts: true}, l.weighing())
	}
	return l.takeSparse(*m.Table)
}

// takeEntries takes the entries of a square sparse table for edges or pairs.
func (l *loader) takeEntries(e evidence.Entries) error {
	o, list, valued := l.options, e.List, e.Valued
	kind := cmp.Or(o.Kind, o.prefer(Graph, Pairs))
	if kind == "" && o.WeightColumn == "" {
		reading, err := evidence.WhatEntries(e, evidence.Case{Notes: &l.notes})
		if err != nil {
			return err
		}
		kind = kinds[reading]
	}
	asGraph := kind == Graph || kind == ""
	switch {
	case len(o.Columns) > 0:
		return fault.New(pald.ErrOption, "a sparse table has no columns to choose, unless it holds points").Try("drop --columns, or pass --kind points")
	case !valued && (!asGraph || o.WeightColumn != ""):
		return fault.New(pald.ErrOption, "the file is a pattern, which has edges but no values").Try("read it as a graph, without --weight-column")
	case o.WeightColumn != "" && o.WeightColumn != "3":
		return fault.New(pald.ErrOption, "--weight-column: there is no column %q", o.WeightColumn).Try("the values of a sparse table are column 3")
	case !asGraph:
		l.say("%s", fault.Count(len(list.Links), "pair"))
		return l.takePairs(list, true)
	case o.WeightColumn != "":
		return l.takeGraph(list, "column 3")
	case valued:
		l.ignored = []string{"column 3"}
		l.notes.Add("each entry was read as an edge, and its value was not used; pass --weight-column 3 if they are lengths, or --kind pairs if they are all the distances")
	}
	return l.takeGraph(list, "")
}

// takePairs takes distances that are listed one by one. omitsZeros says that they are the entries of a sparse table.
func (l *loader) takePairs(list *links.List, omitsZeros bool) error {
	if err := l.setKind(Pairs); err != nil {
		return err
	}
	if err := list.RefuseSparse(); err != nil && !l.options.MissingIsInf {
		return err
	}
	if err := l.allow(l.ctx, 8*int64(list.N)*int64(list.N)); err != nil {
		return err
	}
	m, err := list.Matrix()
	if err != nil {
		return err
	}
	if omitsZeros && !l.options.Similarity && list.Coverage() > 0.5 {
		if filled := links.FillDuplicates(m); filled > 0 {
			l.notes.Add("%s without an entry had the same distances to all other points, and got the 0 that a sparse table omits", fault.Count(filled, "pair"))
		}
	}
	if err := l.weighValues(valuesOf(m)); err != nil {
		return err
	}
	err = takeNamedDistances(l, m)
	if located := new(fault.Error); errors.As(err, &located) && located.Line == 0 && len(located.Points) > 0 {
		located.Line = list.LineOf(located.Points[0], located.Points[len(located.Points)-1])
	}
	return err
}

// graphBytes is the memory in which a graph is built.
func graphBytes(vertices, edges int) int64 {
	const vertexBytes = 48
	return vertexBytes*int64(vertices) + links.EdgeBytes*int64(edges)
}

// takeGraph counts hops, unless lengths names where the values came from.
func (l *loader) takeGraph(list *links.List, lengths string) (err error) {
	if err := l.setKind(Graph); err != nil {
		return err
	}
	l.weighted = lengths != ""
	if l.weighted {
		evidence.NoteLengths(lengths, evidence.Case{Notes: &l.notes})
		if err := list.CheckLengths(); err != nil {
			return err
		}
	}
	if l.names, err = l.rename(list.Names, list.N); err != nil {
		return err
	}
	if err := l.memory.Take(graphBytes(list.N, len(list.Links))); err != nil {
		return err
	}
	edges := make([]graph.Edge, len(list.Links))
	for i, k := range list.Links {
		edges[i] = graph.Edge{From: int(k.From), To: int(k.To), Length: k.Value}
	}
	if l.graph, err = graph.New(list.N, edges); err != nil {
		return err
	}
	if l.graph.NumEdges() == 0 {
		return fault.New(fault.ErrFormat, "read as a graph, the file has no edge between two different vertices").
			Try("if it lists the names for a matrix, pass the matrix, and this file with --names")
	}
	if l.options.LargestComponent {
		if err := l.memory.Take(graphBytes(l.graph.Len(), l.graph.NumEdges())); err != nil {
			return err
		}
		var old []int
		l.graph, old = l.graph.LargestComponent()
		if len(old) < list.N {
			l.names = label.Pick(l.names, old)
			l.say("the largest component among %d", list.N)
		}
	}
	l.n = l.graph.Len()
	l.say("undirected graph of %s", fault.Count(l.graph.NumEdges(), "edge"))
	if l.weighted {
		l.say("lengths from %s", lengths)
	} else {
		l.say("hop counts")
		if l.n > 2 && 2*l.graph.NumEdges() == l.n*(l.n-1) {
			l.notes.Add("every pair is an edge, so all hop counts are 1; to use the values, pass --kind pairs or --weight-column")
		}
	}
	return nil
}
