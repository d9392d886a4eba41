package input

import (
	"cmp"
	"io"
)

// whole gives access to all of a source at once, for a format that is not read from its start.
func (l *loader) whole(src source) (io.ReaderAt, int64, error) {
	if src.file != nil {
		l.memory.Follow(nil)
		return src.file, src.size, nil
	}
	defer l.memory.Follow(nil)
	var content pieces
	tally := l.memory.Tally()
	for size := int64(0); ; {
		if err := cmp.Or(l.ctx.Err(), l.affordTable(size), tally.Add(pieceBytes, 0)); err != nil {
			return nil, 0, err
		}
		piece := make([]byte, pieceBytes)
		n, err := io.ReadFull(src.r, piece)
		content, size = append(content, piece[:n]), size+int64(n)
		if err != nil {
			if _, err = src.r.Peek(1); err != io.EOF { // ReadFull does not tell the end from a stream that is cut short
				return nil, 0, err
			}
			return content, size, nil
		}
	}
}

const pieceBytes = 64 << 10

// pieces holds a stream without copying it as it grows. All but the last have pieceBytes.
type pieces [][]byte

func (c pieces) ReadAt(p []byte, at int64) (n int, err error) {
	for n < len(p) {
		i, from := (at+int64(n))/pieceBytes, int((at+int64(n))%pieceBytes)
		if at < 0 || i >= int64(len(c)) || from >= len(c[i]) {
			return n, io.EOF
		}
		n += copy(p[n:], c[i][from:])
	}
	return n, nil
}
