package distance

import "math"

// The functions of package math give other bits where the compiler fuses a multiplication with an addition. These series do not.

var (
	// sineTerms reach the last bit up to pi/2, and arcsineTerms up to 1/2.
	sineTerms    = taylor(12, func(n float64) float64 { return -1 / ((n + 1) * (n + 2)) })
	arcsineTerms = taylor(24, func(n float64) float64 { return n * n / ((n + 1) * (n + 2)) })
)

// taylor returns the coefficients of x, x^3, x^5 and so on, given the ratio of that of x^(n+2) to that of x^n. count is even.
func taylor(count int, ratio func(n float64) float64) []float64 {
	terms := make([]float64, count)
	terms[0] = 1
	for k := 1; k < count; k++ {
		terms[k] = terms[k-1] * ratio(float64(2*k-1))
	}
	return terms
}

// oddSeries sums alternate terms apart, which halves the wait for each multiplication.
func oddSeries(terms []float64, x float64) float64 {
	square := x * x
	fourth, even, odd := square*square, 0.0, 0.0
	for k := len(terms) - 1; k > 0; k -= 2 {
		even, odd = float64(even*fourth)+terms[k-1], float64(odd*fourth)+terms[k]
	}
	return float64(x * (even + float64(odd*square)))
}

// arcsine takes x from 0 to 1.
func arcsine(x float64) float64 {
	if x <= 0.5 {
		return oddSeries(arcsineTerms, x)
	}
	return math.Pi/2 - float64(2*oddSeries(arcsineTerms, math.Sqrt((1-x)/2)))
}
