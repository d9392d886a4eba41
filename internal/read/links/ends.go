package links

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// MaxWidth is the most columns that a list of links is expected to have, unless its values leave no doubt.
const MaxWidth = 16

// Ends describes the two columns of a table that are likeliest to hold the names of edges or pairs.
type Ends struct {
	From, To         int
	Moved            bool // they are not the first two, and were found by their values
	Declared         bool // their headings are such as "source" and "target"
	Suggested        bool // or such as "gene1" and "gene2"
	Twins            bool // or differ only as those do, and stand over names
	Text, AllText    bool // one, or both, are text
	Shared           bool // they draw on the same names
	DistinctPairs    bool // few pairs repeat
	Numbered         bool // the first counts the rows
	Listed, Distinct int  // the rows of the head, and its names; 0 if they were not counted
	pairs, most      int  // different pairs, and names in the column that has more
}

// Dense reports whether the rows have half of the pairs of their names or, since they may be only the head, five for each name.
func (e Ends) Dense() bool { return e.Listed > 0 && 4*e.Listed >= e.Distinct*min(e.Distinct-1, 20) }

// Complete reports whether they are enough for all pairs, of which there are more than a small graph has edges.
func (e Ends) Complete() bool { return e.Distinct > 4 && 2*e.Listed >= e.Distinct*(e.Distinct-1) }

// FindEnds looks at the head of a table.
func FindEnds(t *table.Table) Ends {
	cells, _ := headings(t)
	h := head{Table: t, titles: cells}
	a := firstName(t, cells)
	usual := Ends{From: a, To: a + 1}
	if t.Width() < a+2 || t.Width() > 2*MaxWidth || isMatrixLike(t) {
		return usual
	}
	if h.mayName(a) && h.mayName(a+1) {
		usual = h.compare(a, a+1)
	}
	if usual.Declared || (usual.Shared && usual.pairs == usual.Listed) {
		return usual
	}
	best := usual
	var candidates []int
	for j := range t.Width() {
		if h.mayName(j) && (t.Mostly(j, number.Text) || slices.ContainsFunc(cells, func(c string) bool { return AreTwins(c, h.titles.Cell(j)) || AreTwins(h.titles.Cell(j), c) })) {
			candidates = append(candidates, j)
		}
	}
	candidates = candidates[:min(len(candidates), MaxWidth/2)]
	for k, from := range candidates {
		for _, to := range candidates[k+1:] {
			// Each pair comes once, and each name often.
			e := h.compare(from, to)
			if e.Shared && 10*e.pairs >= 9*e.Listed && 4*e.most <= 3*e.Listed && (!best.Shared || e.pairs > best.pairs || h.titles.Cell(from) == "IID1") {
				best, best.Moved = e, true
			}
		}
	}
	return best
}

// head is the rows at the start of a table. They are more than its sample, since a sorted list of pairs repeats no name for its first n rows.
type head struct {
	*table.Table
	titles  table.Header
	columns [][]string
	names   map[int]map[string]int // of each column that has been compared
}

// mayName is false for a column of numbers that cannot be ids.
func (h *head) mayName(j int) bool {
	return h.Mostly(j, number.Text) || !slices.ContainsFunc(h.Sample, func(r table.Record) bool {
		v, class := h.Parse([]byte(r.Cell(j)))
		return class == number.Number && (v < 0 || v != math.Trunc(v))
	})
}

// column returns the cells of column j, and the different names among them.
func (h *head) column(j int) ([]string, map[string]int) {
	if h.columns == nil {
		h.columns, h.names = make([][]string, h.Width()), map[int]map[string]int{}
		var cells [][]byte
		rows := h.Preview()
		for row, ok := rows.Next(); ok; row, ok = rows.Next() {
			cells = h.Split(cells[:0], row)
			for k := range h.columns {
				name := ""
				if k < len(cells) {
					name = string(cells[k])
				}
				h.columns[k] = append(h.columns[k], name)
			}
		}
	}
	if h.names[j] == nil {
		h.names[j] = label.Index(h.columns[j])
	}
	return h.columns[j], h.names[j]
}

func (h *head) compare(from, to int) Ends {
	a, b := h.titles.Cell(from), h.titles.Cell(to)
	e := Ends{From: from, To: to, Declared: namesEnds(a, b, true), Suggested: h.Header != nil && namesEnds(a, b, false)}
	e.Text, e.AllText = h.Mostly(from, number.Text) || h.Mostly(to, number.Text), h.Mostly(from, number.Text) && h.Mostly(to, number.Text)
	e.Twins = h.Header != nil && AreTwins(a, b) && (e.AllText || e.Suggested || table.IsIDHeading(twinStem(a, b)))
	if e.Declared && h.Width() <= from+3 { // so there is nothing more to decide
		return e
	}
	left, inLeft := h.column(from)
	right, inRight := h.column(to)
	common := 0
	for name := range inLeft {
		if _, ok := inRight[name]; ok {
			common++
		}
	}
	e.Listed, e.Distinct, e.most = len(left), len(inLeft)+len(inRight)-common, max(len(inLeft), len(inRight))
	// PLINK writes each id twice.
	e.Shared = 2*common >= min(len(inLeft), len(inRight)) && e.Distinct <= e.Listed+e.Listed/2 && !slices.Equal(left, right)
	if (e.Shared || e.Suggested) && 2*len(inLeft)*len(inRight) > e.Listed {
		pairs := map[[2]string]bool{}
		for i := range left {
			pairs[[2]string{left[i], right[i]}] = true
		}
		e.pairs = len(pairs)
	}
	e.DistinctPairs = 2*e.pairs > e.Listed
	e.Shared = e.Shared && e.DistinctPairs
	e.Numbered = label.AreRowNumbers(left)
	return e
}

// isMatrixLike recognises a triangle, or a table that is small and square.
func isMatrixLike(t *table.Table) bool {
	s := t.Sample
	if len(s) > 2 && len(s[0].Cells) != len(s[1].Cells) && len(s[1].Cells)-len(s[0].Cells) == len(s[2].Cells)-len(s[1].Cells) {
		return true
	}
	if !t.Whole {
		return false
	}
	offset := len(s[0].Cells) - len(s)
	for i, r := range s {
		v, class := t.Parse([]byte(r.Cell(max(0, offset) + i)))
		if offset < 0 || offset > 1 || class == number.Text || (class == number.Number && v != 0) {
			return false
		}
	}
	return true
}

// firstName is the column of the first name: where the header says, or past the row numbers that R and pandas add.
func firstName(t *table.Table, headings []string) int {
	for j := 0; j+1 < len(headings) && len(headings) <= MaxWidth; j++ {
		if namesEnds(headings[j], headings[j+1], true) {
			return j
		}
	}
	if t.Header == nil || t.Header[0] != "" || t.Width() < 3 || !number.Whole(t.Sample[0].Cells[0]) {
		return 0
	}
	return 1
}

// Choose applies --columns and --weight-column. Value is -1 unless they name it.
func (e Ends) Choose(t *table.Table, columns []string, value string) (Columns, error) {
	c, width := Columns{From: e.From, To: e.To, Value: -1}, max(t.Width(), len(t.Header))
	take, leave, err := t.Header.Select(columns, width)
	switch {
	case err != nil:
		return c, err
	case len(leave) > 0 || len(take) == 1 || len(take) > 3:
		return c, fault.New(errs.ErrOption, "--columns must name the two columns of names, and may add that of the distance").Try("pass for example --columns 1,2,5")
	case len(take) > 0:
		c.From, c.To, c.Value = take[0], take[1], append(take, -1)[2]
	}
	if value != "" {
		c.Value, err = t.Header.Find("--weight-column", value, width)
	}
	return c, err
}

func (c Columns) check(t *table.Table) error {
	if width := max(t.Width(), len(t.Header)); max(c.To, c.Value) >= width {
		return fault.New(fault.ErrFormat, "the rows have %s, not %d", fault.Count(width, "cell"), max(c.To, c.Value)+1).
			At(t.Sample[0].Line, 0).Try("check --kind and --delimiter")
	}
	if c.Value == c.From || c.Value == c.To {
		return fault.New(errs.ErrOption, "%s cannot hold both names and distances", t.Header.Label(c.Value)).Try("check --weight-column and --columns")
	}
	return nil
}

// Ignored names the other columns of t.
func (c Columns) Ignored(t *table.Table) []string {
	var rest []int
	for j := range t.Width() {
		if (j > 0 || t.Header == nil || t.Header[0] != "") && j != c.From && j != c.To && j != c.Value {
			rest = append(rest, j)
		}
	}
	return t.Header.Labels(rest)
}

// IsMatrixOfGraph reports whether a table that is known to be a graph is its matrix, or has a column for each edge, rather than a row.
func IsMatrixOfGraph(t *table.Table) bool {
	width := t.Width()
	if t.Whole && t.Header == nil && len(t.Sample) <= 3 && width >= 2*len(t.Sample) && width > 3 {
		return !t.Mostly(1, number.Text)
	}
	if len(t.Sample) > width || (t.Whole && len(t.Sample) < width-2) {
		return false
	}
	if t.Mostly(1, number.Text) {
		return t.IsWhole(0) && width > table.MaxLabels // the names follow an index
	}
	return (!t.Whole || len(t.Sample) >= width-1) && (width > 3 || (width == 3 && len(t.Sample) == 3 && isMatrixLike(t)))
}
