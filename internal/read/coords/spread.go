package coords

import (
	"math"
	"slices"
)

// Spread returns the root of the sum of squares of points about their mean. Their differences are finite.
func Spread(flat []float64, dim int) float64 {
	first, widest := flat[:dim], 0.0
	for row := range slices.Chunk(flat, dim) {
		for k, v := range row {
			if size := math.Abs(v - first[k]); size > widest {
				widest = size
			}
		}
	}
	// Measured from one of the points, the two sums below lose at most the digits of their number.
	scale, sums, squares := 1/max(widest, 0x1p-1000), make([]float64, dim), 0.0
	for row := range slices.Chunk(flat, dim) {
		for k, v := range row {
			d := float64((v - first[k]) * scale)
			sums[k], squares = sums[k]+d, squares+float64(d*d)
		}
	}
	for _, sum := range sums {
		squares -= sum * sum / float64(len(flat)/dim)
	}
	return math.Sqrt(max(squares, 0)) / scale
}
