//go:build !purego && (!noavx2 || !noavx512)

package dispatch

import "github.com/fastpald/fastpald/internal/kernel"

func strictOrHalves[T kernel.Float](strict, halves func(*kernel.TripletCohesion[T])) func(*kernel.TripletCohesion[T]) {
	return func(a *kernel.TripletCohesion[T]) {
		if a.Strict {
			strict(a)
		} else {
			halves(a)
		}
	}
}

// byDigits returns a kernel that calls the one for its argument's number of digits.
func byDigits[A interface{ DigitCount() int }](variants ...func(A)) func(A) {
	return func(a A) { variants[a.DigitCount()-1](a) }
}
