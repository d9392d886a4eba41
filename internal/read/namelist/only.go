package namelist

import (
	"strings"
	"unicode"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Only chooses points by name, from a list or from a running text.
type Only struct {
	exact, lines []string
	possible     map[string]bool
}

// NewOnly takes names to keep exactly, and the lines of a list or a text.
func NewOnly(exact, lines []string) *Only {
	o := &Only{exact: exact, lines: lines, possible: map[string]bool{}}
	o.walk(func(name string) bool { o.possible[name] = true; return false }, func(string) {})
	return o
}

// MayKeep lets a reader skip most of a large file. Choose has the last word. A nil Only keeps all.
func (o *Only) MayKeep(name []byte) bool { return o == nil || o.possible[string(name)] }

// Choose returns the positions of the names to keep, among n points.
func (o *Only) Choose(names []string, n int, notes *fault.Notes) ([]int, error) {
	kept := make(map[string]bool, n)
	for i := range n {
		kept[label.Of(names, i)] = false
	}
	var absent []string
	listed := map[string]bool{}
	o.walk(func(name string) bool {
		_, found := kept[name]
		if found {
			kept[name] = true
		}
		return found
	}, func(word string) {
		if !listed[word] {
			listed[word], absent = true, append(absent, fault.Quote(word))
		}
	})
	var points []int
	for i := range n {
		if kept[label.Of(names, i)] {
			points = append(points, i)
		}
	}
	if len(points) < 2 {
		return nil, fault.New(errs.ErrTooFewPoints, "--only leaves %s", fault.Count(len(points), "point")).Try("list names as the file spells them")
	}
	if len(absent) > 0 {
		notes.Add("--only: not in the file: %s", fault.List(absent, len(absent)))
	}
	return points, nil
}

// walk offers take each spelling, the most literal first, until it accepts one. So a list of
// "New York" does not also keep "York", while a text's "The end." keeps "the" and "end".
func (o *Only) walk(take func(string) bool, miss func(string)) {
	for _, name := range o.exact {
		if !take(table.OneLine(name)) {
			miss(name)
		}
	}
	apart := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) }
	takeWord := func(word string) bool { return take(word) || take(strings.ToLower(word)) }
	for _, line := range o.lines {
		if take(line) {
			continue
		}
		for field := range strings.FieldsSeq(line) {
			if take(field) || takeWord(strings.TrimFunc(field, apart)) {
				continue
			}
			for part := range strings.FieldsFuncSeq(field, apart) {
				// A listed name such as "sample_7" is missing, not two other names.
				if strings.Contains(field, "_") {
					miss(field)
				} else if !takeWord(part) {
					miss(part)
				}
			}
		}
	}
}
