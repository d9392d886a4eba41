// Package vectors reads word embeddings in the text format of word2vec, GloVe and fastText.
// Unlike a table it has no quotes and no comments: any token is a word.
package vectors

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/namelist"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

// minDim is how long vectors must be to be known by their looks alone.
const minDim = 8

// Layout is what the first lines say.
type Layout struct {
	Dim   int
	Count int // as the header claims; 0 without one
}

// Detect looks at the head of a file. byName says that its extension promises vectors.
func Detect(preview *text.Lines, byName bool) (Layout, bool) {
	first, _ := preview.NextFilled("")
	first = bytes.Clone(first)
	second, _ := preview.NextFilled("")
	if count, dim, ok := header(first); ok && dim == countValues(second) && (dim > 1 || byName) {
		// An edge list "3 2" over "1 2 5" looks the same, unless the words are words.
		word, _ := text.Field(second)
		return Layout{Dim: dim, Count: count}, byName || dim >= minDim || !number.Whole(string(word)) || bytes.Contains(second, []byte("."))
	}
	l := Layout{Dim: countValues(first)}
	if byName {
		return l, l.Dim > 0
	}
	return l, l.Dim >= minDim && !bytes.Contains(first, []byte("\t")) && l.fits(first, second, preview)
}

func header(line []byte) (count, dim int, ok bool) {
	fields := bytes.Fields(line[:min(len(line), 1<<10)])
	if len(fields) != 2 {
		return 0, 0, false
	}
	count, errCount := strconv.Atoi(string(fields[0]))
	dim, errDim := strconv.Atoi(string(fields[1]))
	return count, dim, errCount == nil && errDim == nil && count > 0 && dim > 0
}

// countValues counts the fields after the first, if all are numbers.
func countValues(line []byte) int {
	_, rest := text.Field(line)
	values, bad := appendValues(nil, rest)
	if bad != nil {
		return 0
	}
	return len(values)
}

// fits tells vectors from other rows that start with a name: a quoted table, a matrix, a header of years.
func (l Layout) fits(first, second []byte, preview *text.Lines) bool {
	var rows [][]float64
	var words []string
	plain := false
	for line, ok := first, true; ok && len(rows) < 50; {
		word, rest := text.Field(line)
		values, bad := appendValues(nil, rest)
		if bad != nil || len(values) != l.Dim {
			return len(rows) > 8 && plain // Read will name the line
		}
		rows, words = append(rows, slices.Clone(values[:min(len(values), 64)])), append(words, string(word))
		plain = plain || (word[0] != '"' && number.Plain.Class(string(word)) == number.Text)
		line = second
		if len(rows) > 1 {
			line, ok = preview.NextFilled("")
		}
	}
	corner := square.InspectCorner(rows)
	return plain && !corner.ZeroDiagonal && !corner.Symmetric && bytes.Contains(first[len(words[0]):], []byte(".")) && 2*label.Distinct(words) > len(words)
}

// appendValues parses fields up to the first that is neither a number nor NaN, and returns that.
func appendValues(values []float64, s []byte) (_ []float64, bad []byte) {
	for {
		var field []byte
		field, s = text.Field(s)
		if len(field) == 0 {
			return values, nil
		}
		v, class := number.Plain.Parse(field)
		if class == number.Text || (class == number.Missing && !bytes.EqualFold(bytes.TrimPrefix(field, []byte("-")), []byte("nan"))) {
			return values, field
		}
		values = append(values, v)
	}
}

// Read streams the file, and parses only the words that only may keep. It also returns how many there were.
func (l Layout) Read(lines *text.Lines, only *namelist.Only) (*coords.Set, int, error) {
	if l.Count > 0 {
		lines.NextFilled("")
	}
	if err := l.ask(lines.Budget(), only); err != nil {
		return nil, 0, err
	}
	s := &coords.Set{Columns: coords.All(l.Dim), Names: []string{}}
	store := table.NewStore(lines.Budget())
	var values []float64
	total := 0
	for line, ok := lines.NextFilled(""); ok; line, ok = lines.NextFilled("") {
		total++
		word, rest := l.cutWord(line)
		if !only.MayKeep(word) {
			continue
		}
		var bad []byte
		values, bad = appendValues(values[:0], rest)
		if bad != nil || len(values) != l.Dim {
			return nil, 0, l.badLine(word, bad, len(values)).At(lines.Number(), 0).About(string(word))
		}
		row, err := store.Keep(values, 0, 1, len(word))
		if err != nil {
			return nil, 0, err
		}
		s.Rows, s.Names, s.Lines = append(s.Rows, row), append(s.Names, string(word)), append(s.Lines, lines.Number())
	}
	if err := lines.Err(); err != nil {
		return nil, 0, err
	}
	return s, total, l.checkCount(total)
}

// ask charges the columns. If only some words are wanted, the first say nothing of the need of all.
func (l Layout) ask(b *memory.Budget, only *namelist.Only) error {
	if only != nil {
		b.Follow(nil)
	}
	return b.Take(int64(l.Dim) * table.ColumnBytes)
}

// cutWord allows for the few tokens with spaces, such as ". . ." in GloVe, and for a token that is a space.
func (l Layout) cutWord(line []byte) (word, rest []byte) {
	word, rest = text.Field(line)
	extra := bytes.Count(bytes.TrimRight(line, " "), []byte(" ")) - l.Dim
	if extra == 0 && line[0] == ' ' && countValues(line) == l.Dim-1 {
		return line[:1], line
	}
	for ; extra > 0; extra-- {
		field, after := text.Field(rest)
		if len(field) == 0 || number.Plain.Class(string(field)) == number.Number {
			break
		}
		word, rest = slices.Concat(word, []byte(" "), field), after
	}
	return word, rest
}

func (l Layout) badLine(word, bad []byte, found int) *fault.Error {
	switch {
	case bad != nil:
		return fault.New(fault.ErrFormat, "%s in the vector of %s is not a number", fault.Quote(bad), fault.Quote(word)).Try("correct it, or delete the line")
	case found < l.Dim:
		return fault.New(fault.ErrTruncated, "%s has %s, not %d", fault.Quote(word), fault.Count(found, "value"), l.Dim).Try("check that the file is complete")
	}
	return fault.New(fault.ErrFormat, "%s has %d values, not %d", fault.Quote(word), found, l.Dim).Try("correct the line, or delete it")
}

func (l Layout) checkCount(total int) error {
	if l.Count == 0 || l.Count == total {
		return nil
	}
	cause := fault.ErrTruncated
	if total > l.Count {
		cause = fault.ErrFormat
	}
	return fault.New(cause, "the header claims %d words, but the file holds %d", l.Count, total).At(1, 0).
		Try("if the file was cut or extended on purpose, delete its first line")
}
