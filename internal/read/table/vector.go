package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/number"
)

// How a vector looks in one cell: [1, 2], [1. 2.], (1, 2), {1,2}, array([1., 2.], dtype=float32), c(1, 2), or 1;2.

const (
	openers, closers = "[({", "])}"
	entrySeparators  = ", ;|\t\n\v"
	elision          = "..."
	maxVectorBytes   = 256 << 10 // of a row in which a vector without brackets is looked for
)

// constructors are the words, in lower case, that programs print before the bracket of a vector.
var constructors = []string{"", "array", "np.array", "tensor", "c", "list", "vector", "densevector", "wrappedarray", "arrayseq", "point", "point ", "point z ", "float32", "float64"}

// openingBracket returns the position of the bracket with which a vector may start at s[0], or -1.
func openingBracket(s []byte) int {
	at := bytes.IndexAny(s[:min(len(s), len("wrappedarray("))], openers)
	if at < 0 || !slices.Contains(constructors, strings.ToLower(string(s[:at]))) {
		return -1
	}
	first := bytes.TrimLeft(s[at:], openers+" '")
	if bytes.HasPrefix(first, []byte("np.")) || bytes.HasPrefix(first, []byte("nan")) || (len(first) > 0 && strings.IndexByte("0123456789+-.", first[0]) >= 0) {
		return at
	}
	return -1
}

// closingBracket is closingQuote for a vector that starts at row[start] and has no quotes around it.
func (d Dialect) closingBracket(row []byte, start int) int {
	if !d.brackets || openingBracket(row[start:]) < 0 {
		return notQuoted
	}
	depth := 0
	for at := start; at < len(row); at++ {
		switch row[at] {
		case '[', '(', '{':
			depth++
		case ']', ')', '}':
			depth--
			if depth == 0 && len(trim(row[at+1:d.cellEnd(row, at)])) == 0 {
				return at
			} else if depth == 0 {
				return notQuoted
			}
		}
	}
	if entries(append(slices.Clip(row[start:]), " 0]"...)) == nil {
		return notQuoted
	}
	return unclosed
}

// hasBrackets reports whether a line has a vector in brackets.
func hasBrackets(line []byte) bool {
	at := bytes.IndexAny(line, openers)
	for tries := 0; at >= 0 && tries < delimiterLines; tries++ {
		if openingBracket(line[at:]) == 0 {
			return true
		}
		line = line[at+1:]
		at = bytes.IndexAny(line, openers)
	}
	return false
}

// entries returns the numbers of a cell that holds a vector of at least two, or nil. One may be the elision.
func entries(cell []byte) [][]byte {
	if at := openingBracket(cell); at >= 0 && strings.IndexByte(closers, cell[len(cell)-1]) >= 0 {
		cell = bytes.TrimLeft(cell[at:], openers)
		if end := bytes.IndexAny(cell, "]}"); end >= 0 && !bytes.Contains(cell[end:], []byte("[")) {
			cell = cell[:end] // a dtype or a device may follow
		} else {
			cell = cell[:len(cell)-1]
		}
	} else if inner := wrapped(cell); inner != nil {
		cell = inner
	} else if !isBareVector(cell) {
		return nil
	}
	fields := bytes.FieldsFunc(cell, func(r rune) bool { return r <= ' ' || r == ',' || r == ';' || r == '|' })
	for k, field := range fields {
		if _, n := number.Scan(field, '.'); n == len(field) {
			continue
		}
		if _, inner, ok := bytes.Cut(field, []byte("(")); ok && bytes.HasPrefix(field, []byte("np.")) {
			field = bytes.TrimSuffix(inner, []byte(")"))
		}
		fields[k] = bytes.Trim(field, "'")
		if _, class := number.Plain.Parse(fields[k]); class == number.Text && string(field) != elision {
			return nil
		}
	}
	if len(fields) < 2 {
		return nil
	}
	return fields
}

// wrapped returns what the only brackets of a cell hold, whatever is around them, if that may be three or more fractions.
func wrapped(cell []byte) []byte {
	for _, ends := range []string{"[]", "<>"} {
		_, rest, _ := bytes.Cut(cell, []byte(ends[:1]))
		inner, after, closed := bytes.Cut(rest, []byte(ends[1:]))
		if closed && bytes.IndexByte(after, ends[0]) < 0 && bytes.Count(inner, []byte(".")) >= 3 {
			return inner
		}
	}
	return nil
}

// isBareVector rules out what else is numbers with something between them, such as 1,5 and 1 234,5.
func isBareVector(cell []byte) bool {
	if _, n := number.Scan(cell, '.'); n == 0 || !bytes.ContainsAny(cell, entrySeparators) {
		return false
	}
	_, asPoint := groupedPoint.Parse(cell)
	_, asComma := groupedComma.Parse(cell)
	return asPoint != number.Number && asComma != number.Number
}

// partsVectors reports whether a delimiter leaves a vector without brackets in each row, as the tab does in "ash\t1.5,2.5".
// The separator within the vector would otherwise pass for the delimiter.
func (d Dialect) partsVectors(rows [][]byte) bool {
	rows = rows[:min(len(rows), minSampleRows)]
	if len(rows) < 2 || slices.ContainsFunc(rows, func(row []byte) bool { return len(row) > maxVectorBytes }) {
		return false
	}
	first, last := d.Split(nil, rows[0]), d.Split(nil, rows[len(rows)-1])
	j := slices.IndexFunc(last, func(cell []byte) bool { return isBareVector(cell) && entries(cell) != nil })
	if j < 0 || len(last) < 2 || len(first) != len(last) {
		return false
	}
	vector, alike := entries(last[j]), 0
	for _, row := range rows {
		if cells := d.Split(nil, row); len(cells) == len(last) && len(entries(cells[j])) == len(vector) {
			alike++
		}
	}
	titled := (number.Plain.Class(string(first[j])) == number.Text || string(first[j]) == "0") && !bytes.ContainsAny(first[j], entrySeparators)
	switch {
	case alike < 2 || 2*alike < len(rows) || bytes.Contains(last[j], []byte("\t")):
		return false
	case d.Delimiter == '\t':
		// Blanks of both kinds may be one delimiter, unless a name has some.
		return titled || bytes.ContainsAny(last[j], ",;|") || (alike == len(rows) && j > 0 && bytes.Contains(last[0], []byte(" ")) && !isBareVector(last[0]))
	}
	// Decimal commas also mix two characters, as in 1,5;2,5.
	named := number.Plain.Class(string(last[0])) == number.Text && !bytes.ContainsAny(last[0], ",;| ")
	return titled || named && j > 0 || 2*bytes.Count(last[j], []byte(".")) > len(vector)
}
