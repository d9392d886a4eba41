package jsondata

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/nodelink"
)

func (r reader) readObject(n *node) (Content, error) {
	array := func(keys ...string) *node {
		if c := n.child(n.find(keys...)); c != nil && !c.object {
			return c
		}
		return nil
	}
	nodes, edges, data, schema := array("nodes", "vertices"), array("links", "edges"), array("data"), n.child(n.find("schema"))
	switch {
	case nodes != nil && edges != nil && (edges.children != nil || edges.len() == 0):
		g, err := r.readGraph(n, nodes, edges)
		return Content{Form: "node-link graph", Graph: g}, err
	case data != nil && data.all(false) && array("columns") != nil:
		f, err := r.readSplit(array("index"), array("columns"), data)
		return table("table", f, err)
	case data != nil && data.all(true) && schema != nil && schema.child(schema.find("primaryKey")) != nil:
		f, err := fromRows(r.budget, nil, data.children)
		if err == nil {
			f.SetIndex(func(name string) bool { return slices.Contains(schema.child(schema.find("primaryKey")).words, name) })
		}
		return table("table", f, err)
	case n.len() > 1 && n.all(true):
		return r.readObjects(n)
	case n.len() > 1 && n.all(false) && !slices.ContainsFunc(n.children, func(c *node) bool { return !c.numeric() }):
		return r.readNumberLists(n)
	}
	return r.readMembers(n)
}

// readSplit reads pandas' orient "split".
func (r reader) readSplit(index, columns, data *node) (*frame.Frame, error) {
	misfit := slices.ContainsFunc(data.children, func(row *node) bool { return row.len() != columns.len() })
	if misfit || (index != nil && index.len() != data.len()) {
		return nil, fault.New(fault.ErrFormat, `the rows under "data" do not fit "columns" and "index"`).Try("correct it, or export it again")
	}
	keys := make([]string, columns.len())
	for j := range keys {
		keys[j] = columns.text(j)
	}
	for _, row := range data.children {
		row.object, row.keys = true, keys
	}
	return fromRows(r.budget, index, data.children)
}

// readMembers reads arrays of one length as columns, or else the one member that holds data.
// Single values beside them, such as the name of a model, are passed over.
func (r reader) readMembers(n *node) (Content, error) {
	var holders, arrays []string
	var holder *node
	byLength := map[int]int{}
	for j, c := range n.children {
		if c != nil && c.children != nil {
			holders, holder = append(holders, n.keys[j]), c
		}
		if c != nil && !c.object && c.len() > 0 {
			arrays = append(arrays, n.keys[j])
			byLength[c.len()]++
		}
	}
	rows := 0
	if len(holders) == 1 && !holder.object {
		rows = holder.len()
	} else if len(byLength) == 1 {
		rows = n.child(n.find(arrays[0])).len()
	}
	switch {
	case byLength[rows] > 1:
		f, err := fromColumns(r.budget, n, rows)
		return table("columns", f, err)
	case len(holders) == 1:
		return r.read(holder)
	case len(holders) == 0 && len(arrays) == 1:
		return r.read(n.child(n.find(arrays[0])))
	case len(holders) == 0 && len(arrays) == 0:
		return Content{}, unknownForm(n)
	case len(holders) == 0:
		return Content{}, fault.New(fault.ErrFormat, "the arrays of the JSON differ in length: %s", quoted(arrays)).Try("give each a value for every point")
	}
	return Content{}, fault.New(fault.ErrAmbiguous, "the JSON has data under several keys: %s", quoted(holders)).Try("choose one with --sheet KEY")
}

// readNumberLists tells names with their vectors from pandas' columns, which have the same form.
func (r reader) readNumberLists(n *node) (Content, error) {
	length := n.children[0].len()
	even := !slices.ContainsFunc(n.children, func(c *node) bool { return c.len() != length })
	if even && length > n.len() && !r.ByKey {
		if areHeadings(n.keys) {
			f, err := fromColumns(r.budget, n, length)
			return table("columns", f, err)
		}
		r.notes.Add("each of the %d keys was read as a point; if they name columns, pass --transpose", n.len())
	}
	vectors := &node{numbers: n.numbers, children: n.children}
	f, err := fromColumns(r.budget, &node{keys: []string{indexName, "vector"}, children: []*node{keysOf(n.keys), vectors}}, n.len())
	return table("vectors", f, err)
}

// areHeadings reports whether some keys are the usual names of columns.
func areHeadings(keys []string) bool {
	usual := []string{"id", "x", "y", "z", "v", "pc", "dim", "umap", "tsne", "feature", "col", "lat", "lon", "lng", "latitude", "longitude",
		"source", "target", "from", "to", "src", "dst", "weight", "distance"}
	found := 0
	for _, key := range keys {
		if slices.Contains(usual, strings.TrimRight(strings.ToLower(key), "0123456789_ ")) {
			found++
		}
	}
	return 2*found > len(keys)
}

// readObjects tells pandas' orient "index", which has an object for each row, from "columns".
func (r reader) readObjects(n *node) (Content, error) {
	first := n.children[0]
	shared := func(key string) bool { return n.find(key) >= 0 }
	mixed := func(c *node) bool {
		return c.children != nil || (!c.numeric() && slices.ContainsFunc(c.numbers, func(v float64) bool { return v == v }))
	}
	byRow := true
	switch {
	case first.len() == 0 || (shared(first.keys[0]) && shared(first.keys[first.len()-1]) && !(countUp(n.keys) && countUp(first.keys) && n.len() != first.len())):
		f, err := r.readNested(n)
		return table("matrix", f, err)
	case mixed(first):
	case slices.ContainsFunc(n.children, func(c *node) bool { return !c.numeric() }):
		byRow = false
	case r.ByKey, areHeadings(first.keys):
	case areHeadings(n.keys), countUp(first.keys) && !countUp(n.keys) && first.len() > n.len():
		byRow = false
	case !countUp(n.keys) || countUp(first.keys) || first.len() >= n.len():
		return Content{}, fault.New(fault.ErrAmbiguous, "the points may be the outer keys (%s) or the inner ones (%s)", quoted(n.keys), quoted(first.keys)).
			Try("pass --kind points for the outer, or --transpose for the inner, as pandas writes by default")
	}
	if byRow {
		f, err := fromRows(r.budget, keysOf(n.keys), n.children)
		return table("rows by name", f, err)
	}
	f, err := fromKeyedColumns(r.budget, n)
	return table("columns by name", f, err)
}

// readNested reads d[a][b], with the columns in the order of the rows.
func (r reader) readNested(n *node) (*frame.Frame, error) {
	f, err := fromRows(r.budget, keysOf(n.keys), n.children)
	if err != nil {
		return nil, err
	}
	place := make(map[string]int, n.len())
	for i, key := range n.keys {
		place[key] = i
	}
	slices.SortStableFunc(f.Columns[1:], func(a, b *frame.Column) int { return place[a.Name] - place[b.Name] })
	return f, nil
}

// countUp reports whether the keys are the numbers that pandas gives to rows and columns without names.
func countUp(keys []string) bool {
	for i, key := range keys {
		if key != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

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
