//go:build cgo && !purego && (!amd64 || cback)

package cback

// #cgo noescape fastpald_ball_table
// #cgo nocallback fastpald_ball_table
// #cgo noescape fastpald_balls
// #cgo nocallback fastpald_balls
// #include "kernels.h"
import "C"

import "github.com/fastpald/fastpald/internal/kernel"

func digitsOf(d kernel.Digits) C.ball_digits {
	digits := C.ball_digits{count: C.size_t(d.Count)}
	for i, bits := range d.Bits {
		digits.bits[i] = C.size_t(bits)
	}
	return digits
}

func ballTable(a *kernel.BallTable) {
	C.fastpald_ball_table(first[C.ball_line](a.Planes), first[C.ball_line](a.Table), digitsOf(a.Digits))
}

func balls(a *kernel.Balls) {
	C.fastpald_balls(first[C.ball_line](a.X.Planes), first[C.ball_line](a.X.Table), digitsOf(a.X.Digits),
		first[C.ball_line](a.Z), first[C.ball_place](a.Places), first[C.uint32_t](a.Outside),
		first[C.uint8_t](a.Visits), C.size_t(len(a.Visits)), C.size_t(a.NX), C.size_t(a.Groups))
}
