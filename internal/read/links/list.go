// Package links reads files with a row for each pair of points: edge lists, tables of
// pairwise distances, and Matrix Market.
package links

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Link joins two points.
type Link struct {
	From, To int32
	Line     int
	Value    float64 // NaN if the file has none
}

// List is the links of a file.
type List struct {
	N     int
	Names []string // nil if the points are numbered
	Links []Link
}

const (
	// LinkBytes is the size of a Link.
	LinkBytes = 24
	// EdgeBytes is what it takes besides to become an edge: it is copied for package graph, which sorts its two halves and then keeps them.
	EdgeBytes = 88
	growing   = LinkBytes * 5 / 4
)

// add appends a link. It will need spare bytes, at least for the list to grow.
func (l *List) add(k Link, tally *memory.Tally, spare int) error {
	if err := tally.Add(LinkBytes, spare); err != nil {
		return err
	}
	l.Links = append(l.Links, k)
	return nil
}

// Columns says where in a row the two names and the value are.
type Columns struct {
	From, To int
	Value    int  // -1 for none
	OfGraph  bool // the links will be edges
}

// Read reads the rows of t. Points come in order of first appearance, or of id if all ids are integers.
func Read(t *table.Table, c Columns, notes *fault.Notes) (*List, error) {
	if err := c.check(t); err != nil {
		return nil, err
	}
	l, index := &List{}, map[string]int32{}
	numeric := t.Mostly(c.From, number.Number) && t.Mostly(c.To, number.Number)
	tally, named := t.Budget().Tally(), t.Budget().Ebbing()
	var refusal error
	spare := growing
	if c.OfGraph {
		spare = EdgeBytes
	}
	intern := func(name []byte) int32 {
		if numeric && bytes.IndexByte(name, '.') >= 0 {
			name = asInteger(name)
		}
		i, ok := index[string(name)]
		if !ok {
			i, l.Names = int32(len(l.Names)), append(l.Names, string(name))
			index[l.Names[i]] = i
			refusal = cmp.Or(refusal, named.Add(memory.NameBytes+len(name), memory.NameBytes+len(name)))
		}
		return i
	}
	isNewWord := func(name []byte) bool {
		if len(name) == 0 || name[0] <= '9' {
			return false
		}
		_, known := index[string(name)]
		return !known
	}
	var cells [][]byte
	noted := false
	rows, width := t.Rows(), t.Width()
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		cells = t.Split(cells[:0], row)
		if len(cells) > max(c.From, c.To) && isNewWord(cells[c.From]) && isNewWord(cells[c.To]) {
			if c.isHeader(t, cells, numeric) {
				rows.NoteSecondHeader()
				continue
			}
			if numeric && !noted {
				noted = true
				notes.Add("line %d has words where the others have numbers, and was read like them; if it is a title, start it with #", rows.Line())
			}
		}
		link, err := c.parse(t, cells, width)
		if err != nil {
			err.Line = rows.Line()
			return nil, err
		}
		link.From, link.To, link.Line = intern(cells[c.From]), intern(cells[c.To]), rows.Line()
		if err := cmp.Or(refusal, l.add(link, &tally, spare)); err != nil {
			return nil, err
		}
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	l.N = len(l.Names)
	if l.N == 0 {
		return nil, fault.New(fault.ErrFormat, "there are only headers").Try("check the step that wrote the file, or pass --header no")
	}
	if err := l.checkFirstRow(t, c); err != nil {
		return nil, err
	}
	l.order()
	l.noteLookalikes(notes)
	return l, l.checkClaim(t.Comments)
}

func (c Columns) parse(t *table.Table, cells [][]byte, width int) (Link, *fault.Error) {
	if need := max(c.From, c.To, c.Value) + 1; len(cells) < need {
		return Link{}, fault.New(fault.ErrTruncated, "the row has %s, not %d", fault.Count(len(cells), "cell"), need).
			Try("check that the file is complete, or start the line with # to skip it")
	}
	// Further cells may be a comment. Anything else would be lost.
	if len(cells) > max(width, len(t.Header)) && len(cells[width]) > 0 && !slices.ContainsFunc(cells[1:width+1], startsRemark) {
		return Link{}, fault.New(fault.ErrFormat, "the row has %d cells, not %d", len(cells), width).
			Try("write one pair a row, and quote names that contain the delimiter")
	}
	for _, j := range [...]int{c.From, c.To} {
		if len(cells[j]) == 0 {
			return Link{}, fault.New(fault.ErrMissing, "a name is missing").At(0, j+1).Try("fill it in, or delete the row")
		}
	}
	if c.Value < 0 {
		return Link{Value: math.NaN()}, nil
	}
	v, class := t.Parse(weightOf(cells[c.Value]))
	if class == number.Text {
		return Link{}, table.NotNumber(string(cells[c.Value])).At(0, c.Value+1).About(string(cells[c.From]), string(cells[c.To]))
	}
	return Link{Value: v}, nil
}

// asInteger undoes the "7.0" and "7.000e+00" that pandas and NumPy make of an id.
func asInteger(name []byte) []byte {
	if v, class := number.Plain.Parse(name); class == number.Number && v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return strconv.AppendInt(nil, int64(v), 10)
	}
	return name
}

// noteLookalikes warns of one point typed in two ways, which would silently be two.
func (l *List) noteLookalikes(notes *fault.Notes) {
	seen := map[string]string{}
	var items []string
	for _, name := range l.Names {
		if number.Whole(name) {
			continue
		}
		key := strings.TrimRight(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(name))), " "), ".")
		if other, ok := seen[key]; ok {
			items = append(items, fmt.Sprintf("%+q and %+q", other, name))
		}
		seen[key] = name
	}
	if items != nil {
		notes.Add("these names look alike, but were kept apart: %s", fault.List(items, len(items)))
	}
}

func startsRemark(cell []byte) bool { return bytes.HasPrefix(cell, []byte("#")) }

// weightOf takes the number out of NetworkX's {'weight': 2.5}.
func weightOf(cell []byte) []byte {
	if !bytes.HasPrefix(cell, []byte("{")) {
		return cell
	}
	_, rest, ok := bytes.Cut(cell, []byte("'weight': "))
	if end := bytes.IndexAny(rest, ",}"); ok && end >= 0 {
		return rest[:end]
	}
	return cell
}

// checkFirstRow refuses a first row that may be a header, or the counts of vertices and edges.
func (l *List) checkFirstRow(t *table.Table, c Columns) error {
	if t.Header != nil || t.Hints.Header == table.No || len(l.Links) < 3 {
		return nil
	}
	first := l.Links[0]
	from, to := l.Names[first.From], l.Names[first.To]
	reused := 0
	for _, i := range [...]int32{first.From, first.To} {
		if slices.ContainsFunc(l.Links[1:], func(k Link) bool { return (k.From == i || k.To == i) && (k.From != first.From || k.To != first.To) }) {
			reused++
		}
	}
	counts := len(l.Links) > 4 && to == strconv.Itoa(len(l.Links)-1) && from == strconv.Itoa(l.N-2+reused)
	last := len(t.Sample[0].Cells) - 1
	endsAsData := t.Sample[0].Classes[last] == number.Number && (last > c.To || t.Mostly(last, number.Number)) // unlike "Table 2"
	if !counts && (reused > 0 || endsAsData || from == to) {
		return nil
	}
	return fault.New(fault.ErrAmbiguous, "the first row (%s, %s) may be a header or an edge", fault.Quote(from), fault.Quote(to)).
		At(first.Line, 0).Try("pass --header yes or --header no")
}

func (l *List) order() {
	order := make([]int, l.N)
	ids := make([]int64, l.N)
	integers := true
	for i, name := range l.Names {
		var err error
		order[i] = i
		ids[i], err = strconv.ParseInt(name, 10, 64)
		integers = integers && err == nil
	}
	switch {
	case integers:
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ids[a], ids[b]) })
	case len(l.Links) > 1 && l.Links[0].To == 1 && l.Links[1].To == 1 && l.Links[1].From == 2:
		order[0], order[1] = 1, 0 // a lower triangle, "b a", "c a", "c b", starts with its second point
	default:
		return
	}
	renumber, names := make([]int32, l.N), make([]string, l.N)
	for to, from := range order {
		renumber[from], names[to] = int32(to), l.Names[from]
	}
	l.Names = names
	for k := range l.Links {
		link := &l.Links[k]
		link.From, link.To = renumber[link.From], renumber[link.To]
	}
}

var edgesClaim = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`nodes: *\d+\s+edges: *(\d+)`) })

// checkClaim holds SNAP's "# Nodes: 5242 Edges: 28980" against the rows.
func (l *List) checkClaim(comments string) error {
	if !strings.Contains(comments, "edges:") {
		return nil
	}
	match := edgesClaim().FindStringSubmatch(comments)
	if match == nil {
		return nil
	}
	// An undirected edge may be counted twice and listed once.
	if claim, err := strconv.Atoi(match[1]); err == nil && (claim <= len(l.Links) || claim == 2*len(l.Links)) {
		return nil
	}
	return fault.New(fault.ErrTruncated, "a comment claims %s edges, but the file holds %d", match[1], len(l.Links)).
		Try("if the file was cut on purpose, delete that comment")
}

func (l *List) describe(k Link) (from, to string) { return l.name(k.From), l.name(k.To) }

func (l *List) name(i int32) string {
	if l.Names == nil {
		return fmt.Sprint(i + 1)
	}
	return l.Names[i]
}
