package evidence

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

func numberOf(j int) string        { return strconv.Itoa(j + 1) }
func listOf(items []string) string { return fault.List(items, len(items)) }

// column is one of a table of points that has more numbers than text.
type column struct {
	*table.Grid
	j, width int
}

// IsCoordinate reports whether column j, of so many, is a measurement rather than ids or row numbers.
func IsCoordinate(g *table.Grid, j, width int, notes *fault.Notes) bool {
	// No sign of this question is a doubt, so it has no error.
	r, _ := coordinateOrID.weigh(column{g, j, width}, Case{Notes: notes}, "$column", g.Header.Label(j), "$number", numberOf(j))
	return r == Points
}

var coordinateOrID = question[column]{
	ways: []way{{Points, "--columns with $number among them if it is a coordinate"}, {Other, "--name-column $number if they are ids, or --columns=-$number"}},
	signs: []sign[column]{
		{Points, certain, func(c column) bool {
			return c.width == 1 || slices.Contains([]string{"x", "x1"}, strings.ToLower(c.Header.Cell(c.j)))
		}, ""},
		{Other, plain, func(c column) bool { return c.j == 0 && c.Header != nil && c.Header[0] == "" && c.isUnique() }, ""},
		{Other, plain, func(c column) bool { return table.IsIDHeading(c.Header.Cell(c.j)) && c.isWhole() }, ""},
		{Other, plain, func(c column) bool {
			return (c.j == 0 || c.Header != nil && c.Header.Cell(c.j) == "") && c.CountsUp(c.j)
		}, ""},
		{Other, plain, func(c column) bool {
			return c.j == 0 && slices.ContainsFunc(c.Columns[0].Words, isPadded) && c.isWhole() && c.isUnique()
		}, ""},
		{Other, plain, func(c column) bool { return c.j == 1 && c.isDoubled() }, ""},
		{Other, likely, column.isDoubled, "the first two columns have the same whole numbers, as PLINK writes ids, and were taken for those"},
		{Other, hint, func(c column) bool { return c.standsOut() && (c.Header == nil || c.isGapless() || c.outweighs()) }, likeIDs},
		{Other, hint, func(c column) bool { return c.hasFixedDigits() && c.isUnique() && c.outweighs() }, likeIDs},
	},
}

const (
	likeIDs   = "$column has another whole number in each row, like ids, and is used as a coordinate"
	fewestIDs = 6 // for their values to show what they are
)

func isPadded(word string) bool { return len(word) > 1 && word[0] == '0' && number.Whole(word) }

func (c column) other(j int) column { return column{c.Grid, j, c.width} }

func (c column) isWhole() bool {
	return !slices.ContainsFunc(c.Rows, func(row []float64) bool { return math.Abs(row[c.j]-math.Trunc(row[c.j])) > 0 })
}

func (c column) isUnique() bool {
	if words := c.Columns[c.j].Words; words != nil {
		return label.Distinct(words) == len(words)
	}
	seen := map[float64]bool{}
	for _, row := range c.Rows {
		if seen[row[c.j]] {
			return false
		}
		seen[row[c.j]] = true
	}
	return true
}

// spread is the largest value less the smallest.
func (c column) spread() float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, row := range c.Rows {
		if v := row[c.j]; !math.IsNaN(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return high - low
}

func (c column) isGapless() bool { return c.spread() == float64(len(c.Rows)-1) }

// hasFixedDigits reports whether all values are whole numbers of one length, of four digits or more.
func (c column) hasFixedDigits() bool {
	least := math.Pow10(int(math.Log10(max(c.Rows[0][c.j], 1000))))
	differs := func(row []float64) bool { v := row[c.j]; return v != math.Trunc(v) || v < least || v >= 10*least }
	return len(c.Rows) >= fewestIDs && !slices.ContainsFunc(c.Rows, differs)
}

func (c column) isDoubled() bool {
	differ := func(row []float64) bool { return row[0] != row[1] }
	return c.j < 2 && c.width > 2 && len(c.Rows) > 2 && !slices.ContainsFunc(c.Rows, differ) && c.isWhole() && !c.other(2).isWhole() && c.isUnique()
}

// measured returns the first few of the other columns of numbers.
func (c column) measured() (columns []column) {
	for j := range min(c.width, sampled) {
		if j != c.j && !c.IsText(j) {
			columns = append(columns, c.other(j))
		}
	}
	return columns
}

// standsOut reports whether the first column, or the second after one of classes, has whole numbers that never recur, and two others fractions.
func (c column) standsOut() bool {
	if c.j > 1 || len(c.Rows) < fewestIDs || !c.isWhole() || (c.j == 1 && (!c.other(0).isWhole() || c.other(0).isUnique())) {
		return false
	}
	fractional := slices.DeleteFunc(c.measured(), column.isWhole)
	return len(fractional) >= 2 && c.isUnique()
}

// outweighs reports whether the distances would be little else than the differences in this column.
func (c column) outweighs() bool {
	spread := c.spread()
	return !slices.ContainsFunc(c.measured(), func(other column) bool { return 10*other.spread() > spread })
}

var withUnit = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+]?(?:[$€£¥] ?[-+]?[\d.,]+|[\d.,]*\d ?(?:[%‰°$€£¥].?|[\pL/²³]{1,6}))$`)
})

// HasUnits reports whether a column of text is numbers with a unit, such as 5.8% or $12, rather than codes such as 3a.
func HasUnits(words []string) bool {
	count, units, fractions := 0, map[string]bool{}, false
	words = words[:min(len(words), sampled)]
	for _, word := range words {
		if withUnit().MatchString(word) {
			count, units[strings.Trim(word, "0123456789.,+- ")] = count+1, true
			fractions = fractions || strings.ContainsAny(word, ".,%‰°$€£¥ ")
		}
	}
	return 2*count > len(words) && len(units) == 1 && fractions
}

// cells is a column that has a vector in each cell, among others that may.
type cells struct {
	table.Vector
	rivals, numeric int // other columns of vectors, and of numbers that are no ids
	fractional      bool
	inList          bool // the other columns name edges or pairs
}

// VectorColumn returns the column whose vectors are the points, if a table has one.
func VectorColumn(t *table.Table, found []table.Vector, c Case) (table.Vector, bool, error) {
	found = slices.DeleteFunc(slices.Clone(found), func(v table.Vector) bool { return v.Ragged && v.Whole }) // lists of tags or tokens
	if len(found) == 0 {
		return table.Vector{}, false, nil
	}
	titled := slices.DeleteFunc(slices.Clone(found), func(v table.Vector) bool { return !saysVector(v.Title()) })
	if len(titled) > 0 {
		found = titled
	}
	v := cells{Vector: slices.MaxFunc(found, func(a, b table.Vector) int { return a.Dim - b.Dim }), rivals: len(found) - 1}
	for j := range t.Width() {
		if t.Mostly(j, number.Number) && !table.IsIDHeading(v.Header.Cell(j)) && (j > 0 || !t.IsWhole(0)) {
			v.numeric, v.fractional = v.numeric+1, v.fractional || !t.IsWhole(j)
		}
	}
	if ends := links.FindEnds(t); ends.From != v.Column && ends.To != v.Column {
		v.inList = ends.Declared || (ends.Shared && ends.Text)
	}
	r, err := vectorOrText.weigh(v, c, "$column", v.Header.Label(v.Column), "$number", numberOf(v.Column))
	return v.Vector, r == Points, err
}

func saysVector(title string) bool {
	return mentions(title, "embed", "vector", "feature") || hasWord(title, "vec", "emb", "values", "coords", "coordinates")
}

var vectorOrText = question[cells]{
	ways: []way{{AsIs, "--columns with other columns to use those"}, {Points, "--columns $number to use the vectors in $column"}},
	signs: []sign[cells]{
		{AsIs, certain, func(v cells) bool { return v.inList }, ""},
		// The vertices of a grid have names such as (0, 1).
		{AsIs, certain, func(v cells) bool { return v.rivals == 1 && v.Whole && v.Dim <= 3 }, ""},
		{Points, plain, func(v cells) bool {
			return v.rivals == 0 && (v.numeric == 0 || !v.Ragged && (saysVector(v.Title()) || v.Dim >= 8))
		}, ""},
		{Points, likely, func(v cells) bool {
			return v.rivals == 0 && !v.Ragged && !v.Whole && !v.fractional && v.numeric < v.Dim
		}, "the vectors in $column were read as the points, without the other columns of numbers"},
		{Points, doubt, func(v cells) bool { return v.rivals > 0 && (v.numeric == 0 || v.Dim >= 8 || saysVector(v.Title())) }, "several columns have a vector in each cell"},
		{Points, hint, func(v cells) bool { return !v.Whole }, "$column has a vector in each cell, and was ignored"},
	},
}
