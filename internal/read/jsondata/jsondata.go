// Package jsondata finds the table, the array or the graph in JSON and JSON Lines.
package jsondata

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/nodelink"
)

// Detect looks at the start of a text. Lines that are each a list of numbers are left to the reader of tables,
// which also takes those that NumPy prints.
func Detect(start []byte) bool {
	if len(start) == 0 || !bytes.ContainsAny(start[:1], "{[/#`") {
		return false
	}
	start, _ = io.ReadAll(newLenient(bytes.NewReader(start))) // which cannot fail
	if start = bytes.TrimSpace(start); len(start) == 0 || (start[0] != '{' && start[0] != '[') {
		return false
	}
	second := bytes.TrimLeft(start[1:], " \t\r\n")
	if start[0] == '{' || bytes.HasPrefix(second, []byte("{")) {
		return bytes.HasPrefix(bytes.TrimLeft(second, "{ \t\r\n"), []byte(`"`))
	}
	start = bytes.TrimRightFunc(start, unicode.IsLetter) // of a word that may be cut off
	d := jsontext.NewDecoder(bytes.NewReader(start), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	for d.SkipValue() == nil {
		if d.PeekKind() != 0 && !bytes.Contains(start, []byte(`"`)) {
			return false
		}
	}
	_, err := d.ReadValue()
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// Choice is what the user has said.
type Choice struct {
	Member string // of the outermost object, which holds the data
	Weight string // the attribute of a graph's edges that holds their lengths
	ByKey  bool   // in doubt, each key of the outermost object starts a row
}

// Content is one of a table, an array and a graph.
type Content struct {
	Form  string // in words
	Frame *frame.Frame
	Graph *nodelink.Graph
	// An array has no width if it has one dimension.
	Array []float64
	Width int
}

type reader struct {
	Choice
	budget *frame.Budget
	notes  *fault.Notes
}

// Read reads UTF-8 to its end.
func Read(text io.Reader, c Choice, b *frame.Budget, notes *fault.Notes) (Content, error) {
	n, err := parse(text, b)
	if err != nil {
		return Content{}, err
	}
	if n.len() == 1 && n.child(0) != nil {
		n = n.child(0)
	}
	if c.Member != "" {
		inner := n.child(n.find(c.Member))
		if inner == nil {
			return Content{}, fault.New(errs.ErrOption, "--sheet: the JSON has no array or object under the key %q", c.Member).
				Try("drop it, or name one of the outermost keys: %s", quoted(n.keys))
		}
		n = inner
	}
	return reader{c, b, notes}.read(n)
}

func quoted(keys []string) string {
	shown := make([]string, min(len(keys), fault.Shown))
	for i := range shown {
		shown[i] = fault.Quote(keys[i])
	}
	return fault.List(shown, len(keys))
}

func tabled(form string, f *frame.Frame, err error) (Content, error) {
	return Content{Form: form, Frame: f}, err
}

func (r reader) read(n *node) (Content, error) {
	switch {
	case n.len() == 0:
		return Content{}, fault.New(fault.ErrFormat, "there are no rows of data").Try("check the step that wrote the file")
	case n.object:
		return r.readObject(n)
	case n.numeric():
		return Content{Form: "array", Array: n.numbers}, nil
	case n.all(false):
		return r.readRows(n.children)
	case n.all(true) && holdsOneKeyEach(n.children):
		merged := &node{object: true}
		for _, c := range n.children {
			merged.keys = append(merged.keys, c.keys[0])
			merged.add(c.numbers[0], c.word(0), c.child(0))
		}
		r.ByKey = true
		return r.readObject(merged)
	case n.all(true):
		f, err := fromRows(r.budget, nil, n.children)
		return tabled("records", f, err)
	}
	return Content{}, unknownForm(n)
}

func holdsOneKeyEach(objects []*node) bool {
	return len(objects) > 1 && !slices.ContainsFunc(objects, func(c *node) bool { return c.len() != 1 }) && objects[0].keys[0] != objects[1].keys[0]
}

func unknownForm(n *node) error {
	err := fault.New(fault.ErrFormat, "the JSON holds no table, vectors or graph").
		Try(`save rows as [[1, 2], ...], records as [{"id": "a", "embedding": [1, 2]}, ...], or vectors as {"a": [1, 2], ...}`)
	first := n.child(0)
	for i := 1; first != nil && !n.object && i < n.len(); i++ {
		if c := n.child(i); c == nil || c.object != first.object {
			return fault.New(fault.ErrFormat, "item %d of the JSON is not of the same form as the first", i+1).Try("make every row an array, or every row an object")
		}
	}
	return err
}

// readRows takes numbers in rows of one length as NumPy would.
func (r reader) readRows(rows []*node) (Content, error) {
	width := rows[0].len()
	if width == 0 || slices.ContainsFunc(rows, func(row *node) bool { return row.len() != width || row.words != nil || row.children != nil }) {
		f, err := fromRows(r.budget, nil, rows)
		return tabled("rows", f, err)
	}
	if err := r.budget.TakeTable(len(rows), width); err != nil {
		return Content{}, err
	}
	flat := make([]float64, 0, width*len(rows))
	for _, row := range rows {
		flat = append(flat, row.numbers...)
	}
	return Content{Form: "rows", Array: flat, Width: width}, nil
}
