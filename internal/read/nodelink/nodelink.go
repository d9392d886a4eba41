// Package nodelink reads graphs that list their vertices and their edges apart, with attributes:
// GraphML, and the node-link form of JSON.
package nodelink

import (
	"math"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Vertex has an id, by which edges find it, and may have more readable names.
type Vertex struct {
	ID, Name, Label string
	Line            int
}

// Edge joins two ids. Its length is the text of the attribute that was asked for.
type Edge struct {
	From, To, Length string
	Line             int
}

// Graph collects vertices and edges, in any order.
type Graph struct {
	Weight     string   // the attribute that holds the lengths, or "" for none
	Attributes []string // of the edges
	Directed   bool

	budget   *frame.Budget
	vertices []Vertex
	edges    []Edge
}

// New starts a graph whose lengths are in the attribute weight.
func New(weight string, b *frame.Budget) *Graph { return &Graph{Weight: weight, budget: b} }

// itemBytes is what a vertex or an edge takes here and in the list, while those grow.
const itemBytes = 160

// AddVertex adds a vertex.
func (g *Graph) AddVertex(v Vertex) error {
	g.vertices = append(g.vertices, v)
	return g.budget.Take(int64(itemBytes + len(v.ID) + len(v.Name) + len(v.Label)))
}

// AddEdge adds an edge.
func (g *Graph) AddEdge(e Edge) error {
	g.edges = append(g.edges, e)
	return g.budget.Take(int64(itemBytes + len(e.From) + len(e.To) + len(e.Length)))
}

// Declare records an attribute of edges, and reports whether it holds their lengths.
func (g *Graph) Declare(attribute string) bool {
	const mostListed = 64
	if len(g.Attributes) < mostListed && !slices.Contains(g.Attributes, attribute) {
		g.Attributes = append(g.Attributes, attribute)
	}
	return g.Weight != "" && strings.EqualFold(attribute, g.Weight)
}

// List numbers the vertices in the order of the file, with those that have no edge.
func (g *Graph) List() (*links.List, error) {
	if g.Weight != "" && !slices.ContainsFunc(g.Attributes, g.Declare) {
		err := fault.New(errs.ErrOption, "the edges have no attribute %q", g.Weight)
		if g.Attributes == nil {
			return nil, err.Try("they have none, so read the file as a graph, without --weight-column")
		}
		return nil, err.Try("give --weight-column one of: %s", fault.List(g.Attributes, len(g.Attributes)))
	}
	index := make(map[string]int32, len(g.vertices))
	for i, v := range g.vertices {
		if _, twice := index[v.ID]; twice || v.ID == "" {
			return nil, badID(v)
		}
		index[v.ID] = int32(i)
	}
	list := &links.List{N: len(g.vertices), Names: g.names(), Links: make([]links.Link, len(g.edges))}
	for k, e := range g.edges {
		for _, id := range [...]string{e.From, e.To} {
			if _, known := index[id]; !known {
				return nil, fault.New(fault.ErrMissing, "an edge ends at %s, which is not among the nodes", fault.Quote(id)).At(e.Line, 0).Try("add that node, or delete the edge")
			}
		}
		length, class := number.Plain.Parse([]byte(strings.TrimSpace(e.Length)))
		if class == number.Text {
			return nil, table.NotNumber(e.Length).At(e.Line, 0).About(e.From, e.To)
		} else if class != number.Number {
			length = math.NaN()
		}
		list.Links[k] = links.Link{From: index[e.From], To: index[e.To], Line: e.Line, Value: length}
	}
	return list, nil
}

func badID(v Vertex) error {
	if v.ID == "" {
		return fault.New(fault.ErrMissing, "a node has no id").At(v.Line, 0).Try("give it one")
	}
	return fault.New(fault.ErrDuplicate, "two nodes have the id %s", fault.Quote(v.ID)).At(v.Line, 0).About(v.ID).Try("give each its own")
}

// names takes the first of name, label and id that tells all vertices apart. igraph and pald
// number their ids, and Gephi shows the label.
func (g *Graph) names() []string {
	names := make([]string, len(g.vertices))
	for choice := range 3 {
		for i, v := range g.vertices {
			names[i] = [...]string{v.Name, v.Label, v.ID}[choice]
		}
		if !slices.Contains(names, "") && label.Distinct(names) == len(names) {
			break
		}
	}
	return names
}
