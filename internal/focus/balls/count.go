package balls

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// CountBytes is the memory that a worker of a Counter takes.
func (s Shape) CountBytes(bits int) int { return s.walkBytes(bits) + 4*s.Rows*s.Cols }

// Work is the units by which Count advances over all pairs.
func Work(n int) int { return n * n / 2 * panels(n) }

// Counter counts the points outside the foci of the pairs between two sets of rows.
type Counter struct {
	pool    *sched.Pool
	shape   Shape
	scratch *sched.Scratch[counting]
}

type counting struct {
	walk
	outside []uint32
	settled []uint32 // by tile: the points that bounds put outside all its foci
	args    kernel.Balls
}

// NewCounter returns a Counter for ranks of the given width.
func NewCounter(p *sched.Pool, kernels *kernel.Set, bits int, s Shape) *Counter {
	return &Counter{p, s, sched.NewScratch(p, func(a *sched.Arena) *counting {
		return &counting{walk: newWalk(a, kernels, bits, s), outside: sched.Make[uint32](a, s.Rows*s.Cols), settled: make([]uint32, s.tiles())}
	})}
}

// Free gives the workers' memory back.
func (c *Counter) Free() { c.scratch.Free() }

// Count gives put the counts for the pairs of a band, whose rows are in xs and whose columns
// are in zs. If those are the same, it may leave out pairs with z <= x.
func (c *Counter) Count(xs, zs *Planes, band matrix.Band, put func(x, z0 int, outside []uint32)) {
	var tasks []matrix.Band
	for x0 := band.RowLo; x0 < band.RowHi; x0 += c.shape.Rows {
		for z0 := band.ColLo; z0 < band.ColHi; z0 += c.shape.Cols {
			b := matrix.Band{RowLo: x0, RowHi: min(x0+c.shape.Rows, band.RowHi), ColLo: z0, ColHi: min(z0+c.shape.Cols, band.ColHi)}
			if xs == zs {
				b.RowHi = min(b.RowHi, b.ColHi)
			}
			if b.RowLo < b.RowHi {
				tasks = append(tasks, b)
			}
		}
	}
	c.pool.Each(len(tasks), func(w *sched.Worker, i int) {
		t := c.scratch.Of(w)
		t.start(xs, zs, tasks[i])
		t.count(w, put)
	})
}

func (t *counting) count(w *sched.Worker, put func(x, z0 int, outside []uint32)) {
	cols := t.groups * group
	clear(t.outside[:t.rows()*cols])
	clear(t.settled)
	t.eachBlock(w, t.countBlock)
	for x := range t.rows() {
		row := t.outside[x*cols:][:cols]
		for g, settled := range t.settled[x/block*t.groups:][:t.groups] {
			for z := 0; z < group && settled != 0; z++ {
				row[g*group+z] += settled
			}
		}
		put(t.RowLo+x, t.ColLo, row[:t.cols()])
	}
}

// countBlock leaves out a tile if on either side the current panel is inside every ball, or on both is outside all.
func (t *counting) countBlock(x, nx int) {
	a, fromX := &t.args, t.xs.around(t.panel, t.RowLo+x, nx)
	a.Visits = a.Visits[:0]
	for g, fromZ := range t.around[:t.groups] {
		at := x/block*t.groups + g
		switch tile := &t.tiles[at]; {
		case fromX.Greatest <= tile.x.Least || fromZ.Greatest <= tile.z.Least:
		case fromX.Least > tile.x.Greatest && fromZ.Least > tile.z.Greatest:
			t.settled[at] += uint32(min(panel, t.xs.Ranks.N-t.panel*panel))
		default:
			a.Visits = t.visit(a.Visits, g)
		}
	}
	if len(a.Visits) > 0 {
		t.aim(&a.BallPairs, x, nx)
		a.Outside = t.outside[x*t.groups*group:][:nx*t.groups*group]
		t.kernels.Balls(a)
	}
}
