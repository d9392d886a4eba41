package jsondata

import (
	"bufio"
	"bytes"
	"io"
)

// lenient respells the NaN and Infinity that Python writes, blanks the lines that are comments
// or Markdown fences, and knows where lines start.
type lenient struct {
	r                 *bufio.Reader
	inString, escaped bool
	inComment         bool
	offset            int64
	previous          byte        // that is no blank
	breaks            []lineBreak // that lineAt has not yet passed
	line              int         // from 0
}

// lineBreak is a run of them, with only blanks between.
type lineBreak struct {
	offset int64
	count  int
}

func newLenient(r io.Reader) *lenient { return &lenient{r: bufio.NewReader(r)} }

func (l *lenient) Read(p []byte) (int, error) {
	const longest = len("Infinity")
	if _, err := l.r.Peek(1); err != nil {
		return 0, err
	}
	_, _ = l.r.Peek(longest) // a failure comes back on the next read
	buffered, _ := l.r.Peek(l.r.Buffered())
	in, out := 0, 0
	for ; in < len(buffered) && out < len(p); in, out = in+1, out+1 {
		c := buffered[in]
		p[out] = c
		switch {
		case l.inString:
			l.inString, l.escaped = c != '"' || l.escaped, c == '\\' && !l.escaped
		case c == '\n':
			l.inComment = false
			l.noteBreak(out)
		case l.inComment, (c == '/' || c == '#' || c == '`') && (l.previous == '\n' || l.previous == 0):
			l.inComment, p[out] = true, ' '
		case c == '"':
			l.inString = true
		case c != 'N' && c != 'I':
		case in > 0 && (len(buffered)-in < longest || len(p)-out < longest):
			return l.done(in, out) // so that the next read sees the whole word
		case bytes.HasPrefix(buffered[in:], []byte("NaN")):
			in, out = in+2, out+copy(p[out:], "null")-1
		case bytes.HasPrefix(buffered[in:], []byte("Infinity")):
			in, out = in+longest-1, out+copy(p[out:], "1e999")-1
		}
		if c > ' ' && !l.inComment {
			l.previous = c
		}
	}
	return l.done(in, out)
}

func (l *lenient) done(in, out int) (int, error) {
	l.offset += int64(out)
	_, err := l.r.Discard(in)
	return out, err
}

func (l *lenient) noteBreak(at int) {
	if last := len(l.breaks) - 1; last >= 0 && l.previous == '\n' {
		l.breaks[last].count++
		return
	}
	l.breaks, l.previous = append(l.breaks, lineBreak{l.offset + int64(at), 1}), '\n'
}

// lineAt returns the line, from 1, of an offset that is no earlier than the last one asked about.
func (l *lenient) lineAt(offset int64) int {
	for len(l.breaks) > 0 && l.breaks[0].offset < offset {
		l.line, l.breaks = l.line+l.breaks[0].count, l.breaks[1:]
	}
	return l.line + 1
}
