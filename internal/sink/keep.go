package sink

import (
	"encoding/binary"
	"errors"
	"io"
	"sync/atomic"
	"unsafe"

	"github.com/fastpald/fastpald/internal/matrix"
)

// Keeper is a Sink that can save what a step gave it, and load that in place of the step.
type Keeper interface {
	Sink
	Save(w io.Writer, bands []matrix.Band) error
	Load(r io.Reader, bands []matrix.Band) error
	// Lasting reports that no step changes what another saves.
	Lasting() bool
}

// ErrContents reports that what Load was given is not what Save writes.
var ErrContents = errors.New("wrong contents")

func loadFlag(r io.Reader, flag *atomic.Bool) error {
	var set bool
	err := binary.Read(r, binary.LittleEndian, &set)
	flag.Store(set)
	return err
}

func eachRow(bands []matrix.Band, visit func(x, z0, z1 int) error) error {
	for _, b := range bands {
		for x := b.RowLo; x < b.RowHi; x++ {
			if err := visit(x, b.ColLo, b.ColHi); err != nil {
				return err
			}
		}
	}
	return nil
}

// Lasting implements Keeper.
func (*Memory[T]) Lasting() bool { return true }

// Save implements Keeper.
func (m *Memory[T]) Save(w io.Writer, bands []matrix.Band) error {
	if err := binary.Write(w, binary.LittleEndian, m.shuffled.Load()); err != nil {
		return err
	}
	return eachRow(bands, func(x, z0, z1 int) error {
		_, err := w.Write(matrix.Reinterpret[byte](m.row(m.order.Point(x))[z0:z1]))
		return err
	})
}

// Load implements Keeper.
func (m *Memory[T]) Load(r io.Reader, bands []matrix.Band) error {
	if err := loadFlag(r, &m.shuffled); err != nil {
		return err
	}
	return eachRow(bands, func(x, z0, z1 int) error {
		_, err := io.ReadFull(r, matrix.Reinterpret[byte](m.row(m.order.Point(x))[z0:z1]))
		return err
	})
}

// Lasting implements Keeper.
func (*File[T]) Lasting() bool { return true }

// Save implements Keeper.
func (f *File[T]) Save(w io.Writer, bands []matrix.Band) error {
	if err := binary.Write(w, binary.LittleEndian, f.shuffled.Load()); err != nil {
		return err
	}
	row := make([]T, f.order.Len())
	return eachRow(bands, func(x, z0, z1 int) error {
		bytes := matrix.Reinterpret[byte](row[z0:z1])
		f.readBytes(f.order.Point(x), z0, bytes)
		_, err := w.Write(bytes)
		return err
	})
}

// Load implements Keeper.
func (f *File[T]) Load(r io.Reader, bands []matrix.Band) error {
	if err := loadFlag(r, &f.shuffled); err != nil {
		return err
	}
	row := make([]T, f.order.Len())
	return eachRow(bands, func(x, z0, z1 int) error {
		bytes := matrix.Reinterpret[byte](row[z0:z1])
		_, err := io.ReadFull(r, bytes)
		if err == nil {
			f.writeBytes(f.order.Point(x), z0, bytes)
		}
		return err
	})
}

// Sums returns the fixed-point sums, by position, for use while no task runs.
func (d *Depths) Sums() []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(&d.sums[0])), len(d.sums))
}

// Lasting implements Keeper.
func (*Depths) Lasting() bool { return false }

// Save implements Keeper. It saves the sums of all steps so far.
func (d *Depths) Save(w io.Writer, _ []matrix.Band) error {
	return binary.Write(w, binary.LittleEndian, d.Sums())
}

// Load implements Keeper.
func (d *Depths) Load(r io.Reader, _ []matrix.Band) error {
	return binary.Read(r, binary.LittleEndian, d.Sums())
}
