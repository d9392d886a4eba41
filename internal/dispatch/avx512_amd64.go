//go:build !purego && !noavx512

package dispatch

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/fastpald/fastpald/asm"
	"github.com/fastpald/fastpald/internal/kernel"
)

func init() { avx512.kernels = avx512Kernels }

func avx512Kernels() kernel.Set {
	balls := [...]func(*kernel.Balls){asm.Balls1AVX512, asm.Balls2AVX512, asm.Balls3AVX512}
	if cpuid.CPU.Supports(cpuid.AVX512VPOPCNTDQ) {
		balls = [...]func(*kernel.Balls){asm.Balls1PopcntAVX512, asm.Balls2PopcntAVX512, asm.Balls3PopcntAVX512}
	}
	return kernel.Set{
		Name: avx512.name,
		F32: kernel.Paper[float32]{
			PairFocus:              asm.PairFocus32AVX512,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric32AVX512,
			PairCohesion:           asm.PairCohesion32AVX512,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric32AVX512,
			TripletFocus:           asm.TripletFocus32AVX512,
			TripletCohesion:        asm.TripletCohesion32AVX512,
			Drain:                  asm.Drain32AVX512,
		},
		F64: kernel.Paper[float64]{
			PairFocus:              asm.PairFocus64AVX512,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric64AVX512,
			PairCohesion:           asm.PairCohesion64AVX512,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric64AVX512,
			TripletFocus:           asm.TripletFocus64AVX512,
			TripletCohesion:        asm.TripletCohesion64AVX512,
			Drain:                  asm.Drain64AVX512,
		},
		BallTable:  asm.BallTableAVX512,
		Balls:      func(a *kernel.Balls) { balls[a.X.Digits-1](a) },
		Exceeds:    asm.ExceedsAVX512,
		TileSum:    asm.TileSumAVX512,
		TileStrict: asm.TileStrictAVX512,
		TileTied:   asm.TileTiedAVX512,
		Spin:       asm.SpinAVX512,
	}
}
