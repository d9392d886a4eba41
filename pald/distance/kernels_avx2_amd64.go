//go:build !purego && !noavx2

package distance

import (
	"github.com/fastpald/fastpald/asm"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
)

func init() {
	if dispatch.HasAVX2() {
		avx2Kernels = &kernelSet{
			name: "avx2",
			tile: byOperation{asm.DistanceSquaresTileAVX2, asm.DistanceAbsDiffsTileAVX2, asm.DistanceAbsSumsTileAVX2,
				asm.DistanceLargestTileAVX2, asm.DistanceUnequalTileAVX2},
			row: byOperation{asm.DistanceSquaresRowAVX2, asm.DistanceAbsDiffsRowAVX2, asm.DistanceAbsSumsRowAVX2,
				asm.DistanceLargestRowAVX2, asm.DistanceUnequalRowAVX2},
		}
	}
}
