//go:build cgo && !purego && (!amd64 || cback)

// Package cback is the hot kernels in C, written with 128-bit vector types. It is what gives
// vector speed to the CPUs that have no assembly here, such as NEON on arm64.
//
// A call into C costs some tens of nanoseconds, so kernels with less work than that stay in Go.
// C is given only numbers and pointers to numbers, keeps none of them, and never calls back.
package cback

// #cgo CFLAGS: -O2
// #include "kernels.h"
import "C"

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
)

// Kernels returns the Go kernels with the hot ones replaced.
func Kernels() kernel.Set {
	s := kernel.Go()
	s.Name = "c"
	s.TileStrict, s.TileTied, s.TileSum, s.Exceeds = tileStrict, tileTied, tileSum, exceeds
	s.BallTable, s.Balls = ballTable, balls
	setPairwise(&s.F32, pairFocus32, pairCohesion32, drain32)
	setPairwise(&s.F64, pairFocus64, pairCohesion64, drain64)
	return s
}

// An array can be assigned only to one of the same length.
var (
	_ [kernel.TileEdge]struct{}    = [C.TILE_EDGE]struct{}{}
	_ [kernel.TileSpan]struct{}    = [C.TILE_SPAN]struct{}{}
	_ [kernel.BallPanel]struct{}   = [C.BALL_PANEL]struct{}{}
	_ [kernel.BallGroup]struct{}   = [C.BALL_GROUP]struct{}{}
	_ [kernel.BallDigits]struct{}  = [C.BALL_DIGITS]struct{}{}
	_ [kernel.BallMinBits]struct{} = [C.BALL_MIN_BITS]struct{}{}
	_ [kernel.PairEdge]struct{}    = [C.PAIR_EDGE]struct{}{}
	_ [kernel.PairStrip]struct{}   = [C.PAIR_STRIP]struct{}{}
)

// first returns a slice's start as a pointer to a C type, or nil for a nil slice. With a typed
// pointer cgo sees that the memory holds no Go pointers, and does not search it on every call.
func first[To, From any](s []From) *To { return (*To)(unsafe.Pointer(unsafe.SliceData(s))) }
