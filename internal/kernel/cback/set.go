//go:build cgo && !purego && (!amd64 || cback)

// Package cback is the hot kernels in C, written with 128-bit vector types. It is what gives
// vector speed to the CPUs that have no assembly here, such as NEON on arm64.
//
// A call into C costs some tens of nanoseconds, so kernels with less work than that stay in Go.
// C is given only numbers and pointers to numbers, keeps none of them, and never calls back.
package cback

// #cgo CFLAGS: -O3
// #cgo amd64 CFLAGS: -msse4.1
// #include "kernels.h"
import "C"

import (
	"encoding/binary"
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
)

// Kernels returns the Go kernels with the hot ones replaced, for a core with so many bytes of second-level cache.
func Kernels(l2 int) kernel.Set {
	s := kernel.Go(l2)
	s.Name = "c"
	s.Tuning = kernel.Tuning{
		L2:         l2,
		Focus:      kernel.Blocking{Panel: C.FOCUS_PANEL, Rows: 128, Cols: 96, Window: 512, DigitX: 6, DigitZ: 6}.FitFocus(l2),
		Cohesion:   kernel.Blocking{Panel: C.COHESION_PANEL, Rows: 64, Cols: 128, Window: 8192, DigitX: 6, DigitZ: 5}.Fit(l2),
		RankedFrom: 192, RankedTiesFrom: 128,
		Cost: kernel.Cost{PairFocus: 100, PairCohesion: 300, TripletFocus: 600, TripletCohesion: 1200, Count: 14, Sums: 58, Sweep: 13, Scan: 300, Beside: 1200},
	}
	// Move8 and Move32.Turn read the caller's matrix in place. If that is a mapped file that
	// shrinks, the fault becomes an error in Go, and would end the process in C.
	s.Move16, s.Move32 = movers[uint16](), movers[uint32]()
	s.Move32.Turn = kernel.TurnGo[uint32]
	s.Range, s.AtMost, s.Invert = rangeOf, atMost, invert
	s.FocusOutside, s.Count = outside(C.FOCUS_PANEL), count
	s.CohesionOutside = outside(C.COHESION_PANEL)
	if binary.NativeEndian.Uint16([]byte{1, 0}) == 1 { // these two take a set's bytes for its nibbles
		s.SumTable, s.Sums = sumTable, sums
	}
	s.PlaceFoci, s.PlaceSupport = placeFoci, placeSupport
	setPairwise(&s.F32, pairFocus32, pairCohesion32, drain32)
	setPairwise(&s.F64, pairFocus64, pairCohesion64, drain64)
	return s
}

// An array can be assigned only to one of the same length.
var (
	_ [kernel.Edge]struct{}                    = [C.EDGE]struct{}{}
	_ [kernel.SetStride]struct{}               = [C.SET_STRIDE]struct{}{}
	_ [kernel.MaxDigits]struct{}               = [C.MAX_DIGITS]struct{}{}
	_ [kernel.MinDigitBits]struct{}            = [C.MIN_DIGIT_BITS]struct{}{}
	_ [kernel.LongSlot]struct{}                = [C.LONG_SLOT]struct{}{}
	_ [kernel.ShortSlot]struct{}               = [C.SHORT_SLOT]struct{}{}
	_ [unsafe.Sizeof(kernel.Digits{})]struct{} = [C.sizeof_rank_digits]struct{}{}
	_ [unsafe.Sizeof(kernel.Visit{})]struct{}  = [C.sizeof_tile_visit]struct{}{}
	_ [unsafe.Sizeof(kernel.Lookup{})]struct{} = [C.sizeof_sum_lookup]struct{}{}
	_ [unsafe.Sizeof(kernel.Fields{})]struct{} = [C.sizeof_place_fields]struct{}{}
	_ [kernel.PairEdge]struct{}                = [C.PAIR_EDGE]struct{}{}
	_ [kernel.PairStrip]struct{}               = [C.PAIR_STRIP]struct{}{}
	_ [kernel.PlaceLanes]struct{}              = [C.PLACE_LANES]struct{}{}
)

// first returns a slice's start as a pointer to a C type, or nil for a nil slice. With a typed
// pointer cgo sees that the memory holds no Go pointers, and does not search it on every call.
func first[To, From any](s []From) *To { return (*To)(unsafe.Pointer(unsafe.SliceData(s))) }
