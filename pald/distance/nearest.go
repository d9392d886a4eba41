package distance

import (
	"cmp"
	"slices"

	"github.com/fastpald/fastpald/pald"
)

// Nearest returns the k points nearest to x, or all others if there are fewer, the nearest
// first and equal ones in their order. Point z is d.At(z, x) away.
func Nearest(d pald.Matrix, x, k int) []int {
	n, _ := d.Dims()
	away, others := make([]float64, n), make([]int, 0, n)
	for z := range n {
		away[z] = d.At(z, x)
		if z != x {
			others = append(others, z)
		}
	}
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(away[a], away[b]) })
	return slices.Clone(others[:min(max(k, 0), len(others))])
}
