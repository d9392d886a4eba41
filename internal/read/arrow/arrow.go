// Package arrow reads the Apache Arrow IPC formats: the file, which is Feather v2, and the stream,
// which is what Hugging Face keeps.
package arrow

import (
	"bufio"
	"errors"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/arrio"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/fastpald/fastpald/internal/read/frame"
)

// Magic starts and ends a file. A stream has none.
const Magic = "ARROW1"

// IsStream reports whether the start of a file is that of a stream: a marker, the length of the schema, and the way to its root.
func IsStream(start []byte) bool {
	return len(start) >= 12 && le.Uint32(start) == marker && le.Uint32(start[4:])%4 == 0 && le.Uint32(start[8:]) < min(le.Uint32(start[4:]), 256)
}

// Read reads every column that is flat or a list of numbers.
func Read(r io.ReaderAt, size int64, b *frame.Budget) (f *frame.Frame, err error) {
	b.LimitExpansion(size)
	lender := &allocator{budget: b}
	err = frame.Guard("Arrow", func() (err error) {
		f, err = read(io.NewSectionReader(r, 0, size), lender)
		return err
	})
	if lender.refusal != nil { // which the library passes on only as text
		return nil, lender.refusal
	}
	return f, err
}

type batches interface {
	arrio.Reader
	Schema() *arrow.Schema
}

func (a *audit) open(lender *allocator) (batches, error) {
	file := a.file
	options := []ipc.Option{ipc.WithAllocator(lender), ipc.WithMetadataSizeLimit(file.Size()), ipc.WithBodySizeLimit(file.Size())}
	if a.hasMagic(0) {
		if err := a.wholeFile(); err != nil {
			return nil, err
		}
		return ipc.NewFileReader(file, options...)
	}
	if err := a.stream(); err != nil {
		return nil, err
	}
	return ipc.NewReader(bufio.NewReader(file), options...)
}

func read(file *io.SectionReader, lender *allocator) (*frame.Frame, error) {
	a := &audit{file: file, budget: lender.budget}
	r, err := a.open(lender)
	if err != nil {
		return nil, err
	}
	f := &frame.Frame{Rows: int(a.rows), Budget: lender.budget}
	var fields []appender
	for _, field := range r.Schema().Fields() {
		fields = append(fields, newField(f, field.Name, field.Type))
	}
	for {
		batch, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		for j, add := range fields {
			if err := add(batch.Column(j), func(int) bool { return false }); err != nil {
				return nil, err
			}
		}
	}
	if pandas, ok := r.Schema().Metadata().GetValue(frame.PandasKey); ok {
		f.AdoptIndex(pandas)
	}
	f.Budget.Count(-lender.lent)
	return f, f.Check()
}

// allocator holds the library to the budget. It can refuse only by a panic.
type allocator struct {
	memory.GoAllocator
	budget  *frame.Budget
	lent    int64
	refusal error
}

func (a *allocator) Allocate(size int) []byte {
	if a.refusal = a.budget.Take(int64(max(size, 0))); a.refusal != nil {
		panic(a.refusal)
	}
	a.lent += int64(size)
	return a.GoAllocator.Allocate(size)
}

func (a *allocator) Reallocate(size int, old []byte) []byte {
	grown := a.Allocate(size)
	copy(grown, old)
	a.Free(old)
	return grown
}

func (a *allocator) Free(b []byte) {
	a.lent -= int64(len(b))
	a.budget.Count(-int64(len(b)))
}
