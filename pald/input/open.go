// Package input reads the files that people have, and makes distances of them for package pald:
// matrices, tables of pairs, tables of points, word vectors and graphs, as text, .npy, .npz, .xlsx,
// Parquet, Arrow, JSON or GraphML, compressed or not.
//
// It detects what a file makes plain, and says what it did in [Data.Summary] and [Data.Notes].
// Where two readings are plausible it returns an [Error] that names the option that decides.
package input

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/signature"
)

// Open reads a file. A .npy matrix is mapped instead where it can be, so the Data must be closed.
func Open(ctx context.Context, path string, o Options) (*Data, error) {
	return open(ctx, path, o, beside{})
}

func open(ctx context.Context, path string, o Options, b beside) (*Data, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, publish(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	src := source{name: path}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		src.file, src.size = f, info.Size()
	}
	return load(ctx, f, src, o, b)
}

// Read reads a stream to its end. name is for messages, and its extension is a hint at the format.
func Read(ctx context.Context, r io.Reader, name string, o Options) (*Data, error) {
	return load(ctx, r, source{name: name}, o, beside{})
}

// source is a stream of bytes, perhaps from inside an archive.
type source struct {
	r     *bufio.Reader
	name  string
	file  *os.File // if r is all of a regular file
	size  int64
	depth int // of archives around it
}

// maxDepth allows for a .tar.gz, or a .gz inside a .zip, and keeps the limits on expansion from multiplying without end.
const maxDepth = 2

func (s source) extension() string { return strings.ToLower(filepath.Ext(s.name)) }

// inner is a stream from inside s.
func (s source) inner(r io.Reader, name string) source {
	return source{r: bufio.NewReader(&sticky{r: r}), name: name, depth: s.depth + 1}
}

func load(ctx context.Context, r io.Reader, src source, o Options, b beside) (*Data, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	l := &loader{Data: &Data{file: src.name, options: o}, beside: b, ctx: ctx, memory: memory.Of(ctx)}
	if src.file != nil {
		l.path = src.name
	}
	stream := &sticky{r: r}
	src.r = bufio.NewReader(stream)
	err := l.readOnly()
	if err == nil {
		l.memory.Follow(stream.shareOf(src.size))
		err = l.readSource(src)
	}
	if err == nil {
		err = l.finish()
	}
	if err != nil {
		return nil, publish(src.name, errors.Join(err, l.mapping.Close()))
	}
	return l.Data, nil
}

// sticky repeats the first failure, which a look ahead would otherwise use up.
type sticky struct {
	r    io.Reader
	err  error
	read int64
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
		s.read += int64(n)
	}
	return n, s.err
}

// shareOf returns the progress through a file of a size, which is 0 if that is unknown.
func (s *sticky) shareOf(size int64) func() float64 {
	if size == 0 {
		return nil
	}
	return func() float64 { return float64(s.read) / float64(size) }
}

// readSource hands a stream to the reader of its format.
func (l *loader) readSource(src source) error {
	if src.depth > maxDepth {
		return fault.New(fault.ErrTooLarge, "archives are nested more than %d deep", maxDepth).Try("unpack it yourself and pass the result")
	}
	first, err := src.r.Peek(signature.Length)
	if len(first) == 0 && err != io.EOF { // any other failure comes back on the next read
		return err
	}
	start := signature.New(first, src.extension())
	// The options of a table may have found the data in a text that is not one.
	asTable := len(l.options.Columns) > 0 || l.options.Header != "" || l.options.Delimiter != 0
	for _, f := range formats() {
		switch {
		case !f.is(start):
		case f.read != nil:
			return f.read(l, src)
		case !asTable || signature.Binary(start) || signature.Markup(start):
			return fault.New(fault.ErrFormat, "this is %s, which is not read", f.name).Try("%s", f.advice)
		}
	}
	return l.readText(src)
}
