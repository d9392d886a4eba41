package tiled

import (
	"math"
	"math/rand/v2"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/prepare/rank"
)

// OpenShare estimates, from a fixed sample, the share of the (tile, y) that would need the kernel.
// ranks must hold all rows, and at least a block of them.
func OpenShare(ranks *rank.Matrix) float64 {
	const tiles, steps = 64, 16
	// over returns the range of the ranks of count points from y on, around a block.
	over := func(first, y, count int) kernel.Bounds {
		b := kernel.Bounds{Least: math.MaxUint32}
		for i := range edge * count {
			r := ranks.At(first+i/count, y+i%count)
			b = kernel.Bounds{Least: min(b.Least, r), Greatest: max(b.Greatest, r)}
		}
		return b
	}
	open, random := 0, rand.New(rand.NewPCG(1, 1))
	for range tiles {
		x, z := random.IntN(ranks.N/edge)*edge, random.IntN(ranks.N/edge)*edge
		aroundX, aroundZ := over(x, z, edge), over(z, x, edge)
		for range steps {
			y := random.IntN(ranks.N)
			fromX, fromZ := over(x, y, 1), over(z, y, 1)
			none := fromX.Greatest < aroundX.Least || fromZ.Greatest < aroundZ.Least
			if all := fromX.Least > aroundX.Greatest && fromZ.Least > aroundZ.Greatest; !none && !all {
				open++
			}
		}
	}
	return float64(open) / (tiles * steps)
}
