package focus

import "github.com/fastpald/fastpald/internal/kernel"

// Weigher is one worker's means to turn focus sizes into weights, and to add those up.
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
