// Package fixed turns weights into integers, whose sums are exact and the same in any order.
package fixed

const (
	// full is what a span's weights add up to. It leaves room for their rounding, and for
	// counting each twice, in halves, within an int32.
	full = 1<<30 - 1<<12
	// fine is the units of the second limb in one of the first, times the span.
	fine = 1<<30 - 1<<12
)

// Limbs returns the number of integers that a weight takes.
func Limbs(double bool) int {
	if double {
		return 2
	}
	return 1
}

// Error returns the most by which a sum of weights can be off, as a share of all the row's weights.
func Error(span int, double bool) float64 {
	if double {
		return float64(span*span) / 2 / full / fine
	}
	return float64(span) / 2 / full
}

// Span quantizes the weights of at most 4,096 focus sizes. Limb l gets its integers in limbs[l],
// and in halves[l] what half of one is worth. A weight that is not 0 does not become 0.
func Span(sizes []uint32, reciprocals []float64, limbs [][]int32, halves []float64) {
	var even, odd float64
	for i := 0; i+1 < len(sizes); i += 2 {
		even, odd = even+reciprocals[sizes[i]], odd+reciprocals[sizes[i+1]]
	}
	if len(sizes)%2 == 1 {
		even += reciprocals[sizes[len(sizes)-1]]
	}
	scale := full / max(even+odd, reciprocals[len(reciprocals)-1])
	halves[0] = 0.5 / scale
	first := limbs[0][:len(sizes)]
	if len(limbs) == 1 {
		for i, u := range sizes {
			first[i] = int32(reciprocals[u]*scale + 0.5)
		}
		return
	}
	second, rest := limbs[1][:len(sizes)], float64(fine/len(sizes))
	halves[1] = halves[0] / rest
	for i, u := range sizes {
		w := reciprocals[u] * scale
		first[i] = int32(w)
		second[i] = int32((w-float64(first[i]))*rest + 0.5)
	}
}
