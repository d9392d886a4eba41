package popcount

import (
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

const edge = kernel.Edge

// counter counts the points outside the foci of the pairs between two sets of rows.
type counter struct {
	*pass.Inputs
	shape   kernel.Blocking
	scratch *sched.Scratch[worker]
}

type worker struct {
	*counter
	walk    *balls.Walk
	settled []uint32 // by tile: the points that bounds put outside all its foci
	row     []uint32
	args    kernel.Count
}

func workerBytes(s kernel.Blocking) int { return balls.WalkBytes(s) + 4*s.Rows*s.Window }

func newCounter(in *pass.Inputs) *counter {
	c := &counter{Inputs: in, shape: shape(in.Problem)}
	c.scratch = sched.NewScratch(in.Pool, func(a *sched.Arena) *worker {
		a.Reserve(workerBytes(c.shape))
		tiles := c.shape.Rows / edge * c.shape.Window / edge
		return &worker{
			counter: c, walk: balls.NewWalk(a, c.shape, in.Ranks.Bits(), in.Kernels.FocusOutside, balls.Rule{Margin: 1}),
			settled: make([]uint32, tiles), row: make([]uint32, c.shape.Window),
			args: kernel.Count{Counts: sched.Make[[edge][edge]uint32](a, tiles)},
		}
	})
	return c
}

// count gives put the counts for the pairs of a band, whose ranks are in rows and in cols.
// If those are the same, the counts of pairs with z <= x may be missing or wrong.
func (c *counter) count(rows, cols *rank.Matrix, band matrix.Band, put func(x, z0 int, outside []uint32)) {
	xs, zs := rows.Planes(c.Pool, c.shape.Panel), cols.Planes(c.Pool, c.shape.Panel)
	var tasks []matrix.Band
	for x0 := band.RowLo; x0 < band.RowHi; x0 += c.shape.Rows {
		first := band.ColLo
		if xs == zs {
			first = max(first, x0)
		}
		for z0 := first; z0 < band.ColHi; z0 += c.shape.Window {
			tasks = append(tasks, matrix.Band{RowLo: x0, RowHi: min(x0+c.shape.Rows, band.RowHi), ColLo: z0, ColHi: min(z0+c.shape.Window, band.ColHi)})
		}
	}
	c.Pool.Each(len(tasks), func(w *sched.Worker, i int) {
		t := c.scratch.Of(w)
		clear(t.args.Counts)
		clear(t.settled)
		t.walk.Run(w, xs, zs, tasks[i], xs == zs, t)
		t.putRows(tasks[i], put)
	})
}

// All implements balls.Visitor.
func (t *worker) All(panel, block, group int, _ float64) {
	t.settled[t.walk.Tile(block, group)] += uint32(min(t.shape.Panel, t.N-panel*t.shape.Panel))
}

// Some implements balls.Visitor.
func (t *worker) Some(_, block int, xs *kernel.Balls, sets []uint64) {
	t.args.Balls, t.args.Centres, t.args.Sets = *xs, t.walk.RowsOf(block), sets
	t.Kernels.Count(&t.args)
	xs.Ahead = t.args.Ahead
}

func (t *worker) putRows(b matrix.Band, put func(x, z0 int, outside []uint32)) {
	cols := b.ColHi - b.ColLo
	for x := range b.RowHi - b.RowLo {
		for group := range pass.CeilDiv(cols, edge) {
			tile, part := t.walk.Tile(x/edge, group), (*[edge]uint32)(t.row[group*edge:])
			*part = t.args.Counts[tile][x%edge]
			if settled := t.settled[tile]; settled != 0 {
				for z := range part {
					part[z] += settled
				}
			}
		}
		put(b.RowLo+x, b.ColLo, t.row[:cols])
	}
}
