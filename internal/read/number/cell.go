package number

import (
	"bytes"
	"math"
	"slices"
	"strings"
)

// Class is what a cell holds.
type Class uint8

// The classes of cell.
const (
	Empty   Class = iota
	Missing       // NA and the like
	Number        // infinities included
	Text
)

// Format is how a file writes numbers.
type Format struct {
	Mark    byte // '.' or ','
	Grouped bool // the other of the two may separate thousands
}

// Plain is the format of programming languages.
var Plain = Format{Mark: '.'}

// Parse reads a whole, trimmed cell. The value is NaN unless the class is Number.
func (f Format) Parse(cell []byte) (float64, Class) {
	if len(cell) == 0 {
		return math.NaN(), Empty
	}
	if v, n := Scan(cell, f.Mark); n == len(cell) {
		return v, Number
	}
	if v, class := word(cell); class != Text {
		return v, class
	}
	if plain := f.respell(cell); len(plain) > 0 {
		if v, n := Scan(plain, f.Mark); n == len(plain) {
			return v, Number
		}
	}
	return math.NaN(), Text
}

// Class is Parse for a caller who does not need the value.
func (f Format) Class(cell string) Class {
	_, class := f.Parse([]byte(cell))
	return class
}

func word(cell []byte) (float64, Class) {
	var lower [len("+infinity")]byte
	if len(cell) > len(lower) {
		return math.NaN(), Text
	}
	for i, c := range cell {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	switch string(lower[:len(cell)]) {
	case "inf", "+inf", "infinity", "+infinity", "∞":
		return math.Inf(1), Number
	case "-inf", "-infinity", "-∞":
		return math.Inf(-1), Number
	case "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "?", ".", "*", "-", "--", "–", "—":
		return math.NaN(), Missing
	}
	return math.NaN(), Text
}

// respell drops the separators of thousands and replaces a typographer's minus.
func (f Format) respell(cell []byte) []byte {
	var plain []byte
	if rest, ok := bytes.CutPrefix(cell, []byte("−")); ok {
		plain, cell = []byte("-"), rest
	} else if cell[0] == '-' {
		plain, cell = []byte("-"), cell[1:]
	}
	lead := countDigits(cell)
	if lead == 0 {
		return nil
	}
	plain, cell = append(plain, cell[:lead]...), cell[lead:]
	for groupable := lead <= 3 && plain[len(plain)-lead] != '0'; groupable; {
		n := f.separator(cell)
		if n == 0 || countDigits(cell[n:]) != 3 {
			break
		}
		plain, cell = append(plain, cell[n:n+3]...), cell[n+3:]
	}
	return append(plain, cell...)
}

// separator returns the length of the separator of thousands at the start of s.
func (f Format) separator(s []byte) int {
	if f.Grouped && len(s) > 0 && s[0] != f.Mark && (s[0] == '.' || s[0] == ',' || s[0] == ' ') {
		return 1
	}
	for _, sep := range []string{"'", "’", "\u00a0", "\u202f"} {
		if bytes.HasPrefix(s, []byte(sep)) {
			return len(sep)
		}
	}
	return 0
}

func countDigits(s []byte) int {
	if n := slices.IndexFunc(s, func(c byte) bool { return c-'0' > 9 }); n >= 0 {
		return n
	}
	return len(s)
}

// Whole reports whether a cell is nothing but digits, as counts and ids are.
func Whole(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }
