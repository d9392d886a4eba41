package pairwise

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/cohesion"
	pairs "github.com/fastpald/fastpald/internal/focus/pairwise"
	"github.com/fastpald/fastpald/internal/pass"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

const (
	edge     = kernel.PairEdge
	tileSize = edge * edge
	strip    = kernel.PairStrip
)

// fetchTiles is the number of tiles of pairs fetched together, so that rows are read in long pieces.
const fetchTiles = 8

// panel computes whole columns of the cohesion matrix.
type panel[T matrix.Float] struct {
	pairs.Pass[T]
	run       int // the most terms added up in T
	z0, width int
	stride    int       // between strips
	distances []T       // [strip][point][z]: d[z,point]
	sums      []float64 // the same shape: C[point,z]
	radii     pairs.Radii[T]
	weights   []T
	cx, cy    []T
	row       []T
	out       []float64
	args      kernel.PairCohesion[T]
	drainArgs kernel.Drain[T]
}

func newPanel[T matrix.Float](p pairs.Pass[T], a *sched.Arena, width, run int) *panel[T] {
	n := p.Src.Len()
	stride, tiles := pairs.KernelRows(n)*strip, min(fetchTiles, pass.CeilDiv(n, edge))
	a.Reserve(panelBytes(n, width, int(unsafe.Sizeof(T(0)))))
	return &panel[T]{
		Pass: p, run: run, stride: stride,
		distances: sched.Make[T](a, width/strip*stride),
		sums:      sched.Make[float64](a, width/strip*stride),
		radii:     p.NewRadii(a, tiles),
		weights:   sched.Make[T](a, tiles*tileSize),
		cx:        sched.Make[T](a, edge*strip),
		cy:        sched.Make[T](a, edge*strip),
		row:       sched.Make[T](a, max(width, tiles*edge)),
		out:       sched.Make[float64](a, width),
	}
}

// panelBytes is the memory that a panel takes, in lanes of the given size.
func panelBytes(n, width, laneBytes int) int {
	return (pairs.KernelRows(n)+1)*width*(laneBytes+8) + (3*min(fetchTiles, pass.CeilDiv(n, edge))+2)*tileSize*laneBytes
}

// addUp gives out the sums C*(n-1), a step of columns at a time. A task owns width columns,
// a multiple of kernel.PairStrip, and visits every pair. No sum in T has more than run terms,
// a power of two from kernel.PairRows to kernel.PairEdge.
func addUp[T matrix.Float](p pairs.Pass[T], sizes *focus.Sizes, width, run int, steps []cohesion.Step, out sink.Sink) {
	n := p.Src.Len()
	reciprocals := focus.Reciprocals[T](n)
	scratch := sched.NewScratch(p.Pool, func(a *sched.Arena) *panel[T] { return newPanel(p, a, width, run) })
	defer scratch.Free()
	for _, step := range steps {
		lo, hi := step[0].ColLo, step[0].ColHi
		out.Step(func() {
			p.Pool.Ranges(hi-lo, width, func(w *sched.Worker, from, to int) {
				c := scratch.Of(w)
				c.load(w, lo+from, to-from)
				for x0 := 0; x0 < n; x0 += edge {
					xs := pairs.Points{Lo: x0, Count: min(edge, n-x0)}
					c.share(w, xs, c.distances[x0*strip:], c.sums[x0*strip:], c.stride, func(i, y0 int, dst []T) {
						focus.Weights(sizes, reciprocals, x0+i, y0, dst)
					})
				}
				for x := range n {
					out.Put(w, x, c.z0, c.gather(c.sums[x*strip:], c.stride))
				}
			})
		}, step...)
	}
}

// load starts on the given columns.
func (c *panel[T]) load(w *sched.Worker, z0, width int) {
	c.z0, c.width = z0, width
	n := c.Src.Len()
	for x0 := 0; x0 < n; x0 += edge {
		count := min(edge, n-x0)
		for s := range pass.CeilDiv(width, strip) {
			clear(c.sums[s*c.stride+x0*strip:][:count*strip])
		}
		if c.Symmetric {
			for x := x0; x < x0+count; x++ {
				pairs.Spread(c.distances[x*strip:], c.stride, strip, matrix.Row(c.Src, x, z0, c.row[:width]))
			}
		} else {
			for z := range width {
				to := c.distances[z/strip*c.stride+x0*strip+z%strip:]
				for i, d := range matrix.Row(c.Src, z0+z, x0, c.row[:count]) {
					to[i*strip] = d
				}
			}
		}
		matrix.Evict(c.Src)
		w.Advance(0)
	}
}

// share adds the terms of the pairs of up to edge points x: those with every y for a list, and
// those with later y for a range. The points' distances and sums have strips stride apart.
func (c *panel[T]) share(w *sched.Worker, xs pairs.Points, distances []T, sums []float64, stride int, weights func(i, y0 int, dst []T)) {
	n, rows := c.Src.Len(), pairs.KernelRows(xs.Count)
	for y0 := xs.Lo; y0 < n; y0 += fetchTiles * edge {
		ny := min(fetchTiles*edge, n-y0)
		c.LoadRadii(c.radii, xs, y0, c.row[:ny])
		for i := range rows {
			if i < xs.Count {
				weights(i, y0, c.row[:ny])
			} else {
				clear(c.row[:ny])
			}
			pairs.Spread(c.weights[i*edge:], tileSize, edge, c.row[:ny])
		}
		for tile := range pass.CeilDiv(ny, edge) {
			for s := range pass.CeilDiv(c.width, strip) {
				y := s*c.stride + (y0+tile*edge)*strip
				count := min(edge, ny-tile*edge) * strip
				c.shareTile(w, tile, distances[s*stride:][:rows*strip], sums[s*stride:], c.distances[y:][:count], c.sums[y:])
			}
		}
	}
	matrix.Evict(c.Src)
}

func (c *panel[T]) shareTile(w *sched.Worker, tile int, dx []T, sumsX []float64, dy []T, sumsY []float64) {
	run := c.Kernels.PairCohesionAsymmetric
	if c.Symmetric {
		run = c.Kernels.PairCohesion
	}
	a, r, nx, ny := &c.args, c.radii.From(tile), len(dx)/strip, len(dy)/strip
	for x := 0; x < nx; x += c.run {
		for y := 0; y < ny; y += c.run {
			a.NX, a.NY = min(c.run, nx-x), min(c.run, ny-y)
			a.X, a.CX = dx[x*strip:][:a.NX*strip], c.cx[:a.NX*strip]
			a.Y, a.CY = dy[y*strip:][:a.NY*strip], c.cy[:a.NY*strip]
			pair := x*edge + y
			a.ToX, a.ToY, a.W = r.ToX[pair:tileSize], r.ToY[pair:tileSize], c.weights[tile*tileSize:][pair:tileSize]
			a.Ahead = &sumsY[y*strip]
			run(a)
			c.drain(a.CX, sumsX[x*strip:])
			c.drain(a.CY, sumsY[y*strip:])
		}
	}
	w.Advance(nx * ny * strip)
}

func (c *panel[T]) drain(from []T, to []float64) {
	c.drainArgs.From, c.drainArgs.To = from, to[:len(from)]
	c.Kernels.Drain(&c.drainArgs)
}

// gather joins the strips of one row.
func (c *panel[T]) gather(sums []float64, stride int) []float64 {
	for z := 0; z < c.width; z += strip {
		copy(c.out[z:], sums[z/strip*stride:][:strip])
	}
	return c.out[:c.width]
}
