package jsondata

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
)

// node is an array or an object. Its members lie in three lists, so that a number takes 8 bytes.
type node struct {
	object   bool
	line     int
	keys     []string
	numbers  []float64 // of every member; NaN if it is none
	words    []string  // as far as the last text, truth value or integer too long for a float64
	children []*node   // as far as the last array or object
}

func (n *node) len() int { return len(n.numbers) }

func (n *node) word(i int) string {
	if i < len(n.words) {
		return n.words[i]
	}
	return ""
}

func (n *node) child(i int) *node {
	if 0 <= i && i < len(n.children) {
		return n.children[i]
	}
	return nil
}

// text returns member i, or "" for none, as a name.
func (n *node) text(i int) string {
	switch {
	case i < 0:
		return ""
	case n.word(i) != "" || math.IsNaN(n.numbers[i]):
		return n.word(i)
	}
	return strconv.FormatFloat(n.numbers[i], 'f', -1, 64)
}

// find returns the place of the first of the keys that an object has, or -1.
func (n *node) find(keys ...string) int {
	for _, key := range keys {
		if i := slices.Index(n.keys, key); i >= 0 {
			return i
		}
	}
	return -1
}

func (n *node) isText(i int) bool { return n.word(i) != "" && math.IsNaN(n.numbers[i]) }

// numeric reports whether the members are all numbers or null.
func (n *node) numeric() bool {
	for i := range n.words {
		if n.isText(i) {
			return false
		}
	}
	return n.children == nil
}

func (n *node) hasNumbers() bool {
	return slices.ContainsFunc(n.numbers, func(v float64) bool { return !math.IsNaN(v) })
}

// all reports whether there are members, and all are arrays, or all objects.
func (n *node) all(objects bool) bool {
	return n.len() > 0 && len(n.children) == n.len() && !slices.ContainsFunc(n.children, func(c *node) bool { return c == nil || c.object != objects })
}

// add appends a member.
func (n *node) add(v float64, word string, child *node) {
	if word != "" {
		n.words = append(append(n.words, make([]string, n.len()-len(n.words))...), word)
	}
	if child != nil {
		n.children = append(append(n.children, make([]*node, n.len()-len(n.children))...), child)
	}
	n.numbers = append(n.numbers, v)
}

const (
	nodeBytes = 128
	maxDepth  = 64
)

type parser struct {
	*jsontext.Decoder
	input  *lenient
	budget *frame.Budget
	last   [maxDepth + 1]node // at each depth: the next is likely to have the same keys, and as many members
}

// parse returns the values of a file as the members of an array.
func parse(r io.Reader, b *frame.Budget) (*node, error) {
	p := &parser{input: newLenient(r), budget: b}
	metered := &frame.Meter{Reader: p.input, Budget: b, Parsed: func() int64 {
		p.input.lineAt(p.InputOffset()) // or a long array would keep all its line breaks
		return p.InputOffset()
	}}
	// Keys that repeat are found later, where they are names, without a set for every object.
	p.Decoder = jsontext.NewDecoder(metered, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	all := new(node)
	for {
		if err := p.member(all, 0); err == io.EOF {
			return all, b.Check(0)
		} else if err != nil {
			return nil, p.explain(err)
		}
	}
}

func (p *parser) explain(err error) error {
	syntax := &jsontext.SyntacticError{ByteOffset: p.InputOffset(), Err: err}
	switch {
	case frame.Explained(err):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fault.New(fault.ErrTruncated, "the JSON ends early").At(p.input.lineAt(math.MaxInt64), 0).Try(fault.CopyAgain)
	}
	errors.As(err, &syntax)
	return fault.New(fault.ErrFormat, "the JSON is malformed: %.200v", syntax.Err).At(p.input.lineAt(syntax.ByteOffset), 0).Try("correct it, or export it again")
}

func (p *parser) member(of *node, depth int) error {
	const exactDigits = 15
	if err := p.makeRoom(of); err != nil {
		return err
	}
	if p.PeekKind() == '0' {
		digits, err := p.ReadValue()
		v, _ := strconv.ParseFloat(string(digits), 64) // out of range is infinite
		word := ""
		if len(digits) > exactDigits && !bytes.ContainsAny(digits, ".eE") {
			word = string(digits)
		}
		p.add(of, v, word, nil)
		return err
	}
	token, err := p.ReadToken()
	if err != nil {
		return err
	}
	var child *node
	var word string
	switch kind := token.Kind(); kind {
	case '[', '{':
		child, err = p.container(kind == '{', depth)
	case '"', 't', 'f':
		word = token.String()
	}
	p.add(of, math.NaN(), word, child)
	return err
}

// makeRoom doubles a long array, where append would leave several times its size in garbage.
func (p *parser) makeRoom(n *node) error {
	const long = 1 << 12
	if n.len() < max(cap(n.numbers), long) {
		return nil
	}
	bytes := 8 * int64(n.len())
	if err := p.budget.Check(3 * bytes); err != nil {
		return err
	}
	p.budget.Count(bytes)
	n.numbers = append(make([]float64, 0, 2*n.len()), n.numbers...)
	return nil
}

func (p *parser) add(to *node, v float64, word string, child *node) {
	size := func() int { return 8*cap(to.numbers) + 16*cap(to.words) + 8*cap(to.children) }
	before := size()
	to.add(v, word, child)
	p.budget.Count(int64(size() - before + len(word)))
}

func (p *parser) container(object bool, depth int) (*node, error) {
	line := p.input.lineAt(p.InputOffset() - 1)
	if depth == maxDepth {
		return nil, fault.New(fault.ErrFormat, "the JSON is nested more than %d deep", maxDepth).At(line, 0).Try("save a table, or a list of vectors")
	}
	last := &p.last[depth]
	n := &node{object: object, line: line, numbers: make([]float64, 0, last.len())}
	if err := p.budget.Take(int64(nodeBytes + 8*last.len())); err != nil {
		return nil, err
	}
	for p.PeekKind() != ']' && p.PeekKind() != '}' {
		if object {
			if err := p.key(n, last.keys); err != nil {
				return nil, err
			}
		}
		if err := p.member(n, depth+1); err != nil {
			return nil, err
		}
	}
	*last = *n
	_, err := p.ReadToken()
	return n, err
}

// key shares the keys of the object before for as long as they are the same.
func (p *parser) key(n *node, before []string) error {
	token, err := p.ReadToken()
	if err != nil {
		return err
	}
	i, key := n.len(), token.String()
	if i < len(before) && before[i] == key && (i == 0 || &n.keys[0] == &before[0]) {
		n.keys = before[: i+1 : i+1]
		return nil
	}
	room := cap(n.keys)
	if n.keys = append(n.keys, key); cap(n.keys) > room {
		p.budget.Count(16 * int64(cap(n.keys)))
	}
	p.budget.Count(int64(len(key)))
	return nil
}
