package table

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/number"
)

// Vector is a column whose cells each hold several numbers.
type Vector struct {
	Column, Dim int
	Whole       bool   // none of the numbers has a fraction
	Ragged      bool   // most do not have Dim of them
	Header      Header // the row above the first vector, if it has a title for the column
	width       int    // of the rows
	line        int    // of the first row of data
}

// Title returns the heading of the column, or "".
func (v Vector) Title() string { return v.Header.Cell(v.Column) }

// Places returns the columns, from 0, that the numbers have after [Table.Spread].
func (v Vector) Places() []int {
	places := []int{v.Column}
	for k := range v.Dim - 1 {
		places = append(places, v.width+k)
	}
	return places
}

// Vectors finds such columns in a table that [Peek] has returned.
func (t *Table) Vectors() (found []Vector) {
	last := t.Sample[len(t.Sample)-1]
	lower := t.Sample[max(len(t.Sample)/2, len(t.Sample)-minSampleRows):]
	for j := range last.Cells {
		if !slices.ContainsFunc(lower, func(r Record) bool { return r.isText(j) }) {
			continue
		}
		dim := func(r Record) int { return len(entries([]byte(r.Cell(j)))) }
		v := Vector{Column: j, Dim: median(lower, dim), Whole: true, width: median(lower, func(r Record) int { return len(r.Cells) })}
		if v.Dim == 0 {
			continue
		}
		alike := 0
		for _, r := range lower {
			numbers := entries([]byte(r.Cell(j)))
			v.Whole = v.Whole && !slices.ContainsFunc(numbers, func(e []byte) bool { return bytes.ContainsAny(e, ".eE") })
			if len(numbers) == v.Dim {
				alike++
			}
		}
		v.Ragged = 2*alike <= len(lower)
		first := slices.IndexFunc(t.Sample, func(r Record) bool { return dim(r) > 0 })
		for first > 0 && j < len(t.Sample[first-1].Cells) && t.Sample[first-1].Classes[j] <= number.Missing {
			first--
		}
		v.line = t.Sample[first].Line
		if first > 0 && len(t.Sample[first-1].Cells) == v.width {
			v.Header = t.Sample[first-1].Cells
		}
		found = append(found, v)
	}
	return found
}

// Spread gives each number of a vector a column of its own. The first stays in its place and the others
// go to the end of the row, so that the file's other columns keep their numbers.
func (t *Table) Spread(v Vector) error {
	t.rows.spreader = &spreader{Vector: v, from: t.Dialect}
	t.Dialect = Dialect{Delimiter: '\t', Format: number.Plain}
	return t.takeSample()
}

// spreader rewrites rows as tab-separated text.
type spreader struct {
	Vector
	from  Dialect
	cells [][]byte
	out   []byte
}

func (s *spreader) rewrite(row []byte, line int) ([]byte, *fault.Error) {
	s.cells, s.out = s.from.Split(s.cells[:0], row), s.out[:0]
	if len(s.cells) == s.width-1 && s.Column < len(s.cells) && line >= s.line && s.from.Delimiter != Blanks && entries(s.cells[s.Column]) != nil {
		s.cells = append(s.cells, nil) // the last row of a printed list lacks its comma
	}
	if len(s.cells) == s.width {
		numbers, err := s.numbers(s.cells[s.Column], line)
		if err != nil {
			return nil, err.At(line, s.Column+1)
		}
		s.cells[s.Column] = numbers[0]
		s.cells = append(s.cells, numbers[1:]...)
	} else if line >= s.line {
		return nil, fault.New(fault.ErrFormat, "the row has %s, not %d", fault.Count(len(s.cells), "cell"), s.width).At(line, 0).
			Try("check that the file is complete, and quote text that contains the delimiter")
	}
	for _, cell := range s.cells {
		if bytes.IndexByte(cell, '"') >= 0 || bytes.IndexByte(cell, '\t') >= 0 {
			cell = slices.Concat([]byte(`"`), bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`)), []byte(`"`))
		}
		s.out = append(append(s.out, cell...), '\t')
	}
	return s.out[:len(s.out)-1], nil
}

// numbers returns what stands for a cell in each of the columns: its numbers, its titles, or that it is missing.
func (s *spreader) numbers(cell []byte, line int) ([][]byte, *fault.Error) {
	numbers := entries(cell)
	switch _, class := number.Plain.Parse(cell); {
	case line < s.line || (numbers == nil && s.Header != nil && string(cell) == s.Title()):
		for k := range s.Dim {
			numbers = append(numbers, slices.Concat(cell, []byte("["+strconv.Itoa(k+1)+"]")))
		}
	case class == number.Empty:
		numbers = slices.Repeat([][]byte{[]byte("NA")}, s.Dim)
	case class == number.Missing:
		numbers = slices.Repeat([][]byte{cell}, s.Dim)
	case numbers == nil:
		return nil, fault.New(fault.ErrFormat, "%s is not a vector of numbers, as the rest of its column is", fault.Quote(cell)).Try("correct it, or write NA")
	case slices.ContainsFunc(numbers, func(e []byte) bool { return string(e) == elision }):
		return nil, fault.New(fault.ErrTruncated, "the vector was printed with %q in place of most of its numbers", elision).
			Try("save it again in full: in Python, call tolist() on each vector first, or use numpy.save")
	case len(numbers) != s.Dim:
		return nil, fault.New(fault.ErrFormat, "the vector has %d numbers, not %d", len(numbers), s.Dim).Try("give all vectors one length")
	}
	return numbers, nil
}
