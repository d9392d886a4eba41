package sink

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Storage is where a File writes.
type Storage interface {
	io.ReaderAt
	io.WriterAt
}

// File writes a row-major, little-endian matrix in the caller's order of points. Long pieces of
// rows go out at once; short ones are held until their step ends, so that each write is long.
type File[T matrix.Float] struct {
	pool  *sched.Pool
	order order.Order
	to    Storage
	// long is set if the pass gives long pieces.
	long bool
	// lo and hi are the positions of the rows that are this sink's to finish.
	lo, hi int
	// shuffled is set once rows were written with their columns in the run's order.
	shuffled atomic.Bool
	arena    *sched.Arena
	held     []T
	bands    []heldBand[T]
	rows     *sched.Scratch[[2][]T]
}

type heldBand[T any] struct {
	matrix.Band
	data []T
}

func (b heldBand[T]) row(x int) []T {
	width := b.ColHi - b.ColLo
	return b.data[(x-b.RowLo)*width:][:width]
}

// NewFile returns a sink that writes to storage, for a pass that gives long pieces of rows or does not.
// lo and hi bound the positions of the rows that it is given.
func NewFile[T matrix.Float](p *sched.Pool, o order.Order, to Storage, long bool, lo, hi int) *File[T] {
	return &File[T]{pool: p, order: o, to: to, long: long, lo: lo, hi: hi, arena: p.Shared(),
		rows: sched.NewScratch(p, func(*sched.Arena) *[2][]T { return &[2][]T{make([]T, o.Len()), make([]T, o.Len())} })}
}

// Step implements Sink.
func (f *File[T]) Step(compute func(), bands ...matrix.Band) {
	if f.long {
		compute()
		return
	}
	size := 0
	for _, b := range bands {
		size += b.Area()
	}
	if size > len(f.held) {
		f.arena.Free()
		f.held = sched.Make[T](f.arena, size)
	}
	f.bands, size = f.bands[:0], 0
	for _, b := range bands {
		f.bands, size = append(f.bands, heldBand[T]{b, f.held[size:][:b.Area()]}), size+b.Area()
	}
	compute()
	for _, b := range f.bands {
		if b.Area() == 0 {
			continue
		}
		f.pool.Ranges(b.RowHi-b.RowLo, RowsPerTask, func(w *sched.Worker, lo, hi int) {
			for x := b.RowLo + lo; x < b.RowLo+hi; x++ {
				f.writeHeld(w, x, b.ColLo, b.row(x))
			}
		})
	}
}

// Put implements Sink.
func (f *File[T]) Put(w *sched.Worker, x, z0 int, values []float64) {
	if f.long {
		f.writeLong(w, x, z0, values)
		return
	}
	for _, b := range f.bands {
		if b.RowLo <= x && x < b.RowHi && b.ColLo <= z0 && z0 < b.ColHi {
			convert(b.row(x)[z0-b.ColLo:], values)
		}
	}
}

// writeLong writes the entries from (x, z0) on. Only a whole row gets its columns put in order.
func (f *File[T]) writeLong(w *sched.Worker, x, z0 int, values []float64) {
	row := f.rows.Of(w)[0][:len(values)]
	if len(row) == f.order.Len() {
		order.Restore(f.order, row, values)
	} else {
		convert(row, values)
	}
	f.write(x, z0, row)
}

// writeHeld is writeLong for entries that are converted already.
func (f *File[T]) writeHeld(w *sched.Worker, x, z0 int, values []T) {
	row := values
	if len(row) == f.order.Len() {
		row = f.rows.Of(w)[0]
		order.Restore(f.order, row, values)
	}
	f.write(x, z0, row)
}

// Finish implements Sink. It reads back the rows that were written in parts, to put their columns in order.
func (f *File[T]) Finish() {
	f.arena.Free()
	if !f.shuffled.Load() {
		return
	}
	f.pool.Ranges(f.hi-f.lo, RowsPerTask, func(w *sched.Worker, from, to int) {
		rows := f.rows.Of(w)
		for x := f.lo + from; x < f.lo+to; x++ {
			// Entries are only moved, so their byte order does not matter.
			f.readBytes(f.order.Point(x), 0, matrix.Reinterpret[byte](rows[0]))
			order.Restore(f.order, rows[1], rows[0])
			f.writeBytes(f.order.Point(x), 0, matrix.Reinterpret[byte](rows[1]))
		}
	})
}

func (f *File[T]) readBytes(row, col int, bytes []byte) {
	if read, err := f.to.ReadAt(bytes, f.offset(row, col)); read < len(bytes) {
		sched.Abort(fmt.Errorf("reading back row %d of the result: %w", row, err))
	}
}

func (f *File[T]) offset(row, col int) int64 {
	return (int64(row)*int64(f.order.Len()) + int64(col)) * int64(unsafe.Sizeof(T(0)))
}

// write uses up the entries from (x, z0) on.
func (f *File[T]) write(x, z0 int, values []T) {
	if len(values) < f.order.Len() {
		f.shuffled.Store(!f.order.IsIdentity())
	}
	bytes := matrix.Reinterpret[byte](values)
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		for entry := range slices.Chunk(bytes, int(unsafe.Sizeof(T(0)))) {
			slices.Reverse(entry)
		}
	}
	f.writeBytes(f.order.Point(x), z0, bytes)
}

func (f *File[T]) writeBytes(row, col int, bytes []byte) {
	if _, err := f.to.WriteAt(bytes, f.offset(row, col)); err != nil {
		sched.Abort(fmt.Errorf("writing row %d of the result: %w", row, err))
	}
}
