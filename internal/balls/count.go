package balls

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Shape is the pairs of a task: Rows points x, each of which meets the tables of Cols points z.
type Shape struct{ Rows, Cols int }

// ShapeFor returns the shape whose tables fill the given bytes of cache.
func ShapeFor(d Digits, cacheBytes int) Shape {
	cols := min(max(cacheBytes/(d.tableLines()*lineBytes), 16), 256) / kernel.BallGroup * kernel.BallGroup
	return Shape{Rows: min(512, 32768/cols/16*16), Cols: cols}
}

// Bytes is the memory that a worker of Count takes.
func (s Shape) Bytes(d Digits) int {
	return (s.Cols+1)*d.tableLines()*lineBytes + s.Rows*s.Cols*(4+4*d.count)
}

// Work is the units by which Count advances over all pairs.
func Work(n int) int { return n * n / 2 * panels(n) }

// callPairs is about the number of pairs in one kernel call.
const callPairs = 4096

// Counter counts the points outside the foci of the pairs between two sets of rows.
type Counter struct {
	pool    *sched.Pool
	shape   Shape
	scratch *sched.Scratch[task]
}

type task struct {
	kernels *kernel.Set
	offsets [][kernel.BallDigits]uint16
	tables  []kernel.Line
	radii   []uint16
	outside []uint32
	row     []uint32
	table   kernel.BallTable
	args    kernel.Balls
}

// NewCounter returns a Counter for ranks up to top.
func NewCounter(p *sched.Pool, kernels *kernel.Set, d Digits, top uint32, s Shape) *Counter {
	offsets := d.offsets(top)
	return &Counter{p, s, sched.NewScratch(p, func(a *sched.Arena) *task {
		t := &task{
			kernels: kernels, offsets: offsets,
			table:   kernel.BallTable{Bits: d.bits, Digits: d.count},
			tables:  sched.Make[kernel.Line](a, s.Cols*d.tableLines()),
			radii:   sched.Make[uint16](a, s.Rows*s.Cols*2*d.count),
			outside: sched.Make[uint32](a, s.Rows*s.Cols),
			row:     sched.Make[uint32](a, max(s.Rows, s.Cols)),
		}
		t.args.X = t.table
		t.args.X.Table = sched.Make[kernel.Line](a, d.tableLines())
		return t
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
				b.RowHi = min(b.RowHi, b.ColHi-1)
			}
			if b.RowLo < b.RowHi {
				tasks = append(tasks, b)
			}
		}
	}
	c.pool.Each(len(tasks), func(w *sched.Worker, i int) { c.scratch.Of(w).count(w, xs, zs, tasks[i], put) })
}

func (t *task) count(w *sched.Worker, xs, zs *Planes, b matrix.Band, put func(x, z0 int, outside []uint32)) {
	nx, nz := b.RowHi-b.RowLo, b.ColHi-b.ColLo
	cols := (nz + kernel.BallGroup - 1) / kernel.BallGroup * kernel.BallGroup
	size, perPair := len(t.args.X.Table), 2*t.table.Digits
	for x := range nx {
		xs.Ranks.Row(b.RowLo+x, b.ColLo, t.row[:nz])
		t.setRadii(t.radii[x*cols*perPair:], perPair, t.row[:nz])
	}
	for z := range nz {
		zs.Ranks.Row(b.ColLo+z, b.RowLo, t.row[:nx])
		t.setRadii(t.radii[z*perPair+perPair/2:], cols*perPair, t.row[:nx])
	}
	clear(t.outside[:nx*cols])

	a, rows := &t.args, max(callPairs/cols, 1)
	a.Z, a.NZ = t.tables[:cols*size], cols
	for panel := range panels(xs.Ranks.N) {
		for z := range nz {
			t.table.Planes, t.table.Table = zs.of(panel, b.ColLo+z, 1), t.tables[z*size:][:size]
			t.kernels.BallTable(&t.table)
		}
		for x := 0; x < nx; x += rows {
			a.NX = min(rows, nx-x)
			a.X.Planes = xs.of(panel, b.RowLo+x, a.NX)
			a.Radii, a.Outside = t.radii[x*cols*perPair:][:a.NX*cols*perPair], t.outside[x*cols:][:a.NX*cols]
			t.kernels.Balls(a)
			w.Advance(a.NX * nz)
		}
	}
	for x := range nx {
		put(b.RowLo+x, b.ColLo, t.outside[x*cols:][:nz])
	}
}

// setRadii writes the offsets of each rank's digits, stride apart.
func (t *task) setRadii(dst []uint16, stride int, ranks []uint32) {
	switch t.table.Digits {
	case 1:
		for i, r := range ranks {
			dst[i*stride] = t.offsets[r][0]
		}
	case 2:
		for i, r := range ranks {
			*(*[2]uint16)(dst[i*stride:]) = [2]uint16(t.offsets[r][:2])
		}
	default:
		for i, r := range ranks {
			*(*[3]uint16)(dst[i*stride:]) = t.offsets[r]
		}
	}
}
