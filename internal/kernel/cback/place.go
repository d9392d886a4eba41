//go:build cgo && !purego && (!amd64 || cback)

package cback

// #cgo noescape fastpald_place_foci
// #cgo nocallback fastpald_place_foci
// #cgo noescape fastpald_place_support
// #cgo nocallback fastpald_place_support
// #include "kernels.h"
import "C"

import "github.com/fastpald/fastpald/internal/kernel"

func placeFoci(a *kernel.PlaceFoci) {
	C.fastpald_place_foci(first[C.double](a.P), C.size_t(len(a.P)), first[C.double](a.Q), C.size_t(len(a.Q)), first[C.double](a.D), first[C.double](a.Loss),
		first[C.uint64_t](a.RowCounts), first[C.uint64_t](a.ColCounts), first[C.double](a.Lost))
}

func placeSupport(a *kernel.PlaceSupport) {
	C.fastpald_place_support(first[C.double](a.FromX), first[C.double](a.FromZ), first[C.double](a.Weights), C.size_t(len(a.FromX)), C.double(a.Radius),
		first[C.double](a.Beyond), first[C.double](a.AtLeast))
}
