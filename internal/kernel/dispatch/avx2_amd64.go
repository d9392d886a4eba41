//go:build !purego && !noavx2

package dispatch

import (
	"github.com/fastpald/fastpald/asm"
	"github.com/fastpald/fastpald/internal/kernel"
)

func init() { avx2.kernels = avx2Kernels }

func avx2Kernels() kernel.Set {
	balls := [...]func(*kernel.Balls){asm.Balls1AVX2, asm.Balls2AVX2, asm.Balls3AVX2}
	sums := [...]func(*kernel.BallSums){asm.BallSums1AVX2, asm.BallSums2AVX2, asm.BallSums3AVX2}
	return kernel.Set{
		Name: avx2.name,
		F32: kernel.Paper[float32]{
			PairFocus:              asm.PairFocus32AVX2,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric32AVX2,
			PairCohesion:           asm.PairCohesion32AVX2,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric32AVX2,
			TripletFocus:           asm.TripletFocus32AVX2,
			TripletCohesion:        strictOrTied(asm.TripletStrict32AVX2, asm.TripletTied32AVX2),
			Drain:                  asm.Drain32AVX2,
		},
		F64: kernel.Paper[float64]{
			PairFocus:              asm.PairFocus64AVX2,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric64AVX2,
			PairCohesion:           asm.PairCohesion64AVX2,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric64AVX2,
			TripletFocus:           asm.TripletFocus64AVX2,
			TripletCohesion:        strictOrTied(asm.TripletStrict64AVX2, asm.TripletTied64AVX2),
			Drain:                  asm.Drain64AVX2,
		},
		Move8: kernel.Movers[uint8]{
			Widen: func(a kernel.Widen[uint8]) { asm.Widen8AVX2(&a) },
			Turn:  func(a kernel.Turn[uint8]) { asm.Turn8AVX2(&a) },
		},
		Move16: kernel.Movers[uint16]{
			Widen: func(a kernel.Widen[uint16]) { asm.Widen16AVX2(&a) },
			Turn:  func(a kernel.Turn[uint16]) { asm.Turn16AVX2(&a) },
		},
		Move32: kernel.Movers[uint32]{
			Widen: func(a kernel.Widen[uint32]) { asm.Widen32AVX2(&a) },
			Turn:  func(a kernel.Turn[uint32]) { asm.Turn32AVX2(&a) },
		},
		Range: func(a kernel.Range) kernel.Bounds {
			r := kernel.RangeResult{Range: a}
			asm.RangeAVX2(&r)
			return r.Bounds
		},
		Slice:      func(a kernel.Slice) { asm.SliceAVX2(&a) },
		Invert:     func(a kernel.Invert) { asm.InvertAVX2(&a) },
		Total:      func(a kernel.Total) { asm.TotalAVX2(&a) },
		Quantize:   func(a kernel.Quantize) { asm.QuantizeAVX2(&a) },
		Scale:      func(a kernel.Scale) { asm.ScaleAVX2(&a) },
		BallRadii:  asm.BallRadiiAVX2,
		BallTable:  asm.BallTableAVX2,
		Balls:      func(a *kernel.Balls) { balls[a.X.Digits.Count-1](a) },
		BallSums:   func(a *kernel.BallSums) { sums[a.X.Digits.Count-1](a) },
		AtMost:     func(a kernel.AtMost) { asm.AtMostAVX2(&a) },
		Exceeds:    asm.ExceedsAVX2,
		TileSum:    asm.TileSumAVX2,
		TileStrict: asm.TileStrictAVX2,
		TileTied:   asm.TileTiedAVX2,
		Prefixes:   asm.PrefixesAVX2,
		Sort:       func(a kernel.Sort) { asm.SortAVX2(&a) },
		Spin:       asm.SpinAVX2,
	}
}
