// Package namelist reads the lists that come beside a file: the names of its points, their labels, and those to keep.
package namelist

import (
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

// ReadLines returns the lines that are not blank, trimmed.
func ReadLines(lines *text.Lines) ([]string, error) {
	var all []string
	tally := lines.Budget().Tally()
	for line, ok := lines.NextFilled(""); ok; line, ok = lines.NextFilled("") {
		// The line is split later, in several ways.
		if err := tally.Add(16+len(line), 2*(memory.NameBytes+len(line))); err != nil {
			return nil, err
		}
		all = append(all, strings.TrimSpace(string(line)))
	}
	return all, lines.Err()
}

// FromList finds n names in the lines of a side file. plink says that a line is "FID IID".
func FromList(lines []string, n int, plink bool, notes *fault.Notes) ([]string, error) {
	if len(lines) > n {
		if data := slices.DeleteFunc(slices.Clone(lines), func(l string) bool { return strings.HasPrefix(l, "#") }); len(data) == n {
			lines = data
		}
	}
	if len(lines) == n+1 && isHeading(lines[0]) {
		notes.Add("the first line of the names, %s, was taken for a heading", fault.Quote(lines[0]))
		lines = lines[1:]
	}
	if len(lines) == 1 {
		for _, delimiter := range []byte("\t,; ") {
			if names := split(lines[0], delimiter); len(names) == n {
				return names, nil
			}
		}
	}
	if len(lines) != n {
		return nil, fault.New(fault.ErrFormat, "there are %s for %d points", fault.Count(len(lines), "name"), n).
			Try("list one name a line, in the order of the rows, without a heading")
	}
	return chooseColumn(lines, plink), nil
}

// isHeading guards against dropping a real name from a list that is one too long.
func isHeading(line string) bool {
	folded := table.Fold(line)
	return slices.ContainsFunc([]string{"name", "names", "id", "ids", "label", "labels", "sample", "samples", "word", "words"},
		func(word string) bool { return strings.HasSuffix(folded, word) }) || folded == "x" || folded == "0"
}

func split(line string, delimiter byte) []string {
	var cells []string
	for _, cell := range (table.Dialect{Delimiter: delimiter}).Split(nil, []byte(line)) {
		cells = append(cells, string(cell))
	}
	return cells
}

// chooseColumn takes the names from lines that may have several columns. Commas and spaces
// also occur inside names, so they part columns only after a row number, or as PLINK has them.
func chooseColumn(lines []string, plink bool) []string {
	for _, delimiter := range []byte("\t, ") {
		first, second := make([]string, len(lines)), make([]string, len(lines))
		for i, line := range lines {
			cells := append(split(line, delimiter), "")
			first[i], second[i] = cells[0], cells[1]
		}
		switch {
		case slices.Contains(second, ""):
		case plink && label.Distinct(second) < len(second):
			for i := range first {
				first[i] += "_" + second[i]
			}
			return first
		case plink || label.AreRowNumbers(first) || slices.Equal(first, second):
			return second
		case delimiter == '\t' && label.Distinct(first) < len(first):
			return second
		case delimiter == '\t':
			return first
		}
	}
	names := make([]string, len(lines))
	for i, line := range lines {
		names[i] = split(line, '\n')[0]
	}
	return names
}
