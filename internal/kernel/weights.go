package kernel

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
		if weights[i] = 0; u != 0 {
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

// Quantize takes the integer parts of scaled weights.
type Quantize struct {
	Weights       []float64 `kernel:"out"`
	Ints          []int32   `kernel:"out"`
	Scale, Offset float64
}

// QuantizeGo is v = Weights*Scale + Offset; Ints = floor(v); Weights = v - Ints.
func QuantizeGo(a Quantize) {
	ints := a.Ints[:len(a.Weights)]
	for i, w := range a.Weights {
		v := float64(w*a.Scale) + a.Offset
		ints[i] = int32(v)
		a.Weights[i] = v - float64(ints[i])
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
