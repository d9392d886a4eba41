package table

import (
	"bytes"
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

// findDelimiter takes the first candidate that most lines have, and that leaves no numbers
// stuck together. The order matters, since commas also occur inside names and numbers.
func findDelimiter(preview *text.Lines) byte {
	var lines [][]byte
	for len(lines) < delimiterLines {
		line, ok := preview.NextFilled("#%")
		if !ok {
			break
		}
		if declared, ok := declaredDelimiter(line); ok {
			return declared
		}
		if bytes.Contains(line, []byte(" {'")) && bytes.HasSuffix(line, []byte("}")) {
			return Blanks // the commas are inside NetworkX's attributes
		}
		lines = append(lines, bytes.TrimRight(line[:min(len(line), delimiterBytes)], " "))
	}
	for _, candidate := range []byte("\t;,|") {
		d, clean := Dialect{Delimiter: candidate}, 0
		for _, line := range lines {
			if cells := d.Split(nil, line); len(cells) > 1 && !slices.ContainsFunc(cells, holdsTwoNumbers) {
				clean++
			}
		}
		if clean > 0 && 2*clean >= len(lines) {
			return candidate
		}
	}
	return Blanks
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
