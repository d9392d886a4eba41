package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"syscall"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// escaper writes text so that a terminal shows all of it, and obeys none but tabs and line breaks.
type escaper struct {
	to      io.Writer
	partial []byte // the start of a character that the last write cut in two
}

// isControl reports whether a character would command a terminal, or reorder or break its line.
func isControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

func (e *escaper) Write(p []byte) (int, error) {
	e.partial = append(e.partial, p...)
	text, shown := e.partial, make([]byte, 0, len(e.partial))
	for utf8.FullRune(text) {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == utf8.RuneError && size == 1:
			shown = fmt.Appendf(shown, `\x%02x`, text[0])
		case isControl(r) && r != '\n' && r != '\t':
			quoted := strconv.QuoteRuneToASCII(r)
			shown = append(shown, quoted[1:len(quoted)-1]...)
		default:
			shown = append(shown, text[:size]...)
		}
		text = text[size:]
	}
	e.partial = append(e.partial[:0], text...)
	if _, err := e.to.Write(shown); err != nil {
		return 0, err
	}
	return len(p), nil
}

// raw returns the writer behind an escaper.
func raw(w io.Writer) io.Writer {
	if e, ok := w.(*escaper); ok {
		return e.to
	}
	return w
}

// terminalWidth returns the columns of w, or 0 if it is not a terminal.
func terminalWidth(w io.Writer) int {
	f, ok := raw(w).(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
		return columns
	}
	return 80
}

// namesTerminal reports whether a path such as /dev/stdout leads to a terminal.
func namesTerminal(path string) bool {
	if info, err := os.Stat(path); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	f, err := os.OpenFile(path, os.O_WRONLY|syscall.O_NOCTTY, 0)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }() // nothing was written
	return terminalWidth(f) > 0
}

// standardOutput hides the terminal that Open MPI gives each process, since mpirun's own output may go to a file.
func standardOutput() io.Writer {
	if os.Getenv(openMPISize) != "" {
		return struct{ io.Writer }{os.Stdout}
	}
	return os.Stdout
}
