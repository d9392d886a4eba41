package table

import (
	"bytes"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/text"
)

// These keep a stray quote from swallowing the file. NumPy wraps a vector of 1,000 numbers over 250 lines.
const (
	maxCellLines   = 100
	maxVectorLines = 1000
)

// Rows streams the rows of a table, without blank rows and comments.
type Rows struct {
	Dialect
	lines *text.Lines
	start int // the first line to return
	// The cells in a row, and whether it starts with a name, tell the name "#1" from a comment.
	width int
	named bool
	// header is the row of that, if no row of data could be like it.
	header   []byte
	spreader *spreader
	notes    *fault.Notes
	noted    bool // a second header has been
	line     int
	err      error
}

// Next returns the next row. It is valid until the next call.
func (r *Rows) Next() ([]byte, bool) {
	for r.err == nil {
		row, ok := r.lines.Next()
		if !ok {
			break
		}
		r.line = r.lines.Number()
		if r.line < r.start || r.isBlank(row) || (isComment(row) && !r.startsWithName(row)) {
			continue
		}
		if r.goesOn(row) {
			row = r.join(row)
		}
		if r.Delimiter == Blanks {
			row = bytes.Trim(row, " \t")
		}
		if r.spreader != nil && r.err == nil {
			row = r.spread(row)
		}
		if r.header != nil && bytes.Equal(row, r.header) {
			r.NoteSecondHeader()
			continue
		}
		return row, r.err == nil
	}
	return nil, false
}

func (r *Rows) spread(row []byte) []byte {
	row, err := r.spreader.rewrite(row, r.line)
	if err != nil {
		r.err = err
	}
	return row
}

// NoteSecondHeader says that the last row was skipped as a header.
func (r *Rows) NoteSecondHeader() {
	if r.notes != nil && !r.noted {
		r.noted = true
		r.notes.Add("line %d is a header again, as when files are joined; it was skipped, and so are any more", r.line)
	}
}

// Line is where the last row started.
func (r *Rows) Line() int { return r.line }

// Err returns why Next stopped early, or nil.
func (r *Rows) Err() error {
	if err := r.lines.Err(); err != nil {
		return err
	}
	return r.err
}

func (r *Rows) isBlank(row []byte) bool {
	for _, c := range row {
		if c != r.Delimiter && c != ' ' && c != '\t' && c != '"' && c != 0 {
			return text.IsFence(row)
		}
	}
	return true
}

func isComment(row []byte) bool {
	row = bytes.TrimLeft(row, " ")
	if len(row) == 0 || (row[0] != '#' && row[0] != '%') {
		return false
	}
	spreadsheetErrors := []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}
	return !slices.ContainsFunc(spreadsheetErrors, func(e string) bool { return bytes.HasPrefix(row, []byte(e)) })
}

func (r *Rows) startsWithName(row []byte) bool {
	if len(row) < 2 || row[1] == ' ' || row[1] == row[0] || r.countCells(row) != r.width {
		return false
	}
	switch {
	case r.notes == nil:
	case r.named:
		r.notes.Add("lines that start with %c and are shaped like the rest were read as rows; to make one a comment, put a space after the %[1]c", row[0])
	default:
		r.notes.Add("lines that start with %c were skipped as comments, although some are shaped like rows", row[0])
	}
	return r.named
}

// join adds the lines over which a quoted cell runs. The breaks stay in it.
func (r *Rows) join(row []byte) []byte {
	row = bytes.Clone(row)
	limit, ends := maxCellLines, `"`
	if r.brackets {
		limit, ends = maxVectorLines, ends+closers
	}
	for range limit {
		more, ok := r.lines.Next()
		if !ok {
			break
		}
		if len(row)+len(more) >= cap(row) {
			if r.err = r.lines.Budget().Take(2 * int64(len(row)+len(more))); r.err != nil {
				return nil
			}
		}
		row = append(append(row, '\n'), more...)
		if bytes.ContainsAny(more, ends) && !r.goesOn(row) {
			return row
		}
	}
	r.err = fault.New(fault.ErrFormat, "a quote or a bracket opens and never closes").At(r.line, 0).Try("close it, or check that the file is complete")
	return nil
}
