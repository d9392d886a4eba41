package table

import (
	"bytes"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/text"
)

// maxCellLines keeps a stray quote from swallowing the file.
const maxCellLines = 100

// Rows streams the rows of a table, without blank rows and comments.
type Rows struct {
	Dialect
	lines *text.Lines
	start int // the first line to return
	// The cells in a row, and whether it starts with a name, tell the name "#1" from a comment.
	width int
	named bool
	notes *fault.Notes
	line  int
	err   error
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
		if r.inQuotes(row) {
			row = r.join(row)
		}
		if r.Delimiter == Blanks {
			row = bytes.Trim(row, " \t")
		}
		return row, r.err == nil
	}
	return nil, false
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
	if len(row) < 2 || row[1] == ' ' || row[1] == row[0] || len(r.Split(nil, row)) != r.width {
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

// join adds the lines over which a quoted cell runs. Each break becomes a space.
func (r *Rows) join(row []byte) []byte {
	row = bytes.Clone(row)
	for range maxCellLines {
		more, ok := r.lines.Next()
		if !ok {
			break
		}
		row = append(append(row, ' '), more...)
		if bytes.IndexByte(more, '"') >= 0 && !r.inQuotes(row) {
			return row
		}
	}
	r.err = fault.New(fault.ErrFormat, "a quote opens and never closes").At(r.line, 0).Try("close it, or check that the file is complete")
	return nil
}
