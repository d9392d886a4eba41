package compressed

import (
	"context"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
)

// File is a table as a file lists it. Every index is in range.
type File struct {
	Height, Width int
	// One of Rows and Columns may be nil. Starts then says where the entries of each row, or column, start.
	Rows, Columns []uint32
	Starts        []int
	Values        []float64
}

// The memory of an entry: in a File, and at most on its way from there to Rows.
const (
	EntryBytes   = 16
	ReadingBytes = 28
)

// mostEmpty bounds the points that a header can claim without any entry to show for them.
const mostEmpty = 1 << 16

// Transposed swaps rows and columns.
func (f File) Transposed() File {
	f.Height, f.Width, f.Rows, f.Columns = f.Width, f.Height, f.Columns, f.Rows
	return f
}

// Compress returns the rows, which are not yet tidy, and may share the memory of f.
func (f File) Compress(ctx context.Context) (Rows, error) {
	r := Rows{Starts: f.Starts, Columns: f.Columns, Values: f.Values, Dim: f.Width}
	if f.Height > 2*len(f.Values)+mostEmpty {
		return r, fault.New(fault.ErrTruncated, "the header claims %d points, but the file has values for at most %d", f.Height, len(f.Values)).
			Try("correct the size, or save the table without its empty rows")
	}
	bytes := memory.Sizeof[int](4 * f.Height)
	if f.Columns == nil || !slices.IsSorted(f.Rows) {
		bytes += (ReadingBytes - EntryBytes) * int64(len(f.Values))
	}
	if err := memory.Of(ctx).Take(bytes); err != nil {
		return r, err
	}
	switch {
	case f.Starts == nil:
		r = fromEntries(ctx, f.Height, f.Width, f.Rows, f.Columns, f.Values)
	case f.Columns == nil:
		r = Rows{f.Starts, f.Rows, f.Values, f.Height}.transpose(ctx)
	}
	return r, ctx.Err()
}
