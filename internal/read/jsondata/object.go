package jsondata

import (
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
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
		return tabled("table", f, err)
	case data != nil && data.all(true) && schema != nil && schema.child(schema.find("primaryKey")) != nil:
		f, err := fromRows(r.budget, nil, data.children)
		if err == nil {
			f.SetIndex(func(name string) bool { return slices.Contains(schema.child(schema.find("primaryKey")).words, name) })
		}
		return tabled("table", f, err)
	case n.len() > 1 && n.all(true):
		return r.readObjects(n)
	case n.len() > 1 && n.all(false) && !slices.ContainsFunc(n.children, func(c *node) bool { return !c.numeric() && !c.hasNumbers() }):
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
		return tabled("columns", f, err)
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
	switch {
	case r.ByKey:
	case length != n.len() && listsKeys(n):
		return Content{}, fault.New(fault.ErrAmbiguous, "the numbers under each key are other keys, so they may be its neighbours in a graph, or its coordinates").
			Try("pass --kind points, or save the graph with networkx.node_link_data")
	case even && (hasIDs(n) || (length > n.len() && areHeadings(n.keys))):
		f, err := fromColumns(r.budget, n, length)
		return tabled("columns", f, err)
	case even && length > n.len():
		r.notes.Add("each of the %d keys was read as a point; if they name columns, pass --transpose", n.len())
	}
	vectors := &node{numbers: n.numbers, children: n.children}
	f, err := fromColumns(r.budget, &node{keys: []string{indexName, "vector"}, children: []*node{keysOf(n.keys), vectors}}, n.len())
	return tabled("object", f, err)
}

// listsKeys reports whether every number in the members of n is one of its keys.
func listsKeys(n *node) bool {
	if !areNumbers(n.keys) {
		return false
	}
	keys := label.Index(n.keys)
	for _, c := range n.children {
		for i := range c.len() {
			if _, known := keys[c.text(i)]; !known {
				return false
			}
		}
	}
	return true
}

// hasIDs reports whether a member of n is headed as ids, and holds whole numbers as no word's vector does.
func hasIDs(n *node) bool {
	for j, key := range n.keys {
		if table.IsIDHeading(key) && !slices.ContainsFunc(n.children[j].numbers, isFraction) {
			return n.children[j].len() > n.len()
		}
	}
	return false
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
		return c.children != nil || (!c.numeric() && c.hasNumbers())
	}
	byRow := true
	switch {
	case first.len() == 0, shared(first.keys[0]) && shared(first.keys[first.len()-1]) && (!areNumbers(n.keys) || first.len() >= n.len()-1):
		f, err := r.readNested(n)
		return tabled("objects", f, err)
	case mixed(first):
	case slices.ContainsFunc(n.children, func(c *node) bool { return !c.numeric() }):
		byRow = false
	case r.ByKey, areHeadings(first.keys):
	case areHeadings(n.keys), areNumbers(first.keys) && !areNumbers(n.keys) && first.len() > n.len():
		byRow = false
	case !areNumbers(n.keys) || areNumbers(first.keys) || first.len() >= n.len():
		return Content{}, fault.New(fault.ErrAmbiguous, "the points may be the outer keys (%s) or the inner ones (%s)", quoted(n.keys), quoted(first.keys)).
			Try("pass --kind points for the outer, or --transpose for the inner, as pandas writes by default")
	}
	if byRow {
		f, err := fromRows(r.budget, keysOf(n.keys), n.children)
		return tabled("rows by name", f, err)
	}
	f, err := fromKeyedColumns(r.budget, n)
	return tabled("columns by name", f, err)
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

// areNumbers reports whether the keys are whole numbers, as pandas gives to rows and columns without names.
func areNumbers(keys []string) bool {
	return !slices.ContainsFunc(keys, func(key string) bool { return !number.Whole(key) })
}
