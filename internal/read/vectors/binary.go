package vectors

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/namelist"
	"github.com/fastpald/fastpald/internal/read/table"
)

// IsBinary looks at the start of a file for word2vec's header, and for bytes after the first word that no text has.
func IsBinary(start []byte) bool {
	first, rest, _ := bytes.Cut(start, []byte("\n"))
	_, dim, ok := header(first)
	word, rest, spaced := bytes.Cut(rest, []byte(" "))
	if !ok || !spaced || bytes.Contains(word, []byte("\n")) || dim > maxDim {
		return false
	}
	// In text, the first vector would be digits up to the end of its line.
	line, _, _ := bytes.Cut(rest, []byte("\n"))
	if countValues(append([]byte("word "), bytes.TrimSpace(line)...)) >= min(dim, minDim) {
		return false
	}
	vector := rest[:min(len(rest), 4*dim)]
	return !utf8.Valid(vector) || bytes.ContainsFunc(vector, func(r rune) bool { return r < '\t' })
}

const maxDim = 1 << 20

// ReadBinary is Layout.Read for a file of which IsBinary holds. Each word is followed by a space and its float32s.
func ReadBinary(ctx context.Context, r *bufio.Reader, only *namelist.Only, afford func(bytes int64) error) (*coords.Set, int, error) {
	first, _ := r.ReadSlice('\n') // which IsBinary has seen
	count, dim, _ := header(first)
	l := Layout{Dim: dim, Count: count}
	if only == nil {
		if err := afford(l.bytes(count)); err != nil {
			return nil, 0, err
		}
	}
	if err := l.ask(memory.Of(ctx), only); err != nil {
		return nil, 0, err
	}
	s := &coords.Set{Columns: coords.All(dim), Names: []string{}}
	store := table.NewStore(memory.Of(ctx))
	stored, values := make([]byte, 4*dim), make([]float64, dim)
	for i := range count {
		word, err := r.ReadSlice(' ')
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, 0, l.broken(err, i)
		}
		word = bytes.TrimPrefix(word[:len(word)-1], []byte("\n")) // which the original tool puts after a vector
		if !only.MayKeep(word) {
			if _, err := r.Discard(len(stored)); err != nil {
				return nil, 0, l.broken(err, i)
			}
			continue
		}
		s.Names = append(s.Names, strings.ToValidUTF8(string(word), "\ufffd")) // the tool cuts long words inside a character
		if _, err := io.ReadFull(r, stored); err != nil {
			return nil, 0, l.broken(err, i)
		}
		if err := afford(l.bytes(len(s.Names))); err != nil {
			return nil, 0, err
		}
		for j := range values {
			values[j] = float64(math.Float32frombits(binary.LittleEndian.Uint32(stored[4*j:])))
		}
		row, err := store.Keep(values, 0, 1, len(s.Names[len(s.Names)-1]))
		if err != nil {
			return nil, 0, err
		}
		s.Rows = append(s.Rows, row)
	}
	rest, err := r.Peek(4)
	if len(bytes.TrimSpace(rest)) > 0 {
		return nil, 0, fault.New(fault.ErrFormat, "more follows the %d vectors of float32 that the header claims", count).Try("correct the header, or export the file again")
	} else if err != nil && err != io.EOF {
		return nil, 0, err
	}
	return s, count, nil
}

func (l Layout) broken(err error, whole int) error {
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fault.New(fault.ErrTruncated, "the header claims %d words, but the file holds %d", l.Count, whole).Try(fault.CopyAgain)
	case errors.Is(err, bufio.ErrBufferFull):
		return fault.New(fault.ErrFormat, "word %d has no end", whole+1).Try("copy or export the file again")
	}
	return err
}

// bytes is the memory of so many words, while their vectors are copied into one array.
func (l Layout) bytes(words int) int64 {
	const wordBytes = 96
	return min(int64(words), 1<<36) * (wordBytes + 16*int64(l.Dim))
}
