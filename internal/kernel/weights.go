package kernel

import "math"

// WeightGroup divides the length of every slice in this file, none of which is empty.
const WeightGroup = 16

// Invert turns focus sizes into weights.
type Invert struct {
	Sizes   []uint32
	Weights []float64 `kernel:"out"`
}

// InvertGo is Weights = 1/Sizes, and 0 where that is 0.
func InvertGo(a Invert) {
	weights := a.Weights[:len(a.Sizes)]
	for i, u := range a.Sizes {
		weights[i] = 0
		if u != 0 {
			weights[i] = 1 / float64(u)
		}
	}
}

// Total is some numbers, and room for their partial sums.
type Total struct {
	Values []float64
	Sums   *[WeightGroup]float64 `kernel:"out"`
}

// TotalGo sets Sums[k] to the sum, in order, of every 16th value from the k-th on.
func TotalGo(a Total) {
	for k := 0; k < WeightGroup; k += 4 {
		var p, q, r, s float64
		for i := k; i < len(a.Values); i += WeightGroup {
			four := (*[4]float64)(a.Values[i:])
			p, q, r, s = p+four[0], q+four[1], r+four[2], s+four[3]
		}
		*(*[4]float64)(a.Sums[k:]) = [4]float64{p, q, r, s}
	}
}

// Heaviest finds the greatest sum of a nibble's weights.
type Heaviest struct {
	Weights []float64
	Sum     float64
}

// HeaviestGo is Sum = the greatest of (w[4i] + w[4i+1]) + (w[4i+2] + w[4i+3]).
func HeaviestGo(a *Heaviest) {
	most := 0.0
	for w := a.Weights; len(w) >= 4; w = w[4:] {
		if sum := (w[0] + w[1]) + (w[2] + w[3]); sum > most {
			most = sum
		}
	}
	a.Sum = most
}

// Quantize takes the integer parts of scaled weights.
type Quantize struct {
	Weights       []float64
	Ints          []int32   `kernel:"out"`
	Rest          []float64 `kernel:"out"` // may be Weights
	Scale, Offset float64
}

// QuantizeGo is v = Weights*Scale; Ints = floor(v + Offset); Rest = v - Ints.
func QuantizeGo(a Quantize) {
	ints, rest := a.Ints[:len(a.Weights)], a.Rest[:len(a.Weights)]
	for i, w := range a.Weights {
		v := float64(w * a.Scale)
		ints[i] = int32(v + a.Offset)
		rest[i] = v - float64(ints[i])
	}
}

// Deviation adds up the positive numbers, and the negative ones.
type Deviation struct {
	Values       []float64
	Above, Below [4]float64 // partial sums; Below is negated
}

// DeviationGo sets Above[k] and Below[k] from every fourth value, in order, from the k-th on.
func DeviationGo(a *Deviation) {
	a.Above, a.Below = [4]float64{}, [4]float64{}
	for i, v := range a.Values {
		positive := (v + math.Abs(v)) / 2
		a.Above[i&3] += positive
		a.Below[i&3] += positive - v
	}
}

// Scale turns sums into cohesion, and looks for entries near the threshold.
type Scale struct {
	Values     []float64 `kernel:"out"`
	By, Centre float64
	Nearest    *[WeightGroup]float64 `kernel:"out"`
}

// ScaleGo is Values *= By, and lowers Nearest[k] to the least |value - Centre| of every 16th value from the k-th on.
func ScaleGo(a Scale) {
	for i, v := range a.Values {
		v *= a.By
		a.Values[i] = v
		if nearest := &a.Nearest[i%WeightGroup]; v-a.Centre < *nearest && a.Centre-v < *nearest {
			*nearest = max(v-a.Centre, a.Centre-v)
		}
	}
}
