package balls

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// block is the number of points x in a tile, which has a group of z.
const block = 16

// Shape is the pairs of a task: Rows points x, a multiple of 16, each of which meets the tables
// of Cols points z, a multiple of kernel.BallGroup and at most MaxCols.
type Shape struct{ Rows, Cols int }

// MaxCols is as many as a kernel call can list the groups of.
const MaxCols = 1024

// TableBytes is the size of one point's table.
func TableBytes(bits int) int { return DigitsFor(bits).TableLen() * vectorBytes }

// Bytes is the memory that a worker takes.
func (s Shape) Bytes(bits int) int {
	return (s.Cols+1)*TableBytes(bits) + s.Rows*s.Cols*(4+4*DigitsFor(bits).Count)
}

// Work is the units by which Count advances over all pairs.
func Work(n int) int { return n * n / 2 * panels(n) }

// Counter counts the points outside the foci of the pairs between two sets of rows.
type Counter struct {
	pool    *sched.Pool
	shape   Shape
	scratch *sched.Scratch[task]
}

// tile is the range of the radii on either side, and the points that bounds put outside all its foci.
type tile struct {
	x, z    kernel.Bounds
	outside uint32
}

type task struct {
	kernels *kernel.Set
	tables  []kernel.Vector
	places  []kernel.BallPlaces
	outside []uint32
	xz, zx  []uint32
	tiles   []tile
	around  []kernel.Bounds // by group
	visits  []uint8
	radii   kernel.BallRadii
	table   kernel.BallTable
	args    kernel.Balls

	xs, zs *Planes
	matrix.Band
	groups int
}

// NewCounter returns a Counter for ranks of the given width.
func NewCounter(p *sched.Pool, kernels *kernel.Set, bits int, s Shape) *Counter {
	d, groups := DigitsFor(bits), s.Cols/group
	return &Counter{p, s, sched.NewScratch(p, func(a *sched.Arena) *task {
		return &task{
			kernels: kernels, radii: kernel.NewBallRadii(d), table: kernel.BallTable{Digits: d},
			tables:  sched.Make[kernel.Vector](a, s.Cols*d.TableLen()),
			args:    kernel.Balls{X: kernel.BallTable{Digits: d, Table: sched.Make[kernel.Vector](a, d.TableLen())}},
			places:  sched.Make[kernel.BallPlaces](a, s.Rows*groups*d.Count),
			outside: sched.Make[uint32](a, s.Rows*s.Cols),
			xz:      sched.Make[uint32](a, fetchRows*s.Cols),
			zx:      sched.Make[uint32](a, fetchRows*s.Cols),
			tiles:   make([]tile, s.Rows/block*groups),
			around:  make([]kernel.Bounds, groups),
		}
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
		t.xs, t.zs, t.Band = xs, zs, tasks[i]
		t.count(w, put)
	})
}

func (t *task) count(w *sched.Worker, put func(x, z0 int, outside []uint32)) {
	nx, nz := t.RowHi-t.RowLo, t.ColHi-t.ColLo
	t.groups = (nz + group - 1) / group
	cols := t.groups * group
	for x := 0; x < nx; x += fetchRows {
		t.loadRadii(x, min(fetchRows, nx-x))
	}
	clear(t.outside[:nx*cols])
	for i := range panels(t.xs.Ranks.N) {
		t.countPanel(w, i)
	}
	for x := range nx {
		row := t.outside[x*cols:][:cols]
		for g, tile := range t.tiles[x/block*t.groups:][:t.groups] {
			for z := 0; z < group && tile.outside != 0; z++ {
				row[g*group+z] += tile.outside
			}
		}
		put(t.RowLo+x, t.ColLo, row[:nz])
	}
}

// fetchRows is the number of x whose radii are fetched together, in whole cache lines.
const fetchRows = 4 * block

// loadRadii takes the task's rows from first on. Places past the last z repeat it.
func (t *task) loadRadii(first, rows int) {
	nz, cols, digits := t.ColHi-t.ColLo, t.groups*group, t.radii.Digits.Count
	t.zs.Ranks.Columns(t.ColLo, nz, t.RowLo+first, rows, t.zx, cols)
	for x := range rows {
		xz, zx := t.xz[x*cols:][:cols], t.zx[x*cols:][:cols]
		t.xs.Ranks.Row(t.RowLo+first+x, t.ColLo, xz[:nz])
		for z := nz; z < cols; z++ {
			xz[z], zx[z] = xz[nz-1], zx[nz-1]
		}
	}
	r := &t.radii
	r.XZ, r.ZX, r.Places = t.xz[:rows*cols], t.zx[:rows*cols], t.places[first*t.groups*digits:][:rows*t.groups*digits]
	t.kernels.BallRadii(r)
	for x := 0; x < rows; x += block {
		for g := range t.groups {
			of := func(radii []uint32) kernel.Bounds {
				return t.kernels.Range(kernel.Range{Values: radii[x*cols+g*group:], Rows: min(block, rows-x), Cols: group, Stride: cols})
			}
			t.tiles[(first+x)/block*t.groups+g] = tile{x: of(t.xz), z: of(t.zx)}
		}
	}
}

// countPanel leaves out a tile if on either side the panel is inside every ball, or on both is outside all.
func (t *task) countPanel(w *sched.Worker, i int) {
	nz, size, digits := t.ColHi-t.ColLo, len(t.args.X.Table), t.radii.Digits.Count
	for g := range t.groups {
		t.around[g] = t.zs.around(i, t.ColLo+g*group, min(group, nz-g*group))
	}
	var built [MaxCols / group]bool
	a := &t.args
	a.Z, a.Groups = t.tables[:t.groups*group*size], t.groups
	for x := 0; x < t.RowHi-t.RowLo; x += block {
		a.NX, a.Visits = min(block, t.RowHi-t.RowLo-x), t.visits[:0]
		fromX := t.xs.around(i, t.RowLo+x, a.NX)
		for g, fromZ := range t.around[:t.groups] {
			switch tile := &t.tiles[x/block*t.groups+g]; {
			case fromX.Greatest <= tile.x.Least || fromZ.Greatest <= tile.z.Least:
			case fromX.Least > tile.x.Greatest && fromZ.Least > tile.z.Greatest:
				tile.outside += uint32(min(panel, t.xs.Ranks.N-i*panel))
			default:
				if a.Visits = append(a.Visits, uint8(g)); !built[g] {
					built[g] = true
					t.buildTables(i, g*group, min((g+1)*group, nz))
				}
			}
		}
		if t.visits = a.Visits; len(a.Visits) > 0 {
			a.X.Planes = t.xs.of(i, t.RowLo+x, a.NX)
			a.Places = t.places[x*t.groups*digits:][:a.NX*t.groups*digits]
			a.Outside = t.outside[x*t.groups*group:][:a.NX*t.groups*group]
			t.kernels.Balls(a)
		}
		w.Advance(a.NX * nz)
	}
}

func (t *task) buildTables(panel, from, to int) {
	size := len(t.args.X.Table)
	for z := from; z < to; z++ {
		t.table.Planes, t.table.Table = t.zs.of(panel, t.ColLo+z, 1), t.tables[z*size:][:size]
		t.kernels.BallTable(&t.table)
	}
}
