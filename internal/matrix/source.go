// Package matrix gives the passes one way to read a caller's square matrix,
// whatever its layout and element type, without copying it.
package matrix

import (
	"math"
	"unsafe"
)

// Float is an element type that the kernels compute with.
type Float interface{ float32 | float64 }

// Elem is the narrowest type that holds every entry of a Source exactly.
type Elem int

// The element types, from the narrowest.
const (
	Byte Elem = iota
	Float32
	Float64
)

// Unreachable is the byte that stands for +Inf in a matrix of hop counts.
const Unreachable = math.MaxUint8

// Source is a square matrix that any number of goroutines may read at once.
type Source interface {
	Len() int
	Elem() Elem
	// Mirrored reports that the layout itself guarantees symmetry.
	Mirrored() bool
	At(i, j int) float64
	// Row32 returns entries (i, j) to (i, j+len(buf)-1): either buf, filled,
	// or a slice of the matrix, which must not be written to.
	Row32(i, j int, buf []float32) []float32
	// Row64 is Row32 for float64.
	Row64(i, j int, buf []float64) []float64
}

// Row calls Row32 or Row64, as T demands.
func Row[T Float](s Source, i, j int, buf []T) []T {
	if b, ok := any(buf).([]float32); ok {
		return any(s.Row32(i, j, b)).([]T)
	}
	return any(s.Row64(i, j, any(buf).([]float64))).([]T)
}

// ElemOf returns the Elem that stands for T.
func ElemOf[T Float]() Elem {
	if _, ok := any(T(0)).(float32); ok {
		return Float32
	}
	return Float64
}

// As returns src itself if its elements are of type U, and else converts it into buf.
func As[U, T Float](src []T, buf []U) []U {
	if same, ok := any(src).([]U); ok {
		return same
	}
	buf = buf[:len(src)]
	for i, v := range src {
		buf[i] = U(v)
	}
	return buf
}

// Reinterpret returns the memory of a slice without pointers as one of another such type.
func Reinterpret[To, From any](values []From) []To {
	bytes := uintptr(len(values)) * unsafe.Sizeof(*new(From))
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(values))), bytes/unsafe.Sizeof(*new(To)))
}
