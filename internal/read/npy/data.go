package npy

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"unsafe"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/mapped"
	"github.com/fastpald/fastpald/internal/read/memory"
)

// Element is a type in which a matrix can be stored.
type Element interface{ float32 | float64 | uint8 }

// CheckSize holds the header's claim against the bytes that follow it.
func (h Header) CheckSize(held int64) error {
	switch want := int64(h.Bytes()); {
	case held < want:
		return fault.New(fault.ErrTruncated, "the header claims %d by %d values of %s, which is %d bytes, but %d follow",
			h.Rows, h.Cols, h.Type(), want, held).Try(fault.CopyAgain)
	case held > want:
		return fault.New(fault.ErrFormat, "more data follows the array of %d by %d", h.Rows, h.Cols).Try("save one array a file")
	}
	return nil
}

// ReadData reads what follows the header. Unless the size has been checked, memory is
// taken only as the data arrives.
func (h Header) ReadData(ctx context.Context, r io.Reader, checked bool) ([]byte, error) {
	const step = 4 << 20
	var data []byte
	for len(data) < h.Bytes() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(data) == cap(data) {
			size := h.Bytes()
			for !checked && size/8 >= max(2*len(data), step) {
				size /= 8
			}
			if err := memory.Of(ctx).Take(int64(size)); err != nil {
				return nil, err
			}
			data = append(make([]byte, 0, size), data...)
		}
		n, err := io.ReadFull(r, data[len(data):min(len(data)+step, cap(data))])
		data = data[:len(data)+n]
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			return nil, h.CheckSize(int64(len(data)))
		} else if err != nil {
			return nil, err
		}
	}
	return data, h.checkEnd(r)
}

// Stream visits the elements that follow the header, in their stored order, without holding them.
func (h Header) Stream(ctx context.Context, r io.Reader, visit func(k int, v float64) error) error {
	piece := make([]byte, 1<<16)
	for done := 0; done < h.Bytes(); done += len(piece) {
		if err := ctx.Err(); err != nil {
			return err
		}
		piece = piece[:min(len(piece), h.Bytes()-done)]
		if n, err := io.ReadFull(r, piece); err == io.EOF || err == io.ErrUnexpectedEOF {
			return h.CheckSize(int64(done + n))
		} else if err != nil {
			return err
		}
		for k, rest := done/h.Size, piece; len(rest) > 0; k, rest = k+1, rest[h.Size:] {
			v, exact := h.value(rest)
			if !exact {
				return fault.New(fault.ErrFormat, "the integer at [%d] is beyond 2^53, where float64 would round it", k).Try("save floats")
			}
			if err := visit(k, v); err != nil {
				return err
			}
		}
	}
	return h.checkEnd(r)
}

// checkEnd reads past the data, which is also what makes a decompressor verify its checksum.
func (h Header) checkEnd(r io.Reader) error {
	extra, err := io.Copy(io.Discard, io.LimitReader(r, 1))
	if err != nil {
		return err
	}
	return h.CheckSize(int64(h.Bytes()) + extra)
}

// View returns the data itself as row-major elements of type T, if that is what it holds.
func View[T Element](h Header, data []byte) ([]T, bool) {
	size, kind := int(unsafe.Sizeof(T(0))), byte('f')
	if size == 1 {
		kind = 'u'
	}
	start := unsafe.Pointer(unsafe.SliceData(data))
	swapped := size > 1 && h.BigEndian != (binary.NativeEndian.Uint16([]byte{0, 1}) == 1)
	if h.Kind != kind || h.Size != size || swapped || (h.Fortran && !h.Vector) || uintptr(start)%uintptr(size) != 0 {
		return nil, false
	}
	return unsafe.Slice((*T)(start), len(data)/size), true
}

// FitsFloat32 reports whether every value of the element type is a float32.
func (h Header) FitsFloat32() bool { return h.Size <= 2 || (h.Kind == 'f' && h.Size == 4) }

// Convert copies the data into row-major elements of type T. It calls evict whenever it has done with some megabytes.
func Convert[T float32 | float64](ctx context.Context, h Header, data []byte, evict func()) ([]T, error) {
	const tile = 64 // so that a transposition stays in the cache
	out, err := memory.Make[T](memory.Of(ctx), h.Rows*h.Cols)
	if err != nil {
		return nil, err
	}
	// The file is read in its own order: runs of values, which are rows unless it is Fortran's.
	runs, length, runStep, step := h.Rows, h.Cols, h.Cols, 1
	if h.Fortran {
		runs, length, runStep, step = h.Cols, h.Rows, 1, h.Cols
	}
	band, read := max(1, min(tile, mapped.Resident/max(length*h.Size, 1))), 0
	for i0 := 0; i0 < runs; i0 += band {
		for j0 := 0; j0 < length; j0 += tile {
			i1, j1 := min(i0+band, runs), min(j0+tile, length)
			for i := i0; i < i1; i++ {
				for j := j0; j < j1; j++ {
					v, exact := h.value(data[(i*length+j)*h.Size:])
					k := i*runStep + j*step
					if !exact {
						return nil, fault.New(fault.ErrFormat, "the integer at [%d, %d] is beyond 2^53, where float64 would round it", k/h.Cols, k%h.Cols).
							Try("save floats, with inf for points that cannot reach each other")
					}
					out[k] = T(v)
				}
			}
			if read += (i1 - i0) * (j1 - j0) * h.Size; read >= mapped.Resident {
				read = 0
				evict()
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return out, nil
}

func (h *Header) value(b []byte) (v float64, exact bool) {
	var bits uint64
	for k, c := range b[:h.Size] {
		if h.BigEndian {
			k = h.Size - 1 - k
		}
		bits |= uint64(c) << (8 * k)
	}
	switch {
	case h.Kind == 'i':
		unused := 64 - 8*h.Size
		signed := int64(bits) << unused >> unused
		return float64(signed), -1<<53 <= signed && signed <= 1<<53
	case h.Kind != 'f':
		return float64(bits), bits <= 1<<53
	case h.Size == 8:
		return math.Float64frombits(bits), true
	case h.Size == 4:
		return float64(math.Float32frombits(uint32(bits))), true
	}
	return half(uint16(bits)), true
}

// half decodes IEEE binary16: a sign, 5 bits of exponent and 10 of fraction.
func half(bits uint16) float64 {
	sign, exp, fraction := 1-2*int(bits>>15), int(bits>>10&31), int(bits&1023)
	switch {
	case exp == 31 && fraction != 0:
		return math.NaN()
	case exp == 31:
		return math.Inf(sign)
	case exp == 0:
		return math.Ldexp(float64(sign*fraction), -24)
	}
	return math.Ldexp(float64(sign*(1024+fraction)), exp-25)
}
