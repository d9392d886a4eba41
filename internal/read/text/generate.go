package text

import "io"

// Generate returns a reader of text that is made only as it is read. more appends some, or returns io.EOF.
func Generate(more func(buf []byte) ([]byte, error)) io.Reader { return &generated{more: more} }

type generated struct {
	more func([]byte) ([]byte, error)
	buf  []byte
	at   int
	err  error
}

func (g *generated) Read(p []byte) (n int, err error) {
	for n < len(p) && (g.at < len(g.buf) || g.err == nil) {
		if g.at == len(g.buf) {
			g.at = 0
			g.buf, g.err = g.more(g.buf[:0])
		}
		copied := copy(p[n:], g.buf[g.at:])
		n, g.at = n+copied, g.at+copied
	}
	if n == 0 {
		return 0, g.err
	}
	return n, nil
}

// AppendQuoted appends a cell of CSV that is taken as it is.
func AppendQuoted(buf, cell []byte) []byte {
	buf = append(buf, '"')
	for _, c := range cell {
		if buf = append(buf, c); c == '"' {
			buf = append(buf, c)
		}
	}
	return append(buf, '"')
}
