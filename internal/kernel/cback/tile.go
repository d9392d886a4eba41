//go:build cgo && !purego && (!amd64 || cback)

package cback

// #cgo noescape fastpald_tile_strict
// #cgo nocallback fastpald_tile_strict
// #cgo noescape fastpald_tile_tied
// #cgo nocallback fastpald_tile_tied
// #cgo noescape fastpald_tile_sum
// #cgo nocallback fastpald_tile_sum
// #cgo noescape fastpald_exceeds
// #cgo nocallback fastpald_exceeds
// #include "kernels.h"
import "C"

import "github.com/fastpald/fastpald/internal/kernel"

func tileStrict(a *kernel.Tile) {
	C.fastpald_tile_strict(first[C.tile_column](a.X), first[C.tile_column](a.Z), first[C.uint8_t](a.Steps), C.size_t(len(a.Steps)),
		first[C.int32_t](a.XZ), first[C.int32_t](a.ZX),
		first[C.double](a.UnitX), first[C.double](a.UnitZ), first[C.double](a.CXZ), first[C.double](a.CZX))
}

func tileTied(a *kernel.Tile) {
	C.fastpald_tile_tied(first[C.tile_column](a.X), first[C.tile_column](a.Z), first[C.uint8_t](a.Steps), C.size_t(len(a.Steps)),
		first[C.int32_t](a.XZ), first[C.int32_t](a.ZX),
		first[C.double](a.UnitX), first[C.double](a.UnitZ), first[C.double](a.CXZ), first[C.double](a.CZX))
}

func tileSum(a *kernel.TileSum) {
	C.fastpald_tile_sum(first[C.tile_column](a.Columns), first[C.uint8_t](a.Steps), C.size_t(len(a.Steps)),
		first[C.double](a.Unit), C.double(a.Halves), first[C.double](a.Sum))
}

func exceeds(a *kernel.Exceeds) {
	C.fastpald_exceeds(first[C.int32_t](a.X), first[C.int32_t](a.Z), first[C.int32_t](a.Limits[:]), first[C.uint64_t](a.Above[:]))
}
