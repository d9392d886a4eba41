package pald

import "github.com/fastpald/fastpald/internal/cohesion/reference"

// Reference returns the cohesion matrix straight from the definition, in float64.
// It is for tests: it takes O(n^3) calls of At, and expects valid distances.
func Reference(d Matrix) [][]float64 {
	n, _ := d.Dims()
	c := make([][]float64, n)
	for x := range c {
		c[x] = make([]float64, n)
		reference.Row(d.At, x, c[x], nil)
	}
	return c
}
