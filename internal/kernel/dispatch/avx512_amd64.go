//go:build !purego && !noavx512

package dispatch

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/fastpald/fastpald/asm"
	"github.com/fastpald/fastpald/internal/kernel"
)

func init() { avx512.kernels = avx512Kernels }

func avx512Kernels(l2 int) kernel.Set {
	s := kernel.Set{
		Name: avx512.name,
		Tuning: kernel.Tuning{
			L2:          l2,
			Focus:       kernel.Blocking{Panel: 512, Rows: 64, Cols: 128, Window: 1024, DigitX: 6, DigitZ: 5}.FitFocus(l2),
			Cohesion:    kernel.Blocking{Panel: 512, Rows: 48, Cols: 64, Window: 8192, DigitX: 6, DigitZ: 5}.Fit(l2),
			TripletUpTo: 16, RankedFrom: 352, RankedTiesFrom: 304,
			Cost: kernel.Cost{PairFocus: 27, PairCohesion: 65, TripletFocus: 25, TripletCohesion: 50, Count: 5, Sums: 17, Sweep: 8, Scan: 12, Beside: 250},
		},
		Distance: [...]kernel.Distances{
			kernel.DistanceSquares:  {Tile: asm.DistanceSquaresTileAVX512, Row: asm.DistanceSquaresRowAVX512},
			kernel.DistanceAbsDiffs: {Tile: asm.DistanceAbsDiffsTileAVX512, Row: asm.DistanceAbsDiffsRowAVX512},
			kernel.DistanceAbsSums:  {Tile: asm.DistanceAbsSumsTileAVX512, Row: asm.DistanceAbsSumsRowAVX512},
			kernel.DistanceLargest:  {Tile: asm.DistanceLargestTileAVX512, Row: asm.DistanceLargestRowAVX512},
			kernel.DistanceUnequal:  {Tile: asm.DistanceUnequalTileAVX512, Row: asm.DistanceUnequalRowAVX512},
		},
		Scan32:       kernel.Scans[float32]{asm.ScanSquares32AVX512, asm.ScanAbsDiffs32AVX512, asm.ScanAbsSums32AVX512, asm.ScanLargest32AVX512, asm.ScanUnequal32AVX512},
		Scan64:       kernel.Scans[float64]{asm.ScanSquares64AVX512, asm.ScanAbsDiffs64AVX512, asm.ScanAbsSums64AVX512, asm.ScanLargest64AVX512, asm.ScanUnequal64AVX512},
		SparseScan:   asm.SparseScanAVX512,
		Below:        asm.BelowAVX512,
		Beside:       asm.BesideAVX512,
		PlaceFoci:    asm.PlaceFociAVX512,
		PlaceSupport: asm.PlaceSupportAVX512,
		BallSum:      asm.BallSumAVX512,
		F32: kernel.Paper[float32]{
			PairFocus:              asm.PairFocus32AVX512,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric32AVX512,
			PairCohesion:           asm.PairCohesion32AVX512,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric32AVX512,
			TripletFocus:           asm.TripletFocus32AVX512,
			TripletCohesion:        strictOrHalves(asm.TripletStrict32AVX512, asm.TripletHalves32AVX512),
			Drain:                  asm.Drain32AVX512,
		},
		F64: kernel.Paper[float64]{
			PairFocus:              asm.PairFocus64AVX512,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric64AVX512,
			PairCohesion:           asm.PairCohesion64AVX512,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric64AVX512,
			TripletFocus:           asm.TripletFocus64AVX512,
			TripletCohesion:        strictOrHalves(asm.TripletStrict64AVX512, asm.TripletHalves64AVX512),
			Drain:                  asm.Drain64AVX512,
		},
		Move8: kernel.Movers[uint8]{
			Widen: func(a kernel.Widen[uint8]) { asm.Widen8AVX512(&a) },
			Turn:  func(a kernel.Turn[uint8]) { asm.Turn8AVX512(&a) },
			Radii: asm.Radii8AVX512,
		},
		Move16: kernel.Movers[uint16]{
			Widen: func(a kernel.Widen[uint16]) { asm.Widen16AVX512(&a) },
			Turn:  func(a kernel.Turn[uint16]) { asm.Turn16AVX512(&a) },
			Radii: asm.Radii16AVX512,
		},
		Move32: kernel.Movers[uint32]{
			Widen: func(a kernel.Widen[uint32]) { asm.Widen32AVX512(&a) },
			Turn:  func(a kernel.Turn[uint32]) { asm.Turn32AVX512(&a) },
			Radii: asm.Radii32AVX512,
		},
		Range: func(a kernel.Range) kernel.Bounds {
			r := kernel.RangeResult{Range: a}
			asm.RangeAVX512(&r)
			return r.Bounds
		},
		Slice:           func(a kernel.Slice) { asm.SliceAVX512(&a) },
		Invert:          func(a kernel.Invert) { asm.InvertAVX512(&a) },
		Total:           func(a kernel.Total) { asm.TotalAVX512(&a) },
		Quantize:        func(a kernel.Quantize) { asm.QuantizeAVX512(&a) },
		Scale:           func(a kernel.Scale) { asm.ScaleAVX512(&a) },
		Heaviest:        asm.HeaviestAVX512,
		Deviation:       asm.DeviationAVX512,
		FocusOutside:    byDigits(asm.Outside512x1AVX512, asm.Outside512x2AVX512, asm.Outside512x3AVX512, asm.Outside512x4AVX512),
		Count:           byDigits(asm.Count512x1AVX512, asm.Count512x2AVX512, asm.Count512x3AVX512, asm.Count512x4AVX512),
		CohesionOutside: byDigits(asm.Outside512x1AVX512, asm.Outside512x2AVX512, asm.Outside512x3AVX512, asm.Outside512x4AVX512),
		SumTable:        func(a kernel.SumTable) { asm.SumTableAVX512(&a) },
		Sums:            byDigits(asm.Sums512x1AVX512, asm.Sums512x2AVX512, asm.Sums512x3AVX512, asm.Sums512x4AVX512),
		ListedSum:       asm.ListedSumAVX512,
		AtMost:          func(a kernel.AtMost) { asm.AtMostAVX512(&a) },
		MarkedSum:       asm.MarkedSumAVX512,
		Prefixes:        asm.PrefixesAVX512,
		Sort:            func(a kernel.Sort) { asm.SortAVX512(&a) },
		Spin:            asm.SpinAVX512,
	}
	if cpuid.CPU.Supports(cpuid.AVX512VPOPCNTDQ) && !basic {
		s.Count = byDigits(asm.CountPopcnt512x1AVX512, asm.CountPopcnt512x2AVX512, asm.CountPopcnt512x3AVX512, asm.CountPopcnt512x4AVX512)
	}
	if cpuid.CPU.Supports(cpuid.AVX512VBMI, cpuid.AVX512VNNI) && !basic {
		s.SumTable = func(a kernel.SumTable) { asm.SumTableVBMIAVX512(&a) }
		s.Sums = byDigits(asm.SumsVBMI512x1AVX512, asm.SumsVBMI512x2AVX512, asm.SumsVBMI512x3AVX512, asm.SumsVBMI512x4AVX512)
	}
	return s
}
