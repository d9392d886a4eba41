package lookup

import (
	"math"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// The kernel leaves out half of W[x,y] where x and y are equally far from z. For each tile's z that is made up for
// in one of three ways: from the ranks' list of such pairs, from their groups, or, in the walk, by a second look-up.

// addListed adds the halves of the listed pairs.
func (t *worker) addListed(xs, zs *rank.Matrix, b matrix.Band) {
	rank.EachEqual(xs, zs, b, edge, func(x, y, z int) {
		t.sums[(x-b.RowLo)*t.args.Stride+z-b.ColLo] += focus.Weight(t.Sizes.At(x, y)) / 2
	})
}

// groupUnit is what 1 is worth in the sum over a group. A row's weights add up to less than 1 + log n, and so fit 63 bits.
const groupUnit = 0x1p-59

// grouper adds up the weights of groups for a block of rows x, whose groups of one z lie near each other.
type grouper struct {
	weights *[math.MaxUint16 + 1]uint64 // by focus size
	rows    []uint32                    // [x][y]: the rank above the focus size
	ranks   []uint32                    // of a row, or of a tile
	n       int
	spans   [edge][edge]rank.Span // [z][x]
	touched uint16
}

// newGrouper has room for as many of a task's rows as stay in the second-level cache.
func newGrouper(n, rows int) *grouper {
	const cached = 96 << 10
	rows = min(rows, max(cached/n/edge, 1)*edge)
	g := &grouper{weights: new([math.MaxUint16 + 1]uint64), rows: make([]uint32, rows*n), ranks: make([]uint32, max(n, edge*edge)), n: n}
	for size := 1; size <= n; size++ {
		g.weights[size] = 1 / groupUnit / uint64(size)
	}
	return g
}

// addGrouped adds the halves for the z that have groups.
func (t *worker) addGrouped(w *sched.Worker, xs, zs *rank.Matrix, groups *rank.Groups, b matrix.Band) {
	if groups == nil {
		return
	}
	if t.grouper == nil {
		t.grouper = newGrouper(t.N, t.shape.Rows)
	}
	g := t.grouper
	for lo := b.RowLo; lo < b.RowHi; lo += len(g.rows) / t.N {
		hi := min(lo+len(g.rows)/t.N, b.RowHi)
		g.load(xs, t.Sizes, lo, hi)
		for z := b.ColLo; z < b.ColHi; z += edge {
			if !zs.ManyEqual(z, edge) || !groups.Has(z, edge) {
				continue
			}
			for x := lo; x < hi; x += edge {
				tile := matrix.Band{RowLo: x, RowHi: min(x+edge, hi), ColLo: z, ColHi: min(z+edge, b.ColHi)}
				g.addTile(zs, groups, tile, g.rows[(x-lo)*t.N:], t.sums[(x-b.RowLo)*t.args.Stride+z-b.ColLo:], t.args.Stride)
			}
			w.Advance(0)
		}
	}
}

func (g *grouper) load(xs *rank.Matrix, sizes focus.Rows, lo, hi int) {
	n, ranks := g.n, g.ranks[:g.n]
	for x := lo; x < hi; x++ {
		row := g.rows[(x-lo)*n:]
		if (x-lo)%edge == 0 {
			sizes.Read(x, min(x+edge, hi), row, n)
		}
		xs.Row(x, 0, ranks)
		for y, r := range ranks {
			row[y] |= r << 16
		}
	}
}

// addTile first only finds the groups and touches them, so that their cache misses overlap.
func (g *grouper) addTile(zs *rank.Matrix, groups *rank.Groups, tile matrix.Band, entries []uint32, sums []float64, stride int) {
	n, rows, cols := g.n, tile.RowHi-tile.RowLo, tile.ColHi-tile.ColLo
	for z := range cols {
		zs.Row(tile.ColLo+z, tile.RowLo, g.ranks[z*edge:][:rows])
	}
	for z := range cols {
		groups.Spans(tile.ColLo+z, g.ranks[z*edge:][:rows], g.spans[z][:rows])
	}
	for z := range cols {
		points, touched := groups.Points(tile.ColLo+z), g.touched
		for _, s := range g.spans[z][:rows] {
			several := uint16((int(s.Lo) + 1 - int(s.Hi)) >> 63)
			touched += points[s.Lo&several] + points[(s.Hi-1)&several]
		}
		g.touched = touched
	}
	for x := range rows {
		row := entries[x*n:][:n]
		for z := range cols {
			if s := g.spans[z][x]; s.Hi-s.Lo > 1 {
				sum := sumFrom(g.weights, row, groups.Points(tile.ColLo + z)[s.Lo:s.Hi], row[tile.ColLo+z]&^math.MaxUint16)
				sums[x*stride+z] += float64(int64(sum)) * (groupUnit / 2)
			}
		}
	}
}

// sumFrom returns the weight of the points whose entries in a row are at least so great.
//
//go:noinline
func sumFrom(weights *[math.MaxUint16 + 1]uint64, row []uint32, points []uint16, least uint32) (sum uint64) {
	for _, y := range points {
		entry := row[y]
		sum += weights[uint16(entry)] & ^uint64((int64(entry)-int64(least))>>63)
	}
	return sum
}
