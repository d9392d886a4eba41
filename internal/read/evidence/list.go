package evidence

import (
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Head is the first rows of a table, and the two columns that would hold the names if it were a list of edges or pairs.
type Head struct {
	*table.Table
	links.Ends
	EdgeFile bool     // its extension says so
	Chosen   []string // with --columns
}

// IsList decides between List, and Points or Matrix, which [WhatBlock] then tells apart.
func IsList(h Head, c Case) (bool, error) {
	more := ""
	if h.Width() > 2 {
		more = " or --kind pairs"
	}
	r, err := listOrGrid.weigh(h, c, "$ends", h.Header.Label(h.From)+" and "+h.Header.Label(h.To), "$more", more)
	return r == List, err
}

var listOrGrid = question[Head]{
	ways: []way{{Points, "--kind points if the rows are coordinates"}, {Matrix, "--kind matrix"}, {List, "--kind graph$more if each row links two points"}},
	signs: []sign[Head]{
		{List, certain, func(h Head) bool { return h.EdgeFile }, ""},
		{Points, certain, func(h Head) bool { return !h.EdgeFile && h.choosesCoordinates() }, ""},
		{List, plain, func(h Head) bool { return h.Declared && h.span() <= links.MaxWidth }, ""},
		{List, plain, func(h Head) bool { return h.Listed > 0 && h.aboutGraph() && h.span() <= 4 && h.Header == nil }, ""},
		{List, plain, func(h Head) bool { return h.usual() && h.Text && (h.Shared || h.Suggested && h.DistinctPairs) }, ""},
		{List, plain, func(h Head) bool { return h.usual() && h.AllText && h.span() == 2 && !h.hasUnits(h.To) }, ""},
		{List, plain, func(h Head) bool { return h.Shared && h.span() <= links.MaxWidth && h.hasTitledValue() }, ""},
		{List, plain, func(h Head) bool { return h.Moved && (h.Twins || h.AllText && h.Dense() && len(h.values()) > 0) }, ""},
		{List, doubt, Head.likelyIDs, "the first two columns are whole numbers, which may be the ends of edges or coordinates"},
		{List, hint, func(h Head) bool { return h.Moved && h.Text }, "$ends draw on the same names, but each row was read as a point"},
	},
}

// GraphOrPairs says what a list holds.
func GraphOrPairs(h Head, c Case) (Reading, error) { return graphOrPairs.weigh(h, c) }

var graphOrPairs = question[Head]{
	ways: []way{{Graph, "--kind graph"}, {Pairs, "--kind pairs"}},
	signs: []sign[Head]{
		{Graph, certain, func(h Head) bool { return h.EdgeFile }, ""},
		{Pairs, plain, Head.hasTitledValue, ""},
		{Pairs, plain, func(h Head) bool { return h.Mostly(h.To+1, number.Number) && !h.aboutGraph() && !h.weighs(h.To+1) }, ""},
		{Pairs, plain, func(h Head) bool {
			return (h.Moved || h.Complete()) && len(h.values()) > 0 && !slices.ContainsFunc(h.values(), h.weighs)
		}, ""},
	},
}

// span counts the columns from the first name on.
func (h Head) span() int   { return h.Width() - h.From }
func (h Head) usual() bool { return h.Listed > 0 && !h.Moved && h.span() <= links.MaxWidth }

func (h Head) aboutGraph() bool {
	return mentions(h.Comments, "edges", "graph", "network", "unweighted", "posweighted") || strings.HasPrefix(h.Sample[0].Cell(h.To+1), "{")
}

// choosesCoordinates reports whether --columns leaves some out, or starts with numbers that are not the names.
func (h Head) choosesCoordinates() bool {
	take, leave, _ := h.Header.Select(h.Chosen, h.Width()) // the reader of either kind reports a fault
	return len(leave) > 0 || (len(take) > 0 && take[0] != h.From && take[0] != h.To && !h.Mostly(take[0], number.Text) && (h.Moved || !h.IsWhole(take[0])))
}

func (h Head) hasUnits(j int) bool {
	var words []string
	for _, r := range h.Sample {
		words = append(words, r.Cell(j))
	}
	return HasUnits(words)
}

func (h Head) weighs(j int) bool {
	return mentions(h.Header.Cell(j), "weight", "time", "rating", "sign", "count")
}

// likelyIDs reports whether whole numbers could as well be vertices as coordinates.
func (h Head) likelyIDs() bool {
	switch first := table.Fold(h.Header.Cell(h.From)); {
	case !h.usual() || h.Text || len(h.Chosen) > 0 || h.span() > 3 || (h.Numbered && h.span() == 3) || slices.Contains([]string{"x", "x1", "x0", "lat", "lon"}, first):
		return false
	case h.Header == nil && h.span() == 2:
		return h.Distinct <= h.Listed+h.Listed/2 // the two sides of a bipartite graph share nothing
	}
	return h.Shared
}

// values returns the columns that may hold the value of a pair.
func (h Head) values() (columns []int) {
	for j := range min(h.Width(), 2*links.MaxWidth) {
		index := h.Header != nil && ((j == 0 && h.Header[0] == "") || table.IsIDHeading(h.Header.Cell(j)))
		if j != h.From && j != h.To && !index && h.Mostly(j, number.Number) && !h.isTwin(j) {
			columns = append(columns, j)
		}
	}
	return columns
}

// isTwin reports whether column j describes one of the two points, as "age1" beside "age2" does.
func (h Head) isTwin(j int) bool {
	title := h.Header.Cell(j)
	return !saysDistance(title) && !saysSimilarity(title) && slices.ContainsFunc(h.Header, func(other string) bool { return links.AreTwins(title, other) || links.AreTwins(other, title) })
}

func (h Head) titled(says func(string) bool) []int {
	return slices.DeleteFunc(h.values(), func(j int) bool { return !says(h.Header.Cell(j)) })
}

func (h Head) hasTitledValue() bool {
	return len(h.titled(saysDistance))+len(h.titled(saysSimilarity)) > 0
}

// Title returns the heading of column j, or the one that it would have in the table of BLAST and DIAMOND, which has no header.
func (h Head) Title(j int) string {
	blast := h.Header == nil && h.Width() == 12 && !slices.ContainsFunc([]int{3, 4, 5, 6, 7, 8, 9}, func(k int) bool { return !h.Mostly(k, number.Number) || !h.IsWhole(k) })
	if blast {
		return table.Header{2: "pident", 11: "bitscore"}.Cell(j)
	}
	return h.Header.Cell(j)
}

// valueChoice is the column that is likeliest to hold the value of a pair, and the others that might.
type valueChoice struct {
	Head
	column int
	others []int
}

// ValueColumn returns the column that has the values of a list of pairs.
func ValueColumn(h Head, c Case) (int, error) {
	all, after := h.values(), max(h.From, h.To)+1
	if len(all) == 0 {
		return after, nil // whose reader will say what is wrong with it
	}
	v := valueChoice{Head: h}
	next := slices.DeleteFunc(slices.Clone(all), func(j int) bool { return j != after || (h.IsWhole(j) && len(h.titled(saysSimilarity)) == 1) })
	v.column = slices.Concat(h.titled(saysDistance), next, h.titled(saysSimilarity), all)[0]
	v.others = slices.DeleteFunc(all, func(j int) bool { return j == v.column || (h.IsWhole(j) && !h.IsWhole(v.column)) })
	_, err := whichValue.weigh(v, c, "$column", h.Header.Label(v.column), "$others", listOf(h.Header.Labels(v.others)),
		"$ends", numberOf(h.From)+","+numberOf(h.To), "$number", numberOf(v.column))
	return v.column, err
}

var whichValue = question[valueChoice]{
	ways: []way{{AsIs, "--columns $ends,$number for $column"}, {Other, "--columns $ends,N to take column N"}},
	signs: []sign[valueChoice]{
		{AsIs, certain, func(v valueChoice) bool { return len(v.others) == 0 || len(v.titled(saysDistance)) == 1 }, ""},
		{AsIs, certain, func(v valueChoice) bool { return slices.Equal(v.titled(saysSimilarity), []int{v.column}) }, ""},
		// mash ends each row with its shared hashes, as in 456/1000.
		{AsIs, certain, func(v valueChoice) bool { return v.Width() == 5 && strings.Contains(v.Sample[0].Cell(4), "/") }, ""},
		{Other, doubt, func(v valueChoice) bool { return v.column != v.To+1 && !saysDistance(v.Header.Cell(v.column)) }, "the rows are pairs, and their value may be in $column or in $others"},
		{Other, hint, func(valueChoice) bool { return true }, "the values of the pairs were taken from $column, not from $others"},
	},
}

// Entries is a square sparse table.
type Entries struct {
	*links.List
	Valued   bool
	OfGraphs bool // its format is mostly used for those
}

// WhatEntries decides between Graph and Pairs. Where the format does not suggest a graph, it may be points too.
func WhatEntries(e Entries, c Case) (Reading, error) {
	return graphOrEntries.weigh(e, c, "$n", numberOf(e.N-1))
}

var graphOrEntries = question[Entries]{
	ways: []way{{Graph, "--kind graph if the entries are edges"}, {Pairs, "--kind pairs if they are the distances"}, {Points, "--kind points if each row is a point"}},
	signs: []sign[Entries]{
		{Pairs, likely, func(e Entries) bool { return e.OfGraphs && e.Valued && e.N > 2 && e.Coverage() == 1 }, "every pair has a value, so those were read as the distances"},
		{Pairs, doubt, func(e Entries) bool { return e.OfGraphs && e.Valued && e.N > 5 && e.Coverage() >= 0.8 }, "most pairs have a value, so the omitted entries may be no edge or a distance of 0"},
		{Points, doubt, func(e Entries) bool { return !e.OfGraphs }, "the sparse array is $n by $n, so it may hold points, the edges of a graph or distances (--kind pairs)"},
	},
}
