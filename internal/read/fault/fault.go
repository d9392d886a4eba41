// Package fault is how every reader says what is wrong with a file, and what it mended.
package fault

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// The causes that only readers have; package errs has the rest. Package input documents them.
var (
	ErrFormat     = errors.New("malformed or unsupported")
	ErrAmbiguous  = errors.New("ambiguous")
	ErrTruncated  = errors.New("truncated")
	ErrTooLarge   = errors.New("too large")
	ErrMissing    = errors.New("missing value")
	ErrDuplicate  = errors.New("duplicate")
	ErrSimilarity = errors.New("similarities, not distances")
)

// Error has the fields of input.Error, to which it is converted.
type Error struct {
	File         string
	Line, Column int
	Points       []string
	Detail       string
	Advice       string
	Err          error
}

// New starts an error from its cause and a description.
func New(cause error, format string, args ...any) *Error {
	return &Error{Err: cause, Detail: fmt.Sprintf(format, args...)}
}

// At sets the place, counted from 1. Zero means unknown.
func (e *Error) At(line, column int) *Error {
	e.Line, e.Column = line, column
	return e
}

// About sets the points concerned.
func (e *Error) About(points ...string) *Error {
	e.Points = points
	return e
}

// Try sets the way out.
func (e *Error) Try(format string, args ...any) *Error {
	e.Advice = fmt.Sprintf(format, args...)
	return e
}

func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, fmt.Sprintf("line %d", e.Line))
	}
	if e.Column > 0 {
		place = append(place, fmt.Sprintf("column %d", e.Column))
	}
	message := e.Detail
	if len(place) > 0 {
		message = strings.Join(place, ", ") + ": " + message
	}
	if e.Advice != "" {
		message += "; " + e.Advice
	}
	return message
}

func (e *Error) Unwrap() error { return e.Err }

// CopyAgain is the way out of a truncated file.
const CopyAgain = "the file is cut short, so copy or export it again"

// Notes collects what was mended or assumed.
type Notes []string

// Add appends a note, unless it is there already.
func (n *Notes) Add(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}

// Shown is how many items a message lists.
const Shown = 5

// oneLine escapes the two control characters that a message may use itself. The command escapes the rest.
var oneLine = strings.NewReplacer("\n", `\n`, "\t", `\t`)

// List joins the first few of total items, on one line.
func List(items []string, total int) string {
	shown := make([]string, min(len(items), Shown))
	for i := range shown {
		shown[i] = oneLine.Replace(shorten(items[i], 160))
	}
	list := strings.Join(shown, ", ")
	if total > len(shown) {
		list += fmt.Sprintf(" and %d more", total-len(shown))
	}
	return list
}

// Quote shows a piece of a file, shortened and with control characters escaped.
func Quote[S string | []byte](s S) string { return fmt.Sprintf("%q", shorten(string(s), 40)) }

func shorten(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	for limit > 0 && !utf8.RuneStart(s[limit]) {
		limit--
	}
	return s[:limit] + "..."
}

// Count gives "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
