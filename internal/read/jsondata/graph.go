package jsondata

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/nodelink"
)

// readGraph reads what NetworkX and D3 call node-link data. An edge names its ends by id, or by place if the nodes have none.
func (r reader) readGraph(n, nodes, edges *node) (*nodelink.Graph, error) {
	g := nodelink.New(r.Weight, r.budget)
	g.Directed = n.text(n.find("directed")) == "true"
	byPlace := false
	if first := edges.child(0); first != nil && first.find("source") >= 0 && nodes.child(0) != nil {
		byPlace = !first.isText(first.find("source")) && !slices.ContainsFunc(nodes.children, func(v *node) bool { return v != nil && v.find("id") >= 0 })
	}
	for i := range nodes.len() {
		v := nodelink.Vertex{ID: nodes.text(i), Line: nodes.line}
		if c := nodes.child(i); c != nil {
			v = nodelink.Vertex{ID: c.id(c.find("id", "key", "name")), Name: c.text(c.find("name")), Label: c.text(c.find("label")), Line: c.line}
		}
		if byPlace {
			v.ID = strconv.Itoa(i)
		}
		if err := g.AddVertex(v); err != nil {
			return nil, err
		}
	}
	for i := range edges.len() {
		c := edges.child(i)
		if c != nil && !c.object && c.len() > 1 {
			c.keys = []string{"source", "target", "3"}[:min(c.len(), 3)]
		}
		if c == nil || c.find("source", "from") < 0 || c.find("target", "to") < 0 {
			return nil, fault.New(fault.ErrFormat, "edge %d has no source and target", i+1).Try(`write it as {"source": ..., "target": ...}`)
		}
		from, to := c.find("source", "from"), c.find("target", "to")
		e := nodelink.Edge{From: c.id(from), To: c.id(to), Line: c.line}
		for j, key := range c.keys {
			if j != from && j != to && g.Declare(key) {
				e.Length = c.text(j)
			}
		}
		if err := g.AddEdge(e); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// id is text, but also for the tuples that name the nodes of a grid.
func (n *node) id(i int) string {
	tuple := n.child(i)
	if tuple == nil {
		return n.text(i)
	}
	parts := make([]string, tuple.len())
	for k := range parts {
		parts[k] = tuple.id(k)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
