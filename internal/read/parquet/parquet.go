// Package parquet reads Apache Parquet files.
//
// The structures, the encodings and the codecs come from libraries. The walk over the pages is
// here, because parquet-go's own allocates whatever a page claims, so that a damaged file would
// end the process, and because it takes as long again to compile.
package parquet

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
)

// Magic starts and ends a file.
const Magic = "PAR1"

// Read reads every column that is flat or a list of numbers.
func Read(r io.ReaderAt, size int64, b *frame.Budget) (f *frame.Frame, err error) {
	b.LimitExpansion(size)
	p := &reader{file: r, size: size, budget: b}
	defer p.codecs.close()
	err = frame.Guard("Parquet", func() (err error) {
		f, err = p.read()
		return err
	})
	return f, err
}

type reader struct {
	file   io.ReaderAt
	size   int64
	budget *frame.Budget
	codecs codecs
	// These serve one page after another.
	stored, levels []byte
	indices        []int32
}

func (r *reader) read() (*frame.Frame, error) {
	meta, err := r.readFooter()
	if err != nil {
		return nil, err
	}
	all, err := leaves(meta.Schema, r.budget)
	if err != nil {
		return nil, err
	}
	rows, err := r.weigh(meta, all)
	if err != nil {
		return nil, err
	}
	f := &frame.Frame{Rows: rows, Budget: r.budget}
	for j, l := range all {
		for g := 0; g < len(meta.RowGroups) && l.Type != frame.Other; g++ {
			if err := r.readChunk(l, &meta.RowGroups[g].Columns[j].MetaData); err != nil {
				return nil, fmt.Errorf("column %s: %w", l.Name, err)
			}
		}
		if l.Type != frame.Other || j == 0 || all[j-1].Name != l.Name { // a map has several leaves
			f.Columns = append(f.Columns, l.Column)
		}
	}
	if i := slices.IndexFunc(meta.KeyValueMetadata, func(kv keyValue) bool { return kv.Key == frame.PandasKey }); i >= 0 {
		f.AdoptIndex(meta.KeyValueMetadata[i].Value)
	}
	return f, f.Check()
}

func (r *reader) readFooter() (*footer, error) {
	var tail [8]byte
	if _, err := r.file.ReadAt(tail[:], max(r.size-8, 0)); err != nil || string(tail[4:]) != Magic {
		return nil, fault.New(fault.ErrTruncated, "the Parquet file has no footer at its end").Try(fault.CopyAgain)
	}
	length := int64(le.Uint32(tail[:]))
	content, err := r.section(r.size-8-length, length)
	if err != nil {
		return nil, err
	}
	meta := new(footer)
	if _, err := r.decode(slices.Clone(content), meta); err != nil {
		return nil, err
	}
	switch {
	case meta.EncryptionAlgorithm.Value != nil:
		return nil, fault.New(fault.ErrFormat, "the Parquet file is encrypted").Try("save it without encryption")
	case len(meta.Schema) == 0:
		return nil, errors.New("it has no schema")
	}
	return meta, nil
}

// weigh refuses from the footer alone a table that would not fit, and returns its rows.
func (r *reader) weigh(meta *footer, all []*leaf) (int, error) {
	const most = 1 << 40
	var rows, bytes int64
	for _, group := range meta.RowGroups {
		if len(group.Columns) != len(all) || group.NumRows < 0 {
			return 0, errors.New("a row group does not fit the schema")
		}
		rows = min(rows+min(group.NumRows, most), most)
		for j, l := range all {
			if group.Columns[j].FilePath != "" {
				return 0, fault.New(fault.ErrFormat, "this Parquet file only lists the parts of a data set").Try("pass one of the parts, or join them")
			}
			if l.Type != frame.Other {
				values := min(max(group.Columns[j].MetaData.NumValues, 0), most)
				l.claim, bytes = min(l.claim+values, most), min(bytes+values*(l.Type.Bytes()+frame.CellBytes), most)
			}
		}
	}
	return int(rows), r.budget.Check(max(bytes, rows*frame.RowBytes))
}

// section returns bytes of the file, which are valid until the next call.
func (r *reader) section(start, length int64) ([]byte, error) {
	if start < 0 || length < 0 || start > r.size || length > r.size-start {
		return nil, errors.New("a part lies outside the file")
	}
	if err := r.budget.Check(length); err != nil {
		return nil, err
	}
	r.stored = slices.Grow(r.stored[:0], int(length))[:length]
	_, err := io.ReadFull(io.NewSectionReader(r.file, start, length), r.stored)
	return r.stored, err
}
