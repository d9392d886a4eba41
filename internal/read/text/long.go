package text

import (
	"bytes"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// What keeps a long line from taking any amount of memory or time.

const (
	// MaxColumns is the most cells in a row.
	MaxColumns = 10_000_000
	// splitBytes is the most that a cell takes while a line is split, to find its format or to read it.
	splitBytes = 72
)

// TooWide describes a line with more than MaxColumns.
func TooWide(line int) error {
	return fault.New(fault.ErrTooLarge, "the row has more than the limit of %d columns", MaxColumns).
		At(line, 0).Try("check that the file has its line breaks, or save it as .npy")
}

// split is bufio.ScanLines, but it searches no byte twice, and asks before the buffer doubles.
func (l *Lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	from := l.searched
	l.searched = 0
	switch i := bytes.IndexByte(data[from:], '\n'); {
	case i >= 0:
		return from + i + 1, data[:from+i], nil
	case atEOF && len(data) > 0:
		return len(data), data, nil
	case len(data) == l.buffer && l.buffer < maxLine:
		l.buffer *= 2
		err = l.budget.Take(int64(l.buffer))
	}
	l.searched = len(data)
	return 0, nil, err
}

// admit judges a line that is longer than those before it.
func (l *Lines) admit(line []byte) error {
	cells := mostCells(line)
	if cells > MaxColumns {
		return TooWide(l.scanned)
	}
	l.longest = len(line) + len(line)/8
	return l.budget.Take(2*int64(len(line)) + splitBytes*int64(cells))
}

// mostCells returns the most cells into which one of the usual delimiters would part a line.
func mostCells(line []byte) int {
	most := 0
	for _, delimiter := range []byte(",;|\t") {
		most = max(most, bytes.Count(line, []byte{delimiter}))
	}
	if bytes.Count(line, []byte(" ")) > most {
		runs := 0
		for i := 1; i < len(line); i++ {
			if line[i] == ' ' && line[i-1] != ' ' {
				runs++
			}
		}
		most = max(most, runs)
	}
	return most + 1
}
