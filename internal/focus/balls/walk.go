package balls

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// block is the number of points x in a tile, which has a group of z.
const block = 16

// Shape is the pairs that a worker takes at a time: Rows points x, a multiple of 16, each of which
// meets the tables of Cols points z, a multiple of kernel.BallGroup and at most MaxCols.
type Shape struct{ Rows, Cols int }

// MaxCols is as many as a kernel call can list the groups of.
const MaxCols = 1024

// TableBytes is the size of one point's table.
func TableBytes(bits int) int { return DigitsFor(bits).TableLen() * vectorBytes }

func (s Shape) walkBytes(bits int) int {
	return (s.Cols+1)*TableBytes(bits) + s.Rows*s.Cols*4*DigitsFor(bits).Count
}

func (s Shape) tiles() int { return s.Rows / block * s.Cols / group }

// tile is the range of the radii on either side.
type tile struct{ x, z kernel.Bounds }

// walk takes a band of pairs through the panels, and keeps the tables that its tiles need.
type walk struct {
	kernels *kernel.Set
	tables  []kernel.Vector
	places  []kernel.BallPlaces
	xz, zx  []uint32
	tiles   []tile // [block][group]
	radii   kernel.BallRadii
	table   kernel.BallTable
	ofX     []kernel.Vector // room for a table

	xs, zs *Planes
	matrix.Band
	groups int

	// The current panel and, by group, the range of its ranks and whether it has tables.
	panel  int
	around []kernel.Bounds
	built  [MaxCols / group]bool
}

func newWalk(a *sched.Arena, kernels *kernel.Set, bits int, s Shape) walk {
	d, groups := DigitsFor(bits), s.Cols/group
	return walk{
		kernels: kernels, radii: kernel.NewBallRadii(d), table: kernel.BallTable{Digits: d},
		tables: sched.Make[kernel.Vector](a, s.Cols*d.TableLen()),
		ofX:    sched.Make[kernel.Vector](a, d.TableLen()),
		places: sched.Make[kernel.BallPlaces](a, s.Rows*groups*d.Count),
		xz:     sched.Make[uint32](a, fetchRows*s.Cols),
		zx:     sched.Make[uint32](a, fetchRows*s.Cols),
		tiles:  make([]tile, s.tiles()),
		around: make([]kernel.Bounds, groups),
	}
}

func (t *walk) rows() int { return t.RowHi - t.RowLo }
func (t *walk) cols() int { return t.ColHi - t.ColLo }

// start takes up a band, whose rows are in xs and whose columns are in zs.
func (t *walk) start(xs, zs *Planes, b matrix.Band) {
	t.xs, t.zs, t.Band = xs, zs, b
	t.groups = (t.cols() + group - 1) / group
	for x := 0; x < t.rows(); x += fetchRows {
		t.loadRadii(x, min(fetchRows, t.rows()-x))
	}
}

// fetchRows is the number of x whose radii are fetched together, in whole cache lines.
const fetchRows = 4 * block

// loadRadii takes the band's rows from first on. Places past the last z repeat it.
func (t *walk) loadRadii(first, rows int) {
	nz, cols, digits := t.cols(), t.groups*group, t.radii.Digits.Count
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

// eachBlock makes each panel the current one in turn, and takes the band's rows through it, nx from x on at a time.
func (t *walk) eachBlock(w *sched.Worker, take func(x, nx int)) {
	for t.panel = range panels(t.xs.Ranks.N) {
		for g := range t.groups {
			t.around[g], t.built[g] = t.zs.around(t.panel, t.ColLo+g*group, min(group, t.cols()-g*group)), false
		}
		for x := 0; x < t.rows(); x += block {
			nx := min(block, t.rows()-x)
			take(x, nx)
			w.Advance(nx * t.cols())
		}
	}
}

// visit adds a group to a list, and makes sure that it has its tables.
func (t *walk) visit(list []uint8, g int) []uint8 {
	if !t.built[g] {
		t.buildTables(g)
	}
	return append(list, uint8(g))
}

func (t *walk) buildTables(g int) {
	for z, size := g*group, len(t.ofX); z < min((g+1)*group, t.cols()); z++ {
		t.table.Planes, t.table.Table = t.zs.of(t.panel, t.ColLo+z, 1), t.tables[z*size:][:size]
		t.kernels.BallTable(&t.table)
	}
	t.built[g] = true
}

// aim gives a kernel nx of the band's rows, from x on.
func (t *walk) aim(a *kernel.BallPairs, x, nx int) {
	digits := t.table.Digits
	a.X.Digits, a.X.Planes, a.X.Table = digits, t.xs.of(t.panel, t.RowLo+x, nx), t.ofX
	a.Z, a.NX, a.Groups = t.tables[:t.groups*group*len(t.ofX)], nx, t.groups
	a.Places = t.places[x*t.groups*digits.Count:][:nx*t.groups*digits.Count]
}
