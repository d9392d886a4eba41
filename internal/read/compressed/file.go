package compressed

import (
	"context"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// File is a table as a file lists it. Every index is in range.
type File struct {
	Height, Width int
	// One of Rows and Columns may be nil. Starts then says where the entries of each row, or column, start.
	Rows, Columns []uint32
	Starts        []int
	Values        []float64
}

// ReadingBytes is the most memory that an entry takes on its way from a File to Rows.
const ReadingBytes = 28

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
	switch {
	case f.Height > 2*len(f.Values)+mostEmpty:
		return r, fault.New(fault.ErrTruncated, "the header claims %d points, but the file has values for at most %d", f.Height, len(f.Values)).
			Try("correct the size, or save the table without its empty rows")
	case f.Starts == nil:
		r = fromEntries(ctx, f.Height, f.Width, f.Rows, f.Columns, f.Values)
	case f.Columns == nil:
		r = Rows{f.Starts, f.Rows, f.Values, f.Height}.transpose(ctx)
	}
	return r, ctx.Err()
}
