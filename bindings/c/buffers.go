//go:build unix

package main

// #include "call.h"
import "C"

import (
	"fmt"
	"math"
	"unsafe"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// maxSide keeps the bytes of a matrix within an int64.
const maxSide = 1 << 29

// extent is the addresses that a buffer covers.
type extent struct{ start, end uintptr }

func extentOf[T any](s []T) extent {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	return extent{start, start + uintptr(len(s))*unsafe.Sizeof(s[0])}
}

func (e extent) overlaps(other extent) bool { return e.start < other.end && other.start < e.end }

// input is the caller's matrix, and where it lies.
type input struct {
	pald.Matrix
	extent extent
	// plane is the points' coordinates, if a picture is wanted and they have two.
	plane distance.Points
	// isMap says that they are latitudes and longitudes.
	isMap bool
}

func buffer[T pald.Float | int64 | uint32](p unsafe.Pointer, name string, count int64) ([]T, error) {
	size := unsafe.Sizeof(T(0))
	switch {
	case p == nil:
		return nil, badArgument("%s is NULL; pass a buffer of %d entries", name, count)
	case uintptr(p)%size != 0:
		return nil, badArgument("%s is misaligned; put it at a multiple of %d bytes", name, size)
	case count > math.MaxInt/int64(size):
		return nil, badArgument("%s would have %d entries, more than fit in memory; check the sizes", name, count)
	}
	return unsafe.Slice((*T)(p), count), nil
}

func output[T pald.Float](p unsafe.Pointer, name string, count int, in extent) ([]T, error) {
	out, err := buffer[T](p, name, int64(count))
	if err == nil && extentOf(out).overlaps(in) {
		return nil, badArgument("the buffer for the %s overlaps the input; give it memory of its own", name)
	}
	return out, err
}

func checkPoints(n C.int64_t) error {
	switch {
	case n < 0 || n > maxSide:
		return badArgument("n is %d; pass the number of points", n)
	case n < 2:
		return &failure{C.PALD_BAD_INPUT, fmt.Sprintf("too few points: there are %d; pass at least 2", n)}
	}
	return nil
}

func (k call) matrix(m *C.pald_matrix) (input, error) {
	if m == nil {
		return input{}, badArgument("the matrix is NULL; pass a pald_matrix")
	}
	switch m.layout {
	case C.PALD_POINTS:
		return k.betweenPoints(m)
	case C.PALD_GRAPH:
		return k.betweenVertices(m)
	}
	if err := checkPoints(m.n); err != nil {
		return input{}, err
	}
	switch m._type {
	case C.PALD_FLOAT64:
		return view[float64](k, m)
	case C.PALD_FLOAT32:
		return view[float32](k, m)
	}
	return input{}, badArgument("matrix.type is %d; use PALD_FLOAT64 or PALD_FLOAT32", m._type)
}

func view[T pald.Float](k call, m *C.pald_matrix) (input, error) {
	n, stride := int64(m.n), int64(m.stride)
	if stride == 0 {
		stride = n
	}
	switch {
	case m.layout == C.PALD_CONDENSED:
		data, err := buffer[T](m.data, "matrix.data", n*(n-1)/2)
		return input{Matrix: pald.Condensed(data), extent: extentOf(data)}, err
	case m.layout != C.PALD_ROW_MAJOR && m.layout != C.PALD_COLUMN_MAJOR:
		return input{}, badArgument("matrix.layout is %d; use PALD_ROW_MAJOR, PALD_COLUMN_MAJOR, PALD_CONDENSED, PALD_POINTS or PALD_GRAPH", m.layout)
	case stride < n || stride > maxSide:
		return input{}, badArgument("matrix.stride is %d for %d points; count it in entries, from n up, or use 0", stride, n)
	}
	data, err := buffer[T](m.data, "matrix.data", (n-1)*stride+n)
	if err != nil {
		return input{}, err
	}
	if m.layout == C.PALD_COLUMN_MAJOR {
		c := columns[T]{data, int(n), int(stride)}
		if !c.symmetric(k.reporter("check").update) {
			return input{Matrix: c, extent: extentOf(data)}, k.ctx.Err()
		}
	}
	return input{Matrix: pald.Strided(data, int(n), int(stride)), extent: extentOf(data)}, nil
}
