//go:build cgo && !purego && (!amd64 || cback)

package cback

// #cgo noescape fastpald_pair_focus32
// #cgo nocallback fastpald_pair_focus32
// #cgo noescape fastpald_pair_focus64
// #cgo nocallback fastpald_pair_focus64
// #cgo noescape fastpald_pair_cohesion32
// #cgo nocallback fastpald_pair_cohesion32
// #cgo noescape fastpald_pair_cohesion64
// #cgo nocallback fastpald_pair_cohesion64
// #cgo noescape fastpald_drain32
// #cgo nocallback fastpald_drain32
// #cgo noescape fastpald_drain64
// #cgo nocallback fastpald_drain64
// #include "kernels.h"
import "C"

import "github.com/fastpald/fastpald/internal/kernel"

// setPairwise installs the kernels of one type of lane. A nil toY means symmetric distances.
func setPairwise[T kernel.Float](p *kernel.Paper[T],
	focus func(a *kernel.PairFocus[T], toY []T), cohesion func(a *kernel.PairCohesion[T], toY []T), drain func(*kernel.Drain[T]),
) {
	p.PairFocus = func(a *kernel.PairFocus[T]) { focus(a, nil) }
	p.PairFocusAsymmetric = func(a *kernel.PairFocus[T]) { focus(a, a.ToY) }
	p.PairCohesion = func(a *kernel.PairCohesion[T]) { cohesion(a, nil) }
	p.PairCohesionAsymmetric = func(a *kernel.PairCohesion[T]) { cohesion(a, a.ToY) }
	p.Drain = drain
}

func pairFocus32(a *kernel.PairFocus[float32], toY []float32) {
	C.fastpald_pair_focus32(first[C.float](a.X), first[C.float](a.Y), first[C.float](a.ToX), first[C.float](toY),
		first[C.float](a.Outside), C.size_t(a.NX), C.size_t(a.NZ))
}

func pairCohesion32(a *kernel.PairCohesion[float32], toY []float32) {
	C.fastpald_pair_cohesion32(first[C.float](a.X), first[C.float](a.Y), first[C.float](a.ToX), first[C.float](toY),
		first[C.float](a.W), first[C.float](a.CX), first[C.float](a.CY), C.size_t(a.NX), C.size_t(a.NY))
}

func drain32(a *kernel.Drain[float32]) {
	C.fastpald_drain32(first[C.float](a.From), first[C.double](a.To), C.size_t(len(a.From)))
}

func pairFocus64(a *kernel.PairFocus[float64], toY []float64) {
	C.fastpald_pair_focus64(first[C.double](a.X), first[C.double](a.Y), first[C.double](a.ToX), first[C.double](toY),
		first[C.double](a.Outside), C.size_t(a.NX), C.size_t(a.NZ))
}

func pairCohesion64(a *kernel.PairCohesion[float64], toY []float64) {
	C.fastpald_pair_cohesion64(first[C.double](a.X), first[C.double](a.Y), first[C.double](a.ToX), first[C.double](toY),
		first[C.double](a.W), first[C.double](a.CX), first[C.double](a.CY), C.size_t(a.NX), C.size_t(a.NY))
}

func drain64(a *kernel.Drain[float64]) {
	C.fastpald_drain64(first[C.double](a.From), first[C.double](a.To), C.size_t(len(a.From)))
}
