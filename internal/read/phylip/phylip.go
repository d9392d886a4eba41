// Package phylip reads PHYLIP distance matrices: a count, then a name and its distances for each point.
package phylip

import (
	"bytes"
	"errors"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

const (
	strictName = 10 // characters
	comment    = "#"
)

// Detect reports whether the head of a file is a count over a row that starts with a name.
func Detect(preview *text.Lines) bool {
	n, ok := readCount(preview)
	if !ok {
		return false
	}
	first, _ := preview.NextFilled(comment)
	name, rest := text.Field(first)
	if number.Plain.Class(string(name)) != number.Number {
		return len(name) > 0 && !isDelimited(first, n)
	}
	// The names are numbers, so only the shape can tell: a full row, or a name alone over a name and a value.
	second, _ := preview.NextFilled(comment)
	values := len(bytes.Fields(rest))
	return values == n || values > 2 || (values == 0 && len(bytes.Fields(second)) == 2)
}

// isDelimited recognises a row of CSV. A count above that is skipped as a title.
func isDelimited(line []byte, n int) bool {
	cells := bytes.FieldsFunc(line, func(r rune) bool { return r == ',' || r == ';' })
	if len(cells) < 2 || bytes.Contains(line, []byte("  ")) {
		return false
	}
	return len(cells) >= n || number.Plain.Class(string(bytes.TrimSpace(cells[len(cells)-1]))) == number.Number
}

func readCount(lines *text.Lines) (int, bool) {
	line, _ := lines.NextFilled(comment)
	n, err := strconv.Atoi(string(bytes.TrimSpace(line)))
	return n, err == nil && n > 0
}

// layout is how many values row i of n has.
type layout struct {
	part   string
	values func(i, n int) int
}

var layouts = []layout{
	{"", func(_, n int) int { return n }},
	{"lower triangle", func(i, _ int) int { return i }},
	{"lower triangle", func(i, _ int) int { return i + 1 }},
	{"upper triangle", func(i, n int) int { return n - i - 1 }},
	{"upper triangle", func(i, n int) int { return n - i }},
}

// naming is where a name ends.
type naming int

const (
	relaxed naming = iota // before the first number
	strict                // after ten characters
	spaced                // at two spaces
)

// parser reads the file on one assumption about its layout and its names.
type parser struct {
	layout
	naming naming
	lines  *text.Lines
	n      int
	rows   [][]float64
	origin square.Origin
}

// Read reads the matrix, and says which part the file held: "lower triangle", "upper triangle" or "".
// The file declares neither that nor whether its names are strict, so each is tried on the head.
func Read(lines *text.Lines) (*square.Matrix[float64], string, error) {
	p, err := choose(lines)
	if err != nil {
		return nil, "", err
	}
	if err := p.parse(); err != nil {
		return nil, "", err
	}
	if p.part == "upper triangle" {
		if err := square.AlignUpper(p.rows, lines.Budget()); err != nil {
			return nil, "", err
		}
	}
	return &square.Matrix[float64]{Rows: p.rows, Origin: p.origin}, p.part, square.Pad(p.rows, lines.Budget())
}

// choose returns the parser that gets farthest through the head. Several may get through it, since "Strain 1" is also a name and a value.
func choose(lines *text.Lines) (*parser, error) {
	best, highest := &parser{}, []int{-1}
	for _, how := range []naming{relaxed, strict, spaced} {
		for _, l := range layouts {
			trial := parser{layout: l, naming: how, lines: lines.Preview()}
			ended := 0
			if err := trial.parse(); err == nil {
				ended = 1
			} else if errors.Is(err, fault.ErrTooLarge) {
				return nil, err
			}
			if merit := []int{len(trial.rows), ended, trial.sense()}; slices.Compare(merit, highest) > 0 {
				best, highest = &parser{layout: l, naming: how, lines: lines}, merit
			}
		}
	}
	return best, nil
}

// sense is higher if the names differ, and if the layout has a diagonal that is one value, above all 0.
func (p *parser) sense() (sense int) {
	if label.Check(p.origin.Names, nil) == nil {
		sense += 4
	}
	if len(p.rows) == 0 || p.values(0, p.n) == 0 || p.values(p.n-1, p.n) == 0 {
		return sense
	}
	var diagonal []float64
	for i, row := range p.rows {
		if p.part == "upper triangle" {
			i = 0
		}
		diagonal = append(diagonal, row[i])
	}
	switch low, high := slices.Min(diagonal), slices.Max(diagonal); {
	case low == 0 && high == 0:
		return sense + 2
	case low == high:
		return sense + 1
	}
	return sense - 1
}

func (p *parser) parse() error {
	p.n, _ = readCount(p.lines)
	store := table.NewStore(p.lines.Budget())
	var values []float64
	for i := range p.n {
		line, ok := p.lines.NextFilled("")
		if !ok {
			return p.truncated()
		}
		name, rest := p.cutName(line, p.values(i, p.n))
		p.origin.Names, p.origin.Lines = append(p.origin.Names, name), append(p.origin.Lines, p.lines.Number())
		var err error
		if values, err = p.readValues(values[:0], rest, name, p.values(i, p.n)); err != nil {
			return err
		}
		row, err := store.Keep(values, p.n, 1, len(name))
		if err != nil {
			return err
		}
		p.rows = append(p.rows, row)
	}
	if _, more := p.lines.NextFilled(comment); more {
		return fault.New(fault.ErrFormat, "the file goes on after the %d points that its first line claims", p.n).At(p.lines.Number(), 0).
			Try("correct the count, or keep one matrix a file")
	}
	return p.lines.Err()
}

func (p *parser) cutName(line []byte, values int) (string, []byte) {
	switch p.naming {
	case strict:
		end := min(strictName, len(line))
		return string(bytes.TrimSpace(line[:end])), line[end:]
	case spaced:
		name, rest, _ := bytes.Cut(bytes.TrimSpace(line), []byte("  "))
		return string(name), rest
	}
	// A name may have spaces if a tab ends it, or if its words are not numbers.
	if name, rest, ok := bytes.Cut(bytes.TrimLeft(line, " \t"), []byte("\t")); ok && !bytes.Contains(name, []byte("  ")) && !endsInFraction(name) {
		return string(bytes.TrimSpace(name)), rest
	}
	_, rest := text.Field(line)
	if last := string(bytes.TrimSpace(rest)); values == 0 && number.Whole(last) && last != "0" {
		return string(bytes.TrimSpace(line)), nil // "sample 1", with no tab after it
	}
	for !bytes.HasPrefix(rest, []byte("  ")) {
		word, after := text.Field(rest)
		if number.Plain.Class(string(word)) != number.Text {
			break
		}
		rest = after
	}
	return string(bytes.TrimSpace(line[:len(line)-len(rest)])), rest
}

func endsInFraction(name []byte) bool {
	at := bytes.LastIndexByte(name, ' ')
	return at > 0 && bytes.Contains(name[at:], []byte(".")) && number.Plain.Class(string(name[at+1:])) == number.Number
}

// readValues reads want values from rest and from the lines over which the row is wrapped.
func (p *parser) readValues(values []float64, rest []byte, name string, want int) ([]float64, error) {
	for fresh := false; ; fresh = false {
		var field []byte
		field, rest = text.Field(rest)
		if len(field) == 0 {
			if len(values) == want {
				return values, nil
			}
			rest, fresh = p.lines.NextFilled("")
			if !fresh {
				return nil, p.truncated()
			}
			field, rest = text.Field(rest)
		}
		v, class := number.Plain.Parse(field)
		switch {
		case class == number.Text && !fresh:
			return nil, table.NotNumber(string(field)).At(p.lines.Number(), 0).About(name)
		case class == number.Text:
			return nil, p.wrongLength(fault.ErrTruncated, name, fault.Count(len(values), "distance"), want)
		case len(values) == want:
			return nil, p.wrongLength(fault.ErrFormat, name, "too many distances", want)
		}
		if len(values) == cap(values) { // a row may be wrapped over any number of lines
			if err := p.lines.Budget().Take(memory.Sizeof[float64](2 * len(values))); err != nil {
				return nil, err
			}
		}
		values = append(values, v)
	}
}

func (p *parser) wrongLength(cause error, name, has string, want int) error {
	return fault.New(cause, "%s has %s; with the %d points that the first line claims, it needs %d", fault.Quote(name), has, p.n, want).
		At(p.origin.Lines[len(p.rows)], 0).About(name).Try("correct the row or the count")
}

func (p *parser) truncated() error {
	if err := p.lines.Err(); err != nil {
		return err
	}
	return fault.New(fault.ErrTruncated, "the first line claims %d points, but the file ends after %s", p.n, fault.Count(len(p.rows), "complete row")).
		At(p.lines.Number(), 0).Try("check that the file is complete, or correct the count")
}
