package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/text"
)

const (
	delimiterLines = 60
	delimiterBytes = 2048 // of each line
)

// findDialect finds all but the decimal mark. delimiter is 0 unless the user has named it.
func findDialect(lines *text.Lines, delimiter byte) Dialect {
	d, preview := Dialect{Delimiter: delimiter}, lines.Preview()
	for range delimiterLines {
		line, _ := preview.NextFilled("#%")
		d.brackets = d.brackets || hasBrackets(line[:min(len(line), maxVectorBytes)])
		if declared, ok := declaredDelimiter(line); ok {
			d.Delimiter = cmp.Or(d.Delimiter, declared)
		} else if bytes.HasSuffix(line, []byte("}")) && bytes.Contains(line, []byte(" {'")) {
			d.Delimiter = cmp.Or(d.Delimiter, Blanks) // the commas are inside NetworkX's attributes
		}
	}
	if d.Delimiter == 0 {
		d.Delimiter = d.findDelimiter(lines)
	}
	return d
}

// findDelimiter takes the first candidate that most rows have, and that leaves no numbers stuck
// together unless they are a vector. The order matters, since commas also occur inside names and numbers.
func (d Dialect) findDelimiter(lines *text.Lines) byte {
	found := byte(Blanks)
	for _, d.Delimiter = range []byte("\t;,|") {
		var head [][]byte
		rows, clean := Rows{Dialect: d, lines: lines.Preview()}, 0
		for row, ok := rows.Next(); ok && len(head) < delimiterLines; row, ok = rows.Next() {
			head = append(head, row)
			if !d.brackets {
				row = row[:min(len(row), delimiterBytes)]
			}
			if cells := d.Split(nil, bytes.TrimRight(row, " ")); len(cells) > 1 && !slices.ContainsFunc(cells, d.isStuck) {
				clean++
			}
		}
		if d.partsVectors(head) {
			return d.Delimiter
		}
		if found == Blanks && clean > 0 && 2*clean >= len(head) {
			found = d.Delimiter
		}
	}
	return found
}

// isStuck reports whether a cell has two numbers, or a part of a vector.
func (d Dialect) isStuck(cell []byte) bool {
	if openingBracket(cell) >= 0 {
		return !bytes.ContainsAny(cell, closers)
	}
	if wrapped(cell) != nil {
		return false
	}
	return holdsTwoNumbers(cell) || (d.brackets && !bytes.ContainsAny(cell, closers) && hasBrackets(cell))
}

// declaredDelimiter reads the line "sep=;", which Excel understands.
func declaredDelimiter(line []byte) (byte, bool) {
	rest, ok := bytes.CutPrefix(bytes.Trim(line, `"`), []byte("sep="))
	if !ok || len(rest) != 1 {
		return 0, false
	}
	return rest[0], true
}

var (
	commaFormat  = number.Format{Mark: ','}
	groupedPoint = number.Format{Mark: '.', Grouped: true}
	groupedComma = number.Format{Mark: ',', Grouped: true}
)

func holdsTwoNumbers(cell []byte) bool {
	s := string(cell)
	if groupedPoint.Class(s) == number.Number || groupedComma.Class(s) == number.Number {
		return false
	}
	pieces := strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" \t;,|", r) })
	n := len(pieces)
	return n >= 2 && number.Plain.Class(pieces[n-1]) == number.Number && number.Plain.Class(pieces[n-2]) == number.Number
}

// marks is the evidence for one decimal mark.
type marks struct {
	cells   int  // that only this mark explains
	grouped bool // some of them have separators of thousands
}

func (m *marks) add(f number.Format, cell string) {
	m.cells++
	m.grouped = m.grouped || f.Class(cell) != number.Number
}

// findFormat decides between 1,234.5 and 1.234,5.
func findFormat(sample []Record, delimiter byte) (number.Format, error) {
	var point, comma marks
	var doubt *fault.Error
	// Spreadsheets write semicolons where the comma is the decimal mark, and the point separates thousands.
	semicolons, likely := delimiter == ';', number.Plain
	for _, r := range sample {
		for j, cell := range r.Cells {
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			switch asPoint, asComma := groupedPoint.Class(cell) == number.Number, groupedComma.Class(cell) == number.Number; {
			case asPoint && !asComma:
				point.add(number.Plain, cell)
			case asComma && !asPoint:
				comma.add(commaFormat, cell)
			case !asComma: // not a number
			case semicolons && strings.Contains(cell, ","):
				likely = commaFormat
			case doubt != nil:
			case semicolons:
				doubt = ambiguousMark("point", cell).At(r.Line, j+1)
			case strings.Contains(cell, ","):
				doubt = ambiguousMark("comma", cell).At(r.Line, j+1)
			}
		}
	}
	switch {
	case comma.cells > point.cells:
		return number.Format{Mark: ',', Grouped: comma.grouped}, nil
	case point.cells > 0:
		return number.Format{Mark: '.', Grouped: point.grouped}, nil
	case doubt != nil:
		return number.Plain, doubt
	}
	return likely, nil
}

func ambiguousMark(mark, cell string) *fault.Error {
	return fault.New(fault.ErrAmbiguous, "the %s in %q may be a decimal mark or separate thousands", mark, cell).
		Try("pass --decimal comma or --decimal point")
}
