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
			TripletCohesion:        strictOrTied(asm.TripletStrict32AVX512, asm.TripletTied32AVX512),
			Drain:                  asm.Drain32AVX512,
		},
		F64: kernel.Paper[float64]{
			PairFocus:              asm.PairFocus64AVX512,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric64AVX512,
			PairCohesion:           asm.PairCohesion64AVX512,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric64AVX512,
			TripletFocus:           asm.TripletFocus64AVX512,
			TripletCohesion:        strictOrTied(asm.TripletStrict64AVX512, asm.TripletTied64AVX512),
			Drain:                  asm.Drain64AVX512,
		},
		Move8: kernel.Movers[uint8]{
			Widen: func(a kernel.Widen[uint8]) { asm.Widen8AVX512(&a) },
			Turn:  func(a kernel.Turn[uint8]) { asm.Turn8AVX512(&a) },
		},
		Move16: kernel.Movers[uint16]{
			Widen: func(a kernel.Widen[uint16]) { asm.Widen16AVX512(&a) },
			Turn:  func(a kernel.Turn[uint16]) { asm.Turn16AVX512(&a) },
		},
		Move32: kernel.Movers[uint32]{
			Widen: func(a kernel.Widen[uint32]) { asm.Widen32AVX512(&a) },
			Turn:  func(a kernel.Turn[uint32]) { asm.Turn32AVX512(&a) },
		},
		Range: func(a kernel.Range) kernel.Bounds {
			r := kernel.RangeResult{Range: a}
			asm.RangeAVX512(&r)
			return r.Bounds
		},
		Slice:       func(a kernel.Slice) { asm.SliceAVX512(&a) },
		Invert:      func(a kernel.Invert) { asm.InvertAVX512(&a) },
		Total:       func(a kernel.Total) { asm.TotalAVX512(&a) },
		Quantize:    func(a kernel.Quantize) { asm.QuantizeAVX512(&a) },
		Scale:       func(a kernel.Scale) { asm.ScaleAVX512(&a) },
		BallRadii:   asm.BallRadiiAVX512,
		BallTable:   asm.BallTableAVX512,
		Balls:       func(a *kernel.Balls) { balls[a.X.Digits.Count-1](a) },
		AtMost:      func(a kernel.AtMost) { asm.AtMostAVX512(&a) },
		Exceeds:     asm.ExceedsAVX512,
		TileSum:     asm.TileSumAVX512,
		TileStrict:  asm.TileStrictAVX512,
		TileTied:    asm.TileTiedAVX512,
		LookupTable: func(a *kernel.LookupTable) { lookups[a.Bits].table(a) },
		Lookup:      lookupAVX512,
		LookupFlush: asm.LookupFlushAVX512,
		MarkedSum:   asm.MarkedSumAVX512,
		Prefixes:    asm.PrefixesAVX512,
		Sort:        func(a kernel.Sort) { asm.SortAVX512(&a) },
		Spin:        asm.SpinAVX512,
	}
}

// lookups has the kernels for each width of rank.
var lookups = [kernel.LookupMaxBits + 1]struct {
	table        func(*kernel.LookupTable)
	strict, tied func(*kernel.Lookup)
}{
	4:  {asm.LookupTable4AVX512, asm.LookupStrict4AVX512, asm.LookupTied4AVX512},
	5:  {asm.LookupTable5AVX512, asm.LookupStrict5AVX512, asm.LookupTied5AVX512},
	6:  {asm.LookupTable6AVX512, asm.LookupStrict6AVX512, asm.LookupTied6AVX512},
	7:  {asm.LookupTable7AVX512, asm.LookupStrict7AVX512, asm.LookupTied7AVX512},
	8:  {asm.LookupTable8AVX512, asm.LookupStrict8AVX512, asm.LookupTied8AVX512},
	9:  {asm.LookupTable9AVX512, asm.LookupStrict9AVX512, asm.LookupTied9AVX512},
	10: {asm.LookupTable10AVX512, asm.LookupStrict10AVX512, asm.LookupTied10AVX512},
	11: {asm.LookupTable11AVX512, asm.LookupStrict11AVX512, asm.LookupTied11AVX512},
	12: {asm.LookupTable12AVX512, asm.LookupStrict12AVX512, asm.LookupTied12AVX512},
	13: {asm.LookupTable13AVX512, asm.LookupStrict13AVX512, asm.LookupTied13AVX512},
	14: {asm.LookupTable14AVX512, asm.LookupStrict14AVX512, asm.LookupTied14AVX512},
	15: {asm.LookupTable15AVX512, asm.LookupStrict15AVX512, asm.LookupTied15AVX512},
	16: {asm.LookupTable16AVX512, asm.LookupStrict16AVX512, asm.LookupTied16AVX512},
	17: {asm.LookupTable17AVX512, asm.LookupStrict17AVX512, asm.LookupTied17AVX512},
	18: {asm.LookupTable18AVX512, asm.LookupStrict18AVX512, asm.LookupTied18AVX512},
}

func lookupAVX512(a *kernel.Lookup) {
	if a.Tied {
		lookups[a.Bits].tied(a)
	} else {
		lookups[a.Bits].strict(a)
	}
}
