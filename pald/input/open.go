// Package input reads the files that people have, and makes distances of them for package pald:
// matrices, tables of pairs, tables of points, word vectors and graphs, as text, .npy, .npz or .xlsx.
//
// It detects what a file makes plain, and says what it did in [Data.Summary] and [Data.Notes].
// Where two readings are plausible it returns an [Error] that names the option that decides.
package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/npy"
	"github.com/fastpald/fastpald/internal/read/scipy"
	"github.com/fastpald/fastpald/internal/read/sheet"
	"github.com/fastpald/fastpald/internal/read/text"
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

// maxDepth allows for a .gz inside a .zip, and keeps the limits on expansion from multiplying without end.
const maxDepth = 2

func (s source) extension() string { return strings.ToLower(filepath.Ext(s.name)) }

func (s source) startsWith(magic string) bool {
	start, _ := s.r.Peek(len(magic)) // a failure comes back on the next read
	return string(start) == magic
}

func load(ctx context.Context, r io.Reader, src source, o Options, b beside) (*Data, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	l := &loader{Data: &Data{file: src.name, options: o}, beside: b, ctx: ctx}
	if src.file != nil {
		l.path = src.name
	}
	src.r = bufio.NewReader(&sticky{r: r})
	err := l.readOnly()
	if err == nil {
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
	r   io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

func (l *loader) readSource(src source) error {
	if src.depth > maxDepth {
		return fault.New(fault.ErrTooLarge, "archives are nested more than %d deep", maxDepth).Try("unpack it yourself and pass the result")
	}
	unpacked, err := text.Unpack(src.r)
	switch {
	case err != nil:
		return err
	case unpacked != nil:
		name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(src.name), ".gz"), ".bz2")
		return l.readSource(source{r: bufio.NewReader(unpacked), name: name, depth: src.depth + 1})
	case src.startsWith(npy.Magic):
		return l.readArray(src)
	case src.startsWith(sheet.Magic):
		return l.readArchive(src)
	}
	return l.readText(src)
}

func (l *loader) readArchive(src source) error {
	var whole io.ReaderAt = src.file
	if src.file == nil {
		content, err := io.ReadAll(src.r)
		if err != nil {
			return err
		}
		whole, src.size = bytes.NewReader(content), int64(len(content))
	}
	archive, err := sheet.Open(whole, src.size)
	if err != nil {
		return err
	}
	wanted := l.options.Sheet
	if l.sheetUsed {
		wanted = ""
	}
	l.sheetUsed = true
	if archive.IsWorkbook() {
		return l.readSheet(archive, wanted)
	}
	if wanted == "" && scipy.IsSparse(archive) {
		return l.readSciPy(archive)
	}
	member, name, err := archive.Member(wanted)
	if err != nil {
		return err
	}
	defer func() { _ = member.Close() }() // it was only read
	defer l.say("from %s", name)
	return l.readSource(source{r: bufio.NewReader(member), name: name, depth: src.depth + 1})
}

func (l *loader) readSheet(archive *sheet.Archive, wanted string) error {
	tsv, name, err := archive.Sheet(l.ctx, wanted)
	if err != nil {
		return err
	}
	defer l.say("sheet %q", name)
	hints := l.hints()
	hints.Delimiter = '\t'
	return l.readRendered(tsv, hints)
}
