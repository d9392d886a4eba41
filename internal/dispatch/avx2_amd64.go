//go:build !purego && !noavx2

package dispatch

import (
	"github.com/fastpald/fastpald/asm"
	"github.com/fastpald/fastpald/internal/kernel"
)

func init() { avx2.kernels = avx2Kernels }

func avx2Kernels() kernel.Set {
	balls := [...]func(*kernel.Balls){asm.Balls1AVX2, asm.Balls2AVX2, asm.Balls3AVX2}

	return kernel.Set{
		Name: avx2.name,
		F32: kernel.Paper[float32]{
			PairFocus:              asm.PairFocus32AVX2,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric32AVX2,
			PairCohesion:           asm.PairCohesion32AVX2,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric32AVX2,
			TripletFocus:           asm.TripletFocus32AVX2,
			TripletCohesion:        asm.TripletCohesion32AVX2,
			Drain:                  asm.Drain32AVX2,
		},
		F64: kernel.Paper[float64]{
			PairFocus:              asm.PairFocus64AVX2,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric64AVX2,
			PairCohesion:           asm.PairCohesion64AVX2,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric64AVX2,
			TripletFocus:           asm.TripletFocus64AVX2,
			TripletCohesion:        asm.TripletCohesion64AVX2,
			Drain:                  asm.Drain64AVX2,
		},
		BallTable:  asm.BallTableAVX2,
		Balls:      func(a *kernel.Balls) { balls[a.X.Digits-1](a) },
		Exceeds:    asm.ExceedsAVX2,
		TileSum:    asm.TileSumAVX2,
		TileStrict: asm.TileStrictAVX2,
		TileTied:   asm.TileTiedAVX2,
		Spin:       asm.SpinAVX2,
	}
}
