// Package table reads delimited text. It finds the delimiter, the decimal mark, the header and
// the first row of data, and leaves the meaning of the columns to its callers.
package table

import (
	"bytes"
	"unicode"

	"github.com/fastpald/fastpald/internal/read/number"
)

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = ' '

// Dialect is how a file writes its cells.
type Dialect struct {
	Delimiter byte
	number.Format
	brackets bool // a vector in brackets is one cell, even without quotes
}

// Split appends the cells of a row to cells. They may point into the row.
func (d Dialect) Split(cells [][]byte, row []byte) [][]byte {
	for at := 0; at <= len(row); {
		var cell []byte
		cell, at = d.cut(row, at)
		cells = append(cells, cell)
	}
	return cells
}

func (d Dialect) countCells(row []byte) (count int) {
	for at := 0; at <= len(row); count++ {
		_, at = d.cut(row, at)
	}
	return count
}

// cut returns the cell that starts at row[at], trimmed and unquoted, and where the next one
// starts. After the last cell that is past len(row).
func (d Dialect) cut(row []byte, at int) (cell []byte, next int) {
	for at < len(row) && d.isPadding(row[at]) {
		at++
	}
	if at < len(row) && row[at] == '"' {
		if end := d.closingQuote(row, at); end >= 0 {
			return trim(unescape(row[at+1 : end])), d.cellEnd(row, end) + 1
		}
	}
	if end := d.closingBracket(row, at); end >= 0 {
		return row[at : end+1], d.cellEnd(row, end) + 1
	}
	if d.Delimiter == Blanks && at < len(row) && row[at] == '{' && row[len(row)-1] == '}' {
		return row[at:], len(row) + 1 // the attributes of an edge, from NetworkX
	}
	end := d.cellEnd(row, at)
	return trim(row[at:end]), end + 1
}

func (d Dialect) isPadding(c byte) bool { return c == ' ' || (c == '\t' && d.Delimiter != '\t') }

func (d Dialect) endsCell(c byte) bool {
	return c == d.Delimiter || (c == '\t' && d.Delimiter == Blanks)
}

func (d Dialect) cellEnd(row []byte, at int) int {
	for at < len(row) && !d.endsCell(row[at]) {
		at++
	}
	return at
}

// The results of closingQuote other than a position.
const (
	unclosed  = -1 // the cell goes on in the next line
	notQuoted = -2 // the quotes are part of the text, as in: "Big" Sur
)

func (d Dialect) closingQuote(row []byte, open int) int {
	for at := open + 1; at < len(row); at++ {
		if row[at] != '"' {
			continue
		}
		after := at + 1
		for after < len(row) && !d.endsCell(row[after]) && d.isPadding(row[after]) {
			after++
		}
		switch {
		case after == len(row) || d.endsCell(row[after]):
			return at
		case row[at-1] == '\\': // as R's write.table escapes
		case row[at+1] == '"':
			at++
		default:
			return notQuoted
		}
	}
	return unclosed
}

// goesOn reports whether the row ends inside a cell that is in quotes or brackets.
func (d Dialect) goesOn(row []byte) bool {
	for at := 0; at < len(row) && (d.brackets || bytes.IndexByte(row[at:], '"') >= 0); {
		for at < len(row)-1 && d.isPadding(row[at]) {
			at++
		}
		if (row[at] == '"' && d.closingQuote(row, at) == unclosed) || d.closingBracket(row, at) == unclosed {
			return true
		}
		_, at = d.cut(row, at)
	}
	return false
}

func unescape(cell []byte) []byte {
	if bytes.IndexByte(cell, '"') < 0 {
		return cell
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(cell, []byte(`\"`), []byte(`""`)), []byte(`""`), []byte(`"`))
}

func trim(cell []byte) []byte {
	if n := len(cell); n == 0 || (cell[0]-'!' <= '~'-'!' && cell[n-1]-'!' <= '~'-'!') {
		return cell
	}
	return bytes.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == 0 || r == '\u200b' })
}
