//go:build !purego && (!noavx2 || !noavx512)

package dispatch

import "github.com/fastpald/fastpald/internal/kernel"

func strictOrTied[T kernel.Float](strict, tied func(*kernel.TripletCohesion[T])) func(*kernel.TripletCohesion[T]) {
	return func(a *kernel.TripletCohesion[T]) {
		if a.Strict {
			strict(a)
		} else {
			tied(a)
		}
	}
}
