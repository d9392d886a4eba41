package frame

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"runtime/debug"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
)

// Budget passes a reader's requests on to the budget of its context. It also sums them, to stop a file that expands too far.
type Budget struct {
	ctx      context.Context
	afford   func(bytes int64) error
	held     int64
	unjudged int64 // what Count has added since the last Check
	most     int64 // that the file can honestly expand to, or 0
}

// NewBudget takes the function that refuses a total.
func NewBudget(ctx context.Context, afford func(bytes int64) error) *Budget {
	return &Budget{ctx: ctx, afford: afford}
}

// A file of columns stores a run of equal values in a few bytes, so an honest one expands much further than an archive.
const (
	freeExpansion = 128 << 20
	maxRatio      = 10_000
)

// LimitExpansion refuses from now on what is out of all proportion to a file of this size.
func (b *Budget) LimitExpansion(size int64) { b.most = max(freeExpansion, size*maxRatio) }

// Check reports whether more bytes could be held, without taking them.
func (b *Budget) Check(bytes int64) error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	total := b.held + min(bytes, 1<<60)
	if b.most > 0 && total > b.most {
		return fault.New(fault.ErrTooLarge, "the file expands past the limit of %d times its size", maxRatio).
			Try("if you trust it, save the table as .npy or CSV")
	}
	bytes, b.unjudged = min(bytes, 1<<60)+b.unjudged, 0
	return cmp.Or(b.afford(total), memory.Of(b.ctx).Take(bytes))
}

// Take counts bytes that are about to be held.
func (b *Budget) Take(bytes int64) error {
	err := b.Check(bytes)
	b.held += bytes
	return err
}

// MaxColumns is the most that a table may have, counting each number of a vector.
const MaxColumns = 1 << 20

// TakeTable is Take for a table in rows. If memory is short, it first has the garbage of the reader given back.
func (b *Budget) TakeTable(rows, columns int) error {
	const columnBytes = 160 // its heading, and what is learnt of it
	if columns > MaxColumns {
		return fault.New(fault.ErrTooLarge, "the table has %d columns, and the limit is %d", columns, MaxColumns).Try("check that each point is a row, or save it as a sparse table")
	}
	bytes := int64(rows)*(RowBytes+CellBytes*int64(columns)) + columnBytes*int64(columns)
	if err := b.Take(bytes); err != nil {
		return err
	}
	if bytes > 1<<20 && b.afford(2*b.held) != nil {
		debug.FreeOSMemory()
	}
	return nil
}

// Count adds a few bytes, or gives some back, for the next Check to judge.
func (b *Budget) Count(bytes int64) { b.held, b.unjudged = b.held+bytes, b.unjudged+max(bytes, 0) }

// Meter is the input of a parser that holds a whole token in memory, however long.
type Meter struct {
	io.Reader
	Budget *Budget
	Parsed func() int64 // how many bytes the parser has done with
	read   int64
}

func (m *Meter) Read(p []byte) (int, error) {
	const copies = 4 // of a token, while its buffer grows
	if err := m.Budget.Check(copies * max(0, m.read-m.Parsed())); err != nil {
		return 0, err
	}
	n, err := m.Reader.Read(p)
	m.read += int64(n)
	return n, err
}

// Guard runs a reader of a binary format, and takes any failure that is not yet explained, even a panic, for damage to the file.
func Guard(format string, read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			var isError bool
			if err, isError = cause.(error); !isError {
				err = errors.New("its parts do not fit together")
			}
		}
		if err != nil && !Explained(err) {
			err = fault.New(fault.ErrFormat, "the %s file is damaged: %.200q", format, err.Error()).Try("copy or export it again")
		}
	}()
	return read()
}

// Explained reports whether a failure needs no more words.
func Explained(err error) bool {
	return errors.As(err, new(*fault.Error)) || errors.As(err, new(*fs.PathError)) ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
