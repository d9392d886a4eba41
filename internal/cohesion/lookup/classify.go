package lookup

import (
	"math/bits"

	"github.com/fastpald/fastpald/internal/kernel"
)

// loadRadii fetches the window's radii. Lanes past the last point repeat it.
func (o *owner) loadRadii() {
	rows, z0 := o.hi-o.lo, o.zs.Ranks.Lo+o.first*edge
	count := min(o.columns*edge, o.zs.Ranks.Hi-z0)
	for row := range rows {
		o.xs.Ranks.Row(o.lo+row, z0, o.xz[row*o.stride:][:count])
	}
	o.zs.Ranks.Columns(z0, count, o.lo, rows, o.zx, o.stride)
	repeatLast(o.xz, rows, o.stride, count, o.columns*edge)
	repeatLast(o.zx, rows, o.stride, count, o.columns*edge)
}

func (o *owner) rangeOf(radii []uint32, block, column int) kernel.Bounds {
	rows := min(edge, o.hi-o.lo-block*edge)
	return o.kernels.Range(kernel.Range{Values: radii[(block*o.stride+column)*edge:], Rows: rows, Cols: edge, Stride: o.stride})
}

// The rows of kernel.Exceeds.
const (
	leastX = iota
	greatestX
	leastZ
	greatestZ
)

// classify sorts a tile's chunks by their bounds. One counts for no pair if on either side it is
// short of every radius. If it reaches every radius on the side of x, it counts in full where it is
// beyond every radius of z, and by half where it is exactly at them. Only the rest need the kernel.
// The tile's sums start with the weight of those that are settled.
func (o *owner) classify(block, column int) {
	var settled [edge]float64
	o.settle(block, column, &settled)
	for lane, sum := range settled {
		part := (*[edge]float64)(o.row(block*edge + lane)[(o.first+column)*edge:])
		for i := range part {
			part[i] = sum
		}
	}
}

func (o *owner) settle(block, column int, settled *[edge]float64) {
	x, z := o.rangeOf(o.xz, block, column), o.rangeOf(o.zx, block, column)
	tied, slack := o.zs.tied[o.first+column], int32(0)
	if tied {
		slack = 1
	}
	for p := range pages(o.n) {
		e := &o.exceeds
		e.X, e.Z = o.xs.boundsOf(o.ownBlock(block), p), o.zs.boundsOf(o.first+column, p)
		e.Limits = [4]int32{int32(x.Greatest) - 1, int32(x.Least) - 1, int32(z.Greatest), int32(z.Least) - slack}
		o.kernels.Exceeds(e)
		reach := e.Above[leastX]
		full := reach.And(e.Above[leastZ])
		mixed := e.Above[greatestX].And(e.Above[greatestZ]).AndNot(full)
		before := o.weights.beforeOf(block)[p*page:]
		addChunks(settled, before, full, 1)
		if tied && z.Least == z.Greatest {
			e.Limits[leastZ], e.Limits[greatestZ] = int32(z.Least)-1, int32(z.Least)
			o.kernels.Exceeds(e)
			half := reach.And(e.Above[leastZ]).AndNot(e.Above[greatestZ])
			addChunks(settled, before, half, 0.5)
			mixed = mixed.AndNot(half)
		}
		for s := range min(page/slab, slabs(o.n)-p*page/slab) {
			o.mixedOf(block, p*page/slab+s)[column] = uint8(mixed[s/8] >> (s % 8 * slab))
		}
	}
}

// addChunks adds a share of the weights of a set of chunks, a run at a time.
func addChunks(sum *[edge]float64, before [][edge]float64, set kernel.Steps, share float64) {
	for i, word := range set {
		for word != 0 {
			first := bits.TrailingZeros64(word)
			end := first + bits.TrailingZeros64(^(word >> first))
			from, to := &before[64*i+first], &before[64*i+end]
			for lane := range sum {
				sum[lane] += share * (to[lane] - from[lane])
			}
			word &= word + 1<<first
		}
	}
}
