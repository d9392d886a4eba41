package links

import (
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// endWords start the headings of the two ends of an edge.
var endWords = [][2]string{{"from", "to"}, {"source", "target"}, {"src", "dst"}, {"origin", "dest"}, {"query", "ref"}}

// namesEnds recognises headings such as "source", "target" and "node1", "node2". Unless surely,
// it also takes those such as "gene1", "gene2", which may as well head measurements.
func namesEnds(a, b string, surely bool) bool {
	nouns := []string{"node", "vertex", "id"}
	if !surely {
		nouns = append(nouns, "sample", "name", "item", "var", "seq", "gene", "protein")
	}
	stem := twinStem(a, b)
	return areEndWords(a, b) || slices.ContainsFunc(nouns, func(noun string) bool { return stem == noun || stem == noun+"id" || stem == "numeric"+noun })
}

func areEndWords(a, b string) bool {
	a, b = table.Fold(a), table.Fold(b)
	return slices.ContainsFunc(endWords, func(ends [2]string) bool { return sameRest(a, b, ends) || sameRest(b, a, ends) })
}

// sameRest matches "FromNodeId" and "ToNodeId", but not "from" and "total".
func sameRest(a, b string, starts [2]string) bool {
	restA, okA := strings.CutPrefix(a, starts[0])
	restB, okB := strings.CutPrefix(b, starts[1])
	return okA && okB && (restA == restB || restB == "ination"+restA || restB == "erence"+restA)
}

// twinStem returns what two headings such as "IID1" and "IID2", or "name_x" and "name_y", have in common, or "".
func twinStem(a, b string) string {
	a, b = table.Fold(a), table.Fold(b)
	for _, ends := range []string{"12", "ab", "xy", "ij"} {
		if stem, ok := strings.CutSuffix(a, ends[:1]); ok && b == stem+ends[1:] && len(stem) > 1 {
			return stem
		}
	}
	return ""
}

// AreTwins reports whether two headings are those of one thing about the first and the second point of a pair.
func AreTwins(a, b string) bool {
	return twinStem(a, b) != "" || areEndWords(a, b) || slices.Contains([]string{"i j", "u v", "row col"}, strings.ToLower(a+" "+b))
}

// maxTitles is how many rows of text may come before a header that only its words set apart.
const maxTitles = 5

// headings returns the header or, if there is none, the row of the sample that may yet be taken for it.
func headings(t *table.Table) (cells []string, row int) {
	if t.Header != nil {
		return t.Header, -1
	}
	for i, r := range t.Sample[:min(len(t.Sample), maxTitles)] {
		for j := 0; j+1 < min(len(r.Cells), MaxWidth); j++ {
			// The vertices themselves may be called node1, node2 and so on.
			stem := twinStem(r.Cells[j], r.Cells[j+1])
			isVertex := i > 0 && stem != "" && strings.HasPrefix(table.Fold(t.Sample[len(t.Sample)-1].Cell(j)), stem)
			if namesEnds(r.Cells[j], r.Cells[j+1], false) && !isVertex {
				return r.Cells, i
			}
		}
	}
	return t.Sample[0].Cells, 0
}

// AdoptHeader takes a row such as "source,target" for the header, and those above it for titles, unless their words are also vertices.
func (e Ends) AdoptHeader(t *table.Table) error {
	cells, row := headings(t)
	from, to := table.Header(cells).Cell(e.From), table.Header(cells).Cell(e.To)
	if row < 0 || t.Hints.Header == table.No || !namesEnds(from, to, false) || slices.Contains(t.Sample[row].Classes, number.Number) {
		return nil
	}
	var words []string
	for _, r := range t.Sample[:row+1] {
		words = append(words, r.Cell(e.From), r.Cell(e.To))
	}
	if slices.ContainsFunc(t.Sample[row+1:], func(r table.Record) bool {
		return !slices.Equal(r.Cells, cells) && (slices.Contains(words, r.Cell(e.From)) || slices.Contains(words, r.Cell(e.To)))
	}) {
		return nil
	}
	return t.TakeHeader(row)
}

func isTypeName(word string) bool {
	return slices.Contains([]string{"string", "str", "varchar", "chr", "int", "integer", "int64"}, table.Fold(word))
}

// isHeader reports whether a row of two new names is the header of another file, joined to the first, or the types of the columns.
func (c Columns) isHeader(t *table.Table, cells [][]byte, numeric bool) bool {
	from, to := string(cells[c.From]), string(cells[c.To])
	again := t.Header != nil && table.Fold(from) != "" && table.Fold(from) == table.Fold(t.Header.Cell(c.From)) && table.Fold(to) == table.Fold(t.Header.Cell(c.To))
	types := isTypeName(from) && isTypeName(to)
	if !again && !types && !areEndWords(from, to) && (!numeric || !namesEnds(from, to, false)) {
		return false
	}
	return (t.Hints.Header != table.No || again) && !slices.ContainsFunc(cells, func(cell []byte) bool { return t.Class(string(cell)) == number.Number })
}
