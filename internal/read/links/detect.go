package links

import (
	"math"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Verdict is what the head of a table suggests.
type Verdict int

// The verdicts.
const (
	Neither Verdict = iota
	Graph
	Pairs
	Doubtful // whole numbers that may be ids or coordinates
)

// maxWidth is the most columns that a list of links is expected to have.
const maxWidth = 16

// Detect looks at the head of a table.
func Detect(t *table.Table) Verdict {
	a := firstName(t)
	width := t.Width() - a
	if width < 2 || width > maxWidth || isMatrixLike(t) {
		return Neither
	}
	declared := namesEnds(t.Header.Cell(a), t.Header.Cell(a+1), true) || namesEnds(t.Sample[0].Cell(a), t.Sample[0].Cell(a+1), true)
	suggested := namesEnds(t.Header.Cell(a), t.Header.Cell(a+1), false)
	aboutGraph := mentions(t.Comments, "edges", "graph", "network", "unweighted", "posweighted") || strings.HasPrefix(t.Sample[0].Cell(a+2), "{")
	declared = declared || (aboutGraph && width <= 4 && t.Header == nil)
	ends := inspectEnds(t, a)
	if !declared && !ends.fractional {
		ends.compare(t, a)
	}
	switch {
	case ends.fractional:
		return Neither
	case declared, suggested && ends.text && ends.distinctPairs:
	case ends.text && (ends.shared || (width == 2 && ends.allText)):
	case !ends.text && ends.shared && distanceColumn(t, a) >= 0:
	case !ends.text && ends.likelyIDs(t, a, width):
		return Doubtful
	default:
		return Neither
	}
	weighs := mentions(t.Header.Cell(a+2), "weight", "time", "rating", "sign", "count")
	if distanceColumn(t, a) >= 0 || (t.Mostly(a+2, number.Number) && !aboutGraph && !weighs) {
		return Pairs
	}
	return Graph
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
func firstName(t *table.Table) int {
	headings := t.Header
	if headings == nil {
		headings = t.Sample[0].Cells // which AdoptHeader may yet take
	}
	for j := 0; j+1 < len(headings) && len(headings) <= maxWidth; j++ {
		if namesEnds(headings[j], headings[j+1], true) {
			return j
		}
	}
	if t.Header == nil || t.Header[0] != "" || t.Width() < 3 || !number.Whole(t.Sample[0].Cells[0]) {
		return 0
	}
	return 1
}

func mentions(s string, words ...string) bool {
	s = strings.ToLower(s)
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(s, word) })
}

// namesEnds recognises headings such as "source", "target" and "node1", "node2". Unless surely,
// it also takes those such as "gene1", "gene2", which may as well head measurements.
func namesEnds(a, b string, surely bool) bool {
	a, b = table.Fold(a), table.Fold(b)
	for _, ends := range [][2]string{{"from", "to"}, {"source", "target"}, {"src", "dst"}, {"origin", "dest"}, {"query", "ref"}} {
		if sameRest(a, b, ends) || sameRest(b, a, ends) {
			return true
		}
	}
	nouns := []string{"node", "vertex", "id"}
	if !surely {
		nouns = append(nouns, "sample", "name", "item", "var", "seq", "gene", "protein")
	}
	for _, ends := range []string{"12", "ab"} {
		stem, ok := strings.CutSuffix(a, ends[:1])
		if ok && b == stem+ends[1:] {
			return slices.ContainsFunc(nouns, func(noun string) bool { return stem == noun || stem == noun+"id" || stem == "numeric"+noun })
		}
	}
	return false
}

// sameRest matches "FromNodeId" and "ToNodeId", but not "from" and "total".
func sameRest(a, b string, starts [2]string) bool {
	restA, okA := strings.CutPrefix(a, starts[0])
	restB, okB := strings.CutPrefix(b, starts[1])
	return okA && okB && (restA == restB || restB == "ination"+restA || restB == "erence"+restA)
}

func distanceColumn(t *table.Table, a int) int {
	for j := a + 2; j < len(t.Header); j++ {
		if mentions(t.Header[j], "dist", "dissim") && t.Mostly(j, number.Number) {
			return j
		}
	}
	return -1
}

// ends describes the two columns that would hold the names.
type ends struct {
	rows, distinct int
	text, allText  bool // some, or both, are text
	fractional     bool // one holds numbers that cannot be ids
	shared         bool // they draw on the same names
	distinctPairs  bool // few pairs repeat
	numbered       bool // the first counts the rows
}

func inspectEnds(t *table.Table, a int) (e ends) {
	e.text = t.Mostly(a, number.Text) || t.Mostly(a+1, number.Text)
	e.allText = t.Mostly(a, number.Text) && t.Mostly(a+1, number.Text)
	for _, j := range []int{a, a + 1} {
		e.fractional = e.fractional || (!t.Mostly(j, number.Text) && slices.ContainsFunc(t.Sample, func(r table.Record) bool {
			v, class := t.Parse([]byte(r.Cell(j)))
			return class == number.Number && (v < 0 || v != math.Trunc(v))
		}))
	}
	return e
}

// compare reads the whole head, since a sorted list of pairs repeats no name for its first n rows.
func (e *ends) compare(t *table.Table, a int) {
	var left, right, both []string
	var cells [][]byte
	rows := t.Preview()
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		cells = t.Split(cells[:0], row)
		if len(cells) > a+1 {
			from, to := string(cells[a]), string(cells[a+1])
			left, right, both = append(left, from), append(right, to), append(both, from+"\n"+to)
		}
	}
	l, r := label.Distinct(left), label.Distinct(right)
	e.rows, e.distinct = len(left), label.Distinct(slices.Concat(left, right))
	e.distinctPairs = 2*label.Distinct(both) > e.rows
	e.shared = 2*(l+r-e.distinct) >= min(l, r) && e.distinctPairs && e.distinct <= e.rows+e.rows/2
	e.numbered = label.AreRowNumbers(left)
}

// likelyIDs reports whether whole numbers could as well be vertices as coordinates.
func (e *ends) likelyIDs(t *table.Table, a, width int) bool {
	first := table.Fold(t.Header.Cell(a))
	switch {
	case width > 3 || (e.numbered && width == 3) || slices.Contains([]string{"x", "x1", "x0", "lat", "lon"}, first):
		return false
	case t.Header == nil && width == 2:
		return e.distinct <= e.rows+e.rows/2 // the two sides of a bipartite graph share nothing
	}
	return e.shared
}

// AdoptHeader takes a first row such as "source,target" for the header. Among rows of text
// only its words set it apart.
func AdoptHeader(t *table.Table) error {
	first, a := t.Sample[0], firstName(t)
	names := []string{first.Cell(a), first.Cell(a + 1)}
	if t.Header != nil || t.Hints.Header == table.No || !namesEnds(names[0], names[1], false) || slices.Contains(first.Classes, number.Number) {
		return nil
	}
	if slices.ContainsFunc(t.Sample[1:], func(r table.Record) bool {
		return slices.Contains(names, r.Cell(a)) || slices.Contains(names, r.Cell(a+1))
	}) {
		return nil
	}
	return t.TakeHeader()
}

// Choose finds the columns from --columns and --weight-column. Pairs always have a value.
func Choose(t *table.Table, columns []string, value string, pairs bool) (Columns, error) {
	a, width := firstName(t), max(t.Width(), len(t.Header))
	c := Columns{From: a, To: a + 1, Value: -1}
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
	} else if pairs && c.Value < 0 {
		c.Value = distanceColumn(t, a)
		if c.Value < 0 {
			c.Value = max(c.From, c.To) + 1
		}
	}
	if err == nil && max(c.To, c.Value) >= width {
		err = fault.New(fault.ErrFormat, "the rows have %s, not %d", fault.Count(width, "cell"), max(c.To, c.Value)+1).
			At(t.Sample[0].Line, 0).Try("check --kind and --delimiter")
	}
	if err == nil && (c.Value == c.From || c.Value == c.To) {
		err = fault.New(errs.ErrOption, "%s cannot hold both names and distances", t.Header.Label(c.Value)).Try("check --weight-column and --columns")
	}
	return c, err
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

// IsAdjacency reports whether a table that is known to be a graph is its matrix, not its edges.
func IsAdjacency(t *table.Table) bool {
	width := t.Width()
	if len(t.Sample) > width || (t.Whole && len(t.Sample) < width-1) {
		return false
	}
	return !t.Mostly(1, number.Text) && (width > 3 || (width == 3 && len(t.Sample) == 3 && isMatrixLike(t)))
}
