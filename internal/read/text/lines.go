package text

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
)

const (
	maxLine = 64 << 20 // a row of two million 17-digit numbers

	// The head, on which formats are detected, has headBytes, or more if that is under headLines.
	headBytes    = 1 << 20
	headLines    = 32
	maxHeadBytes = 8 << 20
)

// Lines streams the lines of a file, of which the first can also be looked at beforehand.
type Lines struct {
	head    [][]byte
	whole   bool           // the head is all of the file
	rest    *bufio.Scanner // nil in a preview
	scanned int
	number  int
	notes   *fault.Notes
	latin   bool
	err     error

	budget   *memory.Budget
	buffer   int // the size of the scanner's
	searched int // how much of that has no line's end
	longest  int // the line for whose cells there was room
}

// Open decodes r and reads its head.
func Open(ctx context.Context, r *bufio.Reader, encoding string, notes *fault.Notes) (*Lines, error) {
	decoded, err := Decode(r, encoding)
	if err != nil {
		return nil, err
	}
	l := &Lines{rest: bufio.NewScanner(&newlines{ctx: ctx, r: decoded}), notes: notes, budget: memory.Of(ctx), buffer: 256 << 10, longest: 16 << 10}
	l.rest.Buffer(make([]byte, l.buffer), maxLine)
	l.rest.Split(l.split)
	for size := 0; size < headBytes || (len(l.head) < headLines && size < maxHeadBytes); {
		line, ok := l.scan()
		if !ok {
			l.whole = true
			break
		}
		if err := l.budget.Take(int64(len(line))); err != nil {
			return nil, err
		}
		l.head = append(l.head, bytes.Clone(line))
		size += len(line) + 16 // or a file of empty lines would have a million in its head
	}
	return l, l.err
}

// Preview returns the head as Lines of its own.
func (l *Lines) Preview() *Lines { return &Lines{head: l.head, whole: l.whole, budget: l.budget} }

// Budget is for those who keep what the lines hold.
func (l *Lines) Budget() *memory.Budget { return l.budget }

// Whole reports whether a preview shows all of the file.
func (l *Lines) Whole() bool { return l.whole }

// Next returns the next line without its end. It is valid until the next call.
func (l *Lines) Next() (line []byte, ok bool) {
	if l.number < len(l.head) {
		line, ok = l.head[l.number], true
	} else if l.rest != nil && l.err == nil {
		line, ok = l.scan()
	}
	if ok {
		l.number++
	}
	return line, ok
}

// NextFilled is Next without blank lines, and without lines that start with one of comment.
func (l *Lines) NextFilled(comment string) ([]byte, bool) {
	for {
		line, ok := l.Next()
		if !ok {
			return nil, false
		}
		trimmed := bytes.TrimLeft(line, " \t")
		if len(trimmed) > 0 && !bytes.ContainsAny(trimmed[:1], comment) && !IsFence(trimmed) {
			return line, true
		}
	}
}

// IsFence reports whether a line is the Markdown that surrounds a table copied from a page.
func IsFence(line []byte) bool { return len(line) < 16 && bytes.HasPrefix(line, []byte("```")) }

// Number is that of the line last returned, from 1.
func (l *Lines) Number() int { return l.number }

// Err returns why Next stopped early, or nil.
func (l *Lines) Err() error { return l.err }

func (l *Lines) scan() ([]byte, bool) {
	// After a failure the scanner still hands out the part of a line that it has.
	ok := l.rest.Scan()
	l.err = l.rest.Err()
	if l.err == bufio.ErrTooLong {
		l.err = fault.New(fault.ErrTooLarge, "the line is longer than the limit of %d MiB", maxLine>>20).
			At(l.scanned+1, 0).Try("check that this is a table, or save it as .npy")
	}
	if !ok || l.err != nil {
		return nil, false
	}
	l.scanned++
	line := bytes.TrimPrefix(l.rest.Bytes(), []byte(byteOrderMark)) // on any line, since files get concatenated
	if len(line) > l.longest {
		if l.err = l.admit(line); l.err != nil {
			return nil, false
		}
	}
	if !utf8.Valid(line) {
		line = l.fromLatin(line)
	}
	return bytes.TrimSuffix(line, []byte("\x1a")), true // the end of a DOS file
}

func (l *Lines) fromLatin(line []byte) []byte {
	if !l.latin {
		l.latin = true
		l.notes.Add("line %d is not UTF-8, so such bytes were read as Latin-1 (Windows-1252); if names look wrong, pass --encoding", l.scanned)
	}
	decoded := make([]byte, 0, len(line)+len(line)/8)
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(line[0])
		}
		decoded, line = utf8.AppendRune(decoded, r), line[size:]
	}
	return decoded
}

// newlines turns CRLF and bare CR into LF.
type newlines struct {
	ctx     context.Context
	r       io.Reader
	afterCR bool
}

func (c *newlines) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.r.Read(p)
	kept := 0
	for rest := p[:n]; len(rest) > 0; {
		if c.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var run []byte
		run, rest, c.afterCR = bytes.Cut(rest, []byte("\r"))
		kept += copy(p[kept:], run)
		if c.afterCR {
			p[kept] = '\n'
			kept++
		}
	}
	return kept, err
}

// Field cuts the first run of characters other than space and tab off s.
func Field(s []byte) (field, rest []byte) {
	start := 0
	for start < len(s) && (s[start] == ' ' || s[start] == '\t') {
		start++
	}
	end := start
	for end < len(s) && s[end] != ' ' && s[end] != '\t' {
		end++
	}
	return s[start:end], s[end:]
}
