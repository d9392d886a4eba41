//go:build cgo && !purego && (!amd64 || cback)

package cback

// #cgo noescape fastpald_outside
// #cgo nocallback fastpald_outside
// #cgo noescape fastpald_count
// #cgo nocallback fastpald_count
// #cgo noescape fastpald_sum_table
// #cgo nocallback fastpald_sum_table
// #cgo noescape fastpald_sums
// #cgo nocallback fastpald_sums
// #include "kernels.h"
import "C"

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
)

// balls is the arguments that the kernels share, in C's types.
type balls struct {
	planes, table *C.uint64_t
	digits        C.rank_digits
	places        *C.uint32_t
	visits        *C.tile_visit
	count         C.size_t
}

func ballsOf(a *kernel.Balls) balls {
	return balls{
		first[C.uint64_t](a.Planes), first[C.uint64_t](a.Table[:]), *(*C.rank_digits)(unsafe.Pointer(&a.Digits)),
		first[C.uint32_t](a.Places), first[C.tile_visit](a.Visits), C.size_t(len(a.Visits)),
	}
}

func outside(panel C.size_t) func(*kernel.Outside) {
	return func(a *kernel.Outside) {
		b := ballsOf(&a.Balls)
		C.fastpald_outside(b.planes, b.table, b.digits, b.places, b.visits, b.count, C.size_t(a.Centres), first[C.uint64_t](a.Sets), panel)
	}
}

func count(a *kernel.Count) {
	b := ballsOf(&a.Balls)
	a.Ahead = uintptr(C.fastpald_count(b.planes, b.table, b.digits, b.places, b.visits, b.count, C.uintptr_t(a.Ahead),
		C.size_t(a.Centres), first[C.uint64_t](a.Sets), first[C.uint32_t](a.Counts)))
}

func sumTable(a kernel.SumTable) {
	C.fastpald_sum_table(first[C.int32_t](a.Weights), first[C.uint8_t](a.Table))
}

func sums(a *kernel.Sums) {
	b := ballsOf(&a.Balls)
	a.Ahead = uintptr(C.fastpald_sums(b.planes, b.table, b.digits, b.places, b.visits, b.count, C.uintptr_t(a.Ahead),
		first[C.sum_lookup](a.Lookups), C.size_t(len(a.Lookups)),
		first[C.uint64_t](a.Sets), first[C.uint8_t](a.Tables), first[C.double](a.Sums), C.size_t(a.Stride)))
}
