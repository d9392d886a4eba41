//go:build cgo && !purego && (!amd64 || cback)

package cback

// #cgo noescape fastpald_widen
// #cgo nocallback fastpald_widen
// #cgo noescape fastpald_turn
// #cgo nocallback fastpald_turn
// #cgo noescape fastpald_radii
// #cgo nocallback fastpald_radii
// #cgo noescape fastpald_range
// #cgo nocallback fastpald_range
// #cgo noescape fastpald_at_most
// #cgo nocallback fastpald_at_most
// #cgo noescape fastpald_invert
// #cgo nocallback fastpald_invert
// #include "kernels.h"
import "C"

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
)

func movers[T kernel.Code]() kernel.Movers[T] {
	size := C.size_t(unsafe.Sizeof(T(0)))
	return kernel.Movers[T]{
		Widen: func(a kernel.Widen[T]) {
			C.fastpald_widen(first[C.uint8_t](a.From), size, first[C.uint32_t](a.To), C.size_t(len(a.From)), C.uint32_t(a.Top))
		},
		Turn: func(a kernel.Turn[T]) {
			var r [kernel.MoveGroup]*C.uint8_t
			for i, row := range &a.Rows {
				r[i] = first[C.uint8_t](row)
			}
			C.fastpald_turn(r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7], size, C.size_t(len(a.Rows[0])), first[C.uint32_t](a.To), C.size_t(a.Stride), C.uint32_t(a.Top))
		},
		Radii: func(a *kernel.Radii[T]) {
			a.Bounds = boundsOf(C.fastpald_radii(first[C.uint8_t](a.Ranks), size, C.size_t(a.Stride), C.ptrdiff_t(a.Ahead), C.uint32_t(a.Top),
				*(*C.place_fields)(unsafe.Pointer(&a.Fields)), first[C.uint32_t](a.Places[:])))
		},
	}
}

func boundsOf(b C.rank_bounds) kernel.Bounds {
	return kernel.Bounds{Least: uint32(b.least), Greatest: uint32(b.greatest)}
}

func rangeOf(a kernel.Range) kernel.Bounds {
	return boundsOf(C.fastpald_range(first[C.uint32_t](a.Values), C.size_t(a.Rows), C.size_t(a.Cols), C.size_t(a.Stride)))
}

func atMost(a kernel.AtMost) {
	C.fastpald_at_most(first[C.uint32_t](a.Ranks), first[C.uint32_t](a.Marks), C.size_t(len(a.Marks)), C.uint32_t(a.Limit))
}

func invert(a kernel.Invert) {
	C.fastpald_invert(first[C.uint32_t](a.Sizes), first[C.double](a.Weights), C.size_t(len(a.Sizes)))
}
