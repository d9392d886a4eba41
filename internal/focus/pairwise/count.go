package pairwise

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	// packDepth is the number of third points packed at a time.
	packDepth = 256
	// callDepth is the number in one kernel call, whose two panels fit the first-level cache.
	callDepth = 64
)

// Counter sizes the foci of a block of pairs.
type Counter[T matrix.Float] struct {
	Pass[T]
	tiles            int // along either side of a block
	depth            int
	radii            Radii[T] // [tile of x][tile of y]
	outside          []T
	panelsX, panelsY []T // [tile][z][edge]
	row              []T
	args             kernel.PairFocus[T]
}

// NewCounter returns one worker's Counter, for blocks of the given side.
func (p Pass[T]) NewCounter(a *sched.Arena, block int) *Counter[T] {
	tiles, depth := block/edge, min(packDepth, p.Src.Len())
	a.Reserve(CounterBytes(block, int(unsafe.Sizeof(T(0)))))
	return &Counter[T]{
		Pass: p, tiles: tiles, depth: depth,
		radii:   p.NewRadii(a, tiles*tiles),
		outside: sched.Make[T](a, tiles*tiles*tileSize),
		panelsX: sched.Make[T](a, tiles*depth*edge),
		panelsY: sched.Make[T](a, tiles*depth*edge),
		row:     sched.Make[T](a, block),
	}
}

// CounterBytes is the memory that a Counter takes, in lanes of the given size.
func CounterBytes(block, laneBytes int) int { return (3*block + 2*packDepth + 1) * block * laneBytes }

// fill fills rows lo to hi-1 of sizes. lo is a multiple of block, and block of kernel.PairEdge.
// A task owns a block of pairs and visits every z, so there is nothing to reduce.
func (p Pass[T]) fill(sizes *focus.Sizes, block, lo, hi int) {
	n := p.Src.Len()
	var tasks [][2]int
	for x0 := lo; x0 < hi; x0 += block {
		for y0 := x0; y0 < n; y0 += block {
			tasks = append(tasks, [2]int{x0, y0})
		}
	}
	scratch := sched.NewScratch(p.Pool, func(a *sched.Arena) *Counter[T] { return p.NewCounter(a, block) })
	defer scratch.Free()
	p.Pool.Each(len(tasks), func(w *sched.Worker, task int) {
		c, x0, y0 := scratch.Of(w), tasks[task][0], tasks[task][1]
		xs := Points{Lo: x0, Count: min(block, hi-x0)}
		c.Count(w, xs, y0, func(i, y int, outside []T) { focus.PutOutside(sizes, x0+i, y, outside) })
	})
}

// Count gives put, for the i-th x, how many points are outside its foci with y, y+1 and so on.
// For a range of x it leaves out the tiles below the diagonal.
func (c *Counter[T]) Count(w *sched.Worker, xs Points, y0 int, put func(i, y int, outside []T)) {
	n := c.Src.Len()
	ny := min(c.tiles*edge, n-y0)
	eachTile := func(visit func(tx, ty, tile int)) {
		for tx := range pass.CeilDiv(xs.Count, edge) {
			for ty := range pass.CeilDiv(ny, edge) {
				if xs.List != nil || xs.Lo+tx*edge <= y0+ty*edge {
					visit(tx, ty, tx*c.tiles+ty)
				}
			}
		}
	}
	rowsOf := func(tx int) int { return min(edge, xs.Count-tx*edge) }

	clear(c.outside)
	for tx := range pass.CeilDiv(xs.Count, edge) {
		c.LoadRadii(c.radii.From(tx*c.tiles), Points{xs.Lo + tx*edge, rowsOf(tx), xs.List}, y0, c.row[:ny])
		matrix.Evict(c.Src)
	}
	for z0 := 0; z0 < n; z0 += c.depth {
		nz := min(c.depth, n-z0)
		for z := range nz {
			Spread(c.panelsX[z*edge:], c.depth*edge, edge, c.distancesTo(z0+z, xs, c.row[:xs.Count]))
			Spread(c.panelsY[z*edge:], c.depth*edge, edge, matrix.Row(c.Src, z0+z, y0, c.row[:ny]))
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

func (c *Counter[T]) countTile(w *sched.Worker, tx, ty, tile, rows, nz int) {
	run := c.Kernels.PairFocusAsymmetric
	if c.Symmetric {
		run = c.Kernels.PairFocus
	}
	a, r := &c.args, c.radii.From(tile)
	a.ToX, a.ToY, a.Outside, a.NX = r.ToX[:tileSize], r.ToY[:tileSize], c.outside[tile*tileSize:][:tileSize], KernelRows(rows)
	for z := 0; z < nz; z += callDepth {
		a.NZ = min(callDepth, nz-z)
		a.X, a.Y = c.panelsX[(tx*c.depth+z)*edge:][:a.NZ*edge], c.panelsY[(ty*c.depth+z)*edge:][:a.NZ*edge]
		run(a)
		w.Advance(a.NX * edge * a.NZ)
	}
}
