package pairwise

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	// packDepth is the number of third points packed at a time.
	packDepth = 256
	// callDepth is the number in one kernel call, whose two panels fit the first-level cache.
	callDepth = 64
)

// counter sizes the foci of a block of pairs.
type counter[T matrix.Float] struct {
	Pass[T]
	tiles            int // along either side of a block
	depth            int
	radii            radii[T] // [tile of x][tile of y]
	outside          []T
	panelsX, panelsY []T // [tile][z][edge]
	row              []T
	args             kernel.PairFocus[T]
}

func (p Pass[T]) newCounter(a *sched.Arena, block int) *counter[T] {
	tiles, depth := block/edge, min(packDepth, p.Src.Len())
	a.Reserve(FocusBytes(block, int(unsafe.Sizeof(T(0)))))
	return &counter[T]{
		Pass: p, tiles: tiles, depth: depth,
		radii:   p.newRadii(a, tiles*tiles),
		outside: sched.Make[T](a, tiles*tiles*tileSize),
		panelsX: sched.Make[T](a, tiles*depth*edge),
		panelsY: sched.Make[T](a, tiles*depth*edge),
		row:     sched.Make[T](a, block),
	}
}

// FocusBytes is the memory that a worker of Focus takes, in lanes of the given size.
func FocusBytes(block, laneBytes int) int { return (3*block + 2*packDepth + 1) * block * laneBytes }

// FocusWork is the units by which Focus advances.
func FocusWork(n int) int { return n * n / 2 * n }

// Focus fills rows lo to hi-1 of sizes. lo is a multiple of block, and block of kernel.PairEdge.
// A task owns a block of pairs and visits every z, so there is nothing to reduce.
func (p Pass[T]) Focus(sizes *focus.Sizes, block, lo, hi int) {
	n := p.Src.Len()
	var tasks [][2]int
	for x0 := lo; x0 < hi; x0 += block {
		for y0 := x0; y0 < n; y0 += block {
			tasks = append(tasks, [2]int{x0, y0})
		}
	}
	scratch := sched.NewScratch(p.Pool, func(a *sched.Arena) *counter[T] { return p.newCounter(a, block) })
	defer scratch.Free()
	p.Pool.Each(len(tasks), func(w *sched.Worker, task int) {
		c, x0, y0 := scratch.Of(w), tasks[task][0], tasks[task][1]
		xs := points{lo: x0, count: min(block, hi-x0)}
		c.count(w, xs, y0, func(i, y int, outside []T) { focus.PutOutside(sizes, x0+i, y, outside) })
	})
}

// count gives put, for the i-th x, how many points are outside its foci with y, y+1 and so on.
// For a range of x it leaves out the tiles below the diagonal.
func (c *counter[T]) count(w *sched.Worker, xs points, y0 int, put func(i, y int, outside []T)) {
	n := c.Src.Len()
	ny := min(c.tiles*edge, n-y0)
	eachTile := func(visit func(tx, ty, tile int)) {
		for tx := range ceilDiv(xs.count, edge) {
			for ty := range ceilDiv(ny, edge) {
				if xs.list != nil || xs.lo+tx*edge <= y0+ty*edge {
					visit(tx, ty, tx*c.tiles+ty)
				}
			}
		}
	}
	rowsOf := func(tx int) int { return min(edge, xs.count-tx*edge) }

	clear(c.outside)
	for tx := range ceilDiv(xs.count, edge) {
		c.loadRadii(c.radii.from(tx*c.tiles), points{xs.lo + tx*edge, rowsOf(tx), xs.list}, y0, c.row[:ny])
		matrix.Evict(c.Src)
	}
	for z0 := 0; z0 < n; z0 += c.depth {
		nz := min(c.depth, n-z0)
		for z := range nz {
			spread(c.panelsX[z*edge:], c.depth*edge, edge, c.distancesTo(z0+z, xs, c.row[:xs.count]))
			spread(c.panelsY[z*edge:], c.depth*edge, edge, matrix.Row(c.Src, z0+z, y0, c.row[:ny]))
			matrix.Walked(c.Src, z)
			w.Advance(0)
		}
		matrix.Evict(c.Src)
		eachTile(func(tx, ty, tile int) { c.countTile(w, tx, ty, tile, rowsOf(tx), nz) })
	}
	eachTile(func(tx, ty, tile int) {
		for i := range rowsOf(tx) {
			put(tx*edge+i, y0+ty*edge, c.outside[tile*tileSize+i*edge:][:min(edge, ny-ty*edge)])
		}
	})
}

func (c *counter[T]) countTile(w *sched.Worker, tx, ty, tile, rows, nz int) {
	run := c.Kernels.PairFocusAsymmetric
	if c.Symmetric {
		run = c.Kernels.PairFocus
	}
	a, r := &c.args, c.radii.from(tile)
	a.ToX, a.ToY, a.Outside, a.NX = r.toX[:tileSize], r.toY[:tileSize], c.outside[tile*tileSize:][:tileSize], kernelRows(rows)
	for z := 0; z < nz; z += callDepth {
		a.NZ = min(callDepth, nz-z)
		a.X, a.Y = c.panelsX[(tx*c.depth+z)*edge:][:a.NZ*edge], c.panelsY[(ty*c.depth+z)*edge:][:a.NZ*edge]
		run(a)
		w.Advance(a.NX * edge * a.NZ)
	}
}
