package rounding

import "math"

// NearOne returns a power of two that brings size near enough to 1 for its square to be safe.
// Multiplying by it is exact.
func NearOne(size float64) float64 {
	_, exponent := math.Frexp(size)
	return math.Ldexp(1, min(max(-exponent, -1000), 1000))
}
