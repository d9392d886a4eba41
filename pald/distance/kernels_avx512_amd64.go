//go:build !purego && !noavx512

package distance

import (
	"github.com/fastpald/fastpald/asm"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
)

func init() {
	if dispatch.HasAVX512() {
		avx512Kernels = &kernelSet{
			name: "avx512",
			tile: byOperation{asm.DistanceSquaresTileAVX512, asm.DistanceAbsDiffsTileAVX512, asm.DistanceAbsSumsTileAVX512,
				asm.DistanceLargestTileAVX512, asm.DistanceUnequalTileAVX512},
			row: byOperation{asm.DistanceSquaresRowAVX512, asm.DistanceAbsDiffsRowAVX512, asm.DistanceAbsSumsRowAVX512,
				asm.DistanceLargestRowAVX512, asm.DistanceUnequalRowAVX512},
		}
	}
}
