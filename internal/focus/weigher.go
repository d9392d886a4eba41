package focus

import (
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
)

// Weigher is one worker's means to turn focus sizes into weights, and those into integers,
// whose sums are exact and the same in any order.
type Weigher struct {
	Kernels *kernel.Set
	sums    [kernel.WeightGroup]float64
}

// Padded rounds a length up to one that the kernels take. Stride(n) is at least Padded(n).
func Padded(n int) int { return (n + kernel.WeightGroup - 1) &^ (kernel.WeightGroup - 1) }

// Invert sets weights to 1/sizes. Both have a padded length.
func (w *Weigher) Invert(weights []float64, sizes []uint32) {
	w.Kernels.Invert(kernel.Invert{Sizes: sizes[:len(weights)], Weights: weights})
}

// Sum adds a padded number of values in pairs, so that its error grows with the logarithm of
// their number. Every instruction set gives the same bits.
func (w *Weigher) Sum(values []float64) float64 {
	if len(values) > 32*kernel.WeightGroup {
		half := Padded(len(values) / 2)
		return w.Sum(values[:half]) + w.Sum(values[half:])
	}
	w.Kernels.Total(kernel.Total{Values: values, Sums: &w.sums})
	s := &w.sums
	return ((s[0] + s[1]) + (s[2] + s[3]) + ((s[4] + s[5]) + (s[6] + s[7]))) + ((s[8] + s[9]) + (s[10] + s[11]) + ((s[12] + s[13]) + (s[14] + s[15])))
}

// full is what the integers of a span of at most 4,096 weights add up to. It leaves room for
// their rounding, and for counting each twice, in halves, within an int32.
const full = 1<<30 - 1<<12

// Limbs returns the number of integers that a weight takes.
func Limbs(double bool) int {
	if double {
		return 2
	}
	return 1
}

// Error returns the most by which a sum of such integers can be off, as a share of all the row's weights.
func Error(span int, double bool) float64 {
	return math.Pow(float64(span)/full, float64(Limbs(double))) / 2
}

// Quantize uses up a span of weights, of a padded length. Limb l gets its integers in limbs[l],
// and in halves[l] what half of one is worth. A weight that is not 0 does not become 0.
func (w *Weigher) Quantize(weights []float64, limbs [][]int32, halves []float64) {
	scale, half := full/max(w.Sum(weights), 0x1p-32), 0.5
	for l, ints := range limbs {
		// Each limb but the last rounds down, and leaves the rest to the next.
		a := kernel.Quantize{Weights: weights, Ints: ints[:len(weights)], Scale: scale}
		if l == len(limbs)-1 {
			a.Offset = 0.5
		}
		w.Kernels.Quantize(a)
		half /= scale
		halves[l], scale = half, float64(full/len(weights))
	}
}
