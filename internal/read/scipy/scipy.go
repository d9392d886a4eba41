// Package scipy reads the archives of scipy.sparse.save_npz.
package scipy

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/npy"
	"github.com/fastpald/fastpald/internal/read/sheet"
)

// IsSparse reports whether an archive has the members of a sparse array.
func IsSparse(a *sheet.Archive) bool {
	return a.Has("format.npy") && a.Has("shape.npy") && a.Has("data.npy")
}

type reader struct {
	ctx     context.Context
	archive *sheet.Archive
	afford  func(bytes int64) error
}

// Read returns the table and the name of its format. afford may refuse memory before it is taken.
func Read(ctx context.Context, a *sheet.Archive, afford func(bytes int64) error) (f compressed.File, format string, err error) {
	r := reader{ctx, a, afford}
	if format, err = r.format(); err != nil {
		return f, "", err
	}
	shape, err := indices[int](r, "shape", math.MaxInt32)
	if err != nil {
		return f, "", err
	}
	if len(shape) != 2 || min(shape[0], shape[1]) == 0 {
		return f, "", fault.New(fault.ErrFormat, "the sparse array has the shape %v", shape[:min(len(shape), 9)]).Try("save a table with one row a point")
	}
	f = compressed.File{Height: shape[0], Width: shape[1]}
	if f.Values, err = read(r, "data", func(_ int, v float64) (float64, error) { return v, nil }); err != nil {
		return f, "", err
	}
	switch format {
	case "csr":
		f, err = r.byRows(f)
	case "csc":
		f, err = r.byRows(f.Transposed())
		f = f.Transposed()
	default:
		f, err = r.listed(f)
	}
	return f, format, err
}

// format reads an array that is one short string, of bytes or of UTF-32, and so ends the member.
func (r reader) format() (string, error) {
	member, _, err := r.archive.Member("format")
	if err != nil {
		return "", err
	}
	defer func() { _ = member.Close() }() // it was only read
	content, err := io.ReadAll(io.LimitReader(member, 1<<12))
	if err != nil {
		return "", err
	}
	format := string(bytes.ReplaceAll(content[bytes.LastIndexByte(content, '\n')+1:], []byte{0}, nil))
	if format != "csr" && format != "csc" && format != "coo" {
		return "", fault.New(fault.ErrFormat, "SciPy's sparse format %s is not read", fault.Quote(format)).Try("save it with save_npz(FILE, a.tocsr())")
	}
	return format, nil
}

func (r reader) byRows(f compressed.File) (_ compressed.File, err error) {
	if f.Columns, err = r.entryIndices("indices", f.Width, len(f.Values)); err != nil {
		return f, err
	}
	if f.Starts, err = indices[int](r, "indptr", len(f.Values)); err != nil {
		return f, err
	}
	if len(f.Starts)-1 != f.Height || f.Starts[0] != 0 {
		return f, damaged("indptr has %d values from %d, where the shape calls for %d from 0", len(f.Starts), f.Starts[0], int64(f.Height)+1)
	}
	for i := range f.Height {
		if f.Starts[i+1] < f.Starts[i] {
			return f, damaged("indptr falls from %d to %d at [%d]", f.Starts[i], f.Starts[i+1], i+1)
		}
	}
	// SciPy allows spare room after the last entry.
	f.Columns, f.Values = f.Columns[:f.Starts[f.Height]], f.Values[:f.Starts[f.Height]]
	return f, nil
}

func (r reader) listed(f compressed.File) (_ compressed.File, err error) {
	if f.Rows, err = r.entryIndices("row", f.Height, len(f.Values)); err != nil {
		return f, err
	}
	f.Columns, err = r.entryIndices("col", f.Width, len(f.Values))
	return f, err
}

// entryIndices reads an index below size for each of so many entries.
func (r reader) entryIndices(name string, size, entries int) ([]uint32, error) {
	all, err := indices[uint32](r, name, size-1)
	if err == nil && len(all) != entries {
		return nil, damaged("%s has %d values, and data has %d", name, len(all), entries)
	}
	return all, err
}

func indices[T int | uint32](r reader, name string, most int) ([]T, error) {
	return read(r, name, func(k int, v float64) (T, error) {
		if !(v >= 0 && v <= float64(most)) || v != float64(T(v)) {
			return 0, damaged("%s[%d] is %.15g, and not a whole number from 0 to %d", name, k, v, most)
		}
		return T(v), nil
	})
}

// read converts a member of one dimension, a piece at a time.
func read[T any](r reader, name string, convert func(k int, v float64) (T, error)) (all []T, err error) {
	if !r.archive.Has(name + ".npy") {
		return nil, damaged("it has no member %s.npy", name)
	}
	member, _, err := r.archive.Member(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = member.Close() }() // it was only read
	h, err := npy.ReadHeader(member)
	if err == nil && !h.Vector {
		err = damaged("it has two dimensions")
	}
	if err == nil {
		err = h.CheckSize(r.archive.SizeOf(name+".npy") - int64(h.Offset))
	}
	if located, ok := errors.AsType[*fault.Error](err); ok {
		located.Detail = name + ".npy: " + located.Detail
	}
	if err == nil {
		err = r.afford(compressed.ReadingBytes * int64(h.Rows))
	}
	if err != nil {
		return nil, err
	}
	if all, err = memory.Make[T](memory.Of(r.ctx), h.Rows); err != nil {
		return nil, err
	}
	return all, h.Stream(r.ctx, member, func(k int, v float64) (err error) {
		all[k], err = convert(k, v)
		return err
	})
}

func damaged(format string, args ...any) error {
	return fault.New(fault.ErrFormat, "the sparse array is damaged: "+format, args...).Try("save it again with scipy.sparse.save_npz")
}
