//go:build !purego && !noavx2

package dispatch

import (
	"github.com/fastpald/fastpald/asm"
	"github.com/fastpald/fastpald/internal/kernel"
)

func init() { avx2.kernels = avx2Kernels }

func avx2Kernels(l2 int) kernel.Set {
	s := kernel.Set{
		Name: avx2.name,
		Tuning: kernel.Tuning{
			L2:          l2,
			Focus:       kernel.Blocking{Panel: 512, Rows: 64, Cols: 128, Window: 1024, DigitX: 6, DigitZ: 5}.FitFocus(l2),
			Cohesion:    kernel.Blocking{Panel: 256, Rows: 48, Cols: 128, Window: 8192, DigitX: 6, DigitZ: 5}.Fit(l2),
			TripletUpTo: 16, RankedFrom: 224, RankedTiesFrom: 160,
			Cost: kernel.Cost{PairFocus: 45, PairCohesion: 115, TripletFocus: 40, TripletCohesion: 90, Count: 8, Sums: 30, Sweep: 9, Scan: 24, Beside: 400},
		},
		Distance: [...]kernel.Distances{
			kernel.DistanceSquares:  {Tile: asm.DistanceSquaresTileAVX2, Row: asm.DistanceSquaresRowAVX2},
			kernel.DistanceAbsDiffs: {Tile: asm.DistanceAbsDiffsTileAVX2, Row: asm.DistanceAbsDiffsRowAVX2},
			kernel.DistanceAbsSums:  {Tile: asm.DistanceAbsSumsTileAVX2, Row: asm.DistanceAbsSumsRowAVX2},
			kernel.DistanceLargest:  {Tile: asm.DistanceLargestTileAVX2, Row: asm.DistanceLargestRowAVX2},
			kernel.DistanceUnequal:  {Tile: asm.DistanceUnequalTileAVX2, Row: asm.DistanceUnequalRowAVX2},
		},
		Scan32:       kernel.Scans[float32]{asm.ScanSquares32AVX2, asm.ScanAbsDiffs32AVX2, asm.ScanAbsSums32AVX2, asm.ScanLargest32AVX2, asm.ScanUnequal32AVX2},
		Scan64:       kernel.Scans[float64]{asm.ScanSquares64AVX2, asm.ScanAbsDiffs64AVX2, asm.ScanAbsSums64AVX2, asm.ScanLargest64AVX2, asm.ScanUnequal64AVX2},
		SparseScan:   asm.SparseScanAVX2,
		Below:        asm.BelowAVX2,
		Beside:       asm.BesideAVX2,
		PlaceFoci:    asm.PlaceFociAVX2,
		PlaceSupport: asm.PlaceSupportAVX2,
		BallSum:      asm.BallSumAVX2,
		F32: kernel.Paper[float32]{
			PairFocus:              asm.PairFocus32AVX2,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric32AVX2,
			PairCohesion:           asm.PairCohesion32AVX2,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric32AVX2,
			TripletFocus:           asm.TripletFocus32AVX2,
			TripletCohesion:        strictOrHalves(asm.TripletStrict32AVX2, asm.TripletHalves32AVX2),
			Drain:                  asm.Drain32AVX2,
		},
		F64: kernel.Paper[float64]{
			PairFocus:              asm.PairFocus64AVX2,
			PairFocusAsymmetric:    asm.PairFocusAsymmetric64AVX2,
			PairCohesion:           asm.PairCohesion64AVX2,
			PairCohesionAsymmetric: asm.PairCohesionAsymmetric64AVX2,
			TripletFocus:           asm.TripletFocus64AVX2,
			TripletCohesion:        strictOrHalves(asm.TripletStrict64AVX2, asm.TripletHalves64AVX2),
			Drain:                  asm.Drain64AVX2,
		},
		Move8: kernel.Movers[uint8]{
			Widen: func(a kernel.Widen[uint8]) { asm.Widen8AVX2(&a) },
			Turn:  func(a kernel.Turn[uint8]) { asm.Turn8AVX2(&a) },
			Radii: asm.Radii8AVX2,
		},
		Move16: kernel.Movers[uint16]{
			Widen: func(a kernel.Widen[uint16]) { asm.Widen16AVX2(&a) },
			Turn:  func(a kernel.Turn[uint16]) { asm.Turn16AVX2(&a) },
			Radii: asm.Radii16AVX2,
		},
		Move32: kernel.Movers[uint32]{
			Widen: func(a kernel.Widen[uint32]) { asm.Widen32AVX2(&a) },
			Turn:  func(a kernel.Turn[uint32]) { asm.Turn32AVX2(&a) },
			Radii: asm.Radii32AVX2,
		},
		Range: func(a kernel.Range) kernel.Bounds {
			r := kernel.RangeResult{Range: a}
			asm.RangeAVX2(&r)
			return r.Bounds
		},
		Slice:           func(a kernel.Slice) { asm.SliceAVX2(&a) },
		Invert:          func(a kernel.Invert) { asm.InvertAVX2(&a) },
		Total:           func(a kernel.Total) { asm.TotalAVX2(&a) },
		Quantize:        func(a kernel.Quantize) { asm.QuantizeAVX2(&a) },
		Scale:           func(a kernel.Scale) { asm.ScaleAVX2(&a) },
		Heaviest:        asm.HeaviestAVX2,
		Deviation:       asm.DeviationAVX2,
		FocusOutside:    byDigits(asm.Outside512x1AVX2, asm.Outside512x2AVX2, asm.Outside512x3AVX2, asm.Outside512x4AVX2),
		Count:           byDigits(asm.Count512x1AVX2, asm.Count512x2AVX2, asm.Count512x3AVX2, asm.Count512x4AVX2),
		CohesionOutside: byDigits(asm.Outside256x1AVX2, asm.Outside256x2AVX2, asm.Outside256x3AVX2, asm.Outside256x4AVX2),
		SumTable:        func(a kernel.SumTable) { asm.SumTableAVX2(&a) },
		Sums:            byDigits(asm.Sums256x1AVX2, asm.Sums256x2AVX2, asm.Sums256x3AVX2, asm.Sums256x4AVX2),
		ListedSum:       asm.ListedSumAVX2,
		AtMost:          func(a kernel.AtMost) { asm.AtMostAVX2(&a) },
		Prefixes:        asm.PrefixesAVX2,
		Sort:            func(a kernel.Sort) { asm.SortAVX2(&a) },
		Spin:            asm.SpinAVX2,
	}
	return s
}
