package triplet

import (
	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	triples "github.com/fastpald/fastpald/internal/focus/triplet"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// sums is the state of the second pass. upper holds C[x,y] and lower C[y,x], both at (x, y).
type sums[T matrix.Float] struct {
	triples.Pass[T]
	run          int
	equals       equals
	d, w         triples.Triangle[T]
	upper, lower triples.Triangle[float64]
}

// partials is one worker's short sums of upper and lower, for the pairs (x, z).
type partials[T matrix.Float] struct {
	xz    [2][]T
	spare []T
	args  kernel.TripletCohesion[T]
	drain kernel.Drain[T]
}

// addUp gives out the sums C*(n-1), but for the diagonal, a step of rows at a time.
// No sum in T has more than run terms, a multiple of kernel.TripletRows.
func addUp[T matrix.Float](p triples.Pass[T], sizes *focus.Sizes, run int, steps []cohesion.Step, out sink.Sink) {
	n := p.Src.Len()
	// A sum over z has Edge/8 terms in each of 8 lanes, and three more additions join those.
	p.Edge = min(p.Edge, max(kernel.TripletLanes, 8*(run-3)&^(kernel.TripletLanes-1)))
	arena := p.Pool.Shared()
	defer arena.Free()
	c := sums[T]{p, min(run, p.Edge), findEquals(p), p.PackDistances(arena), triples.NewTriangle[T](p, arena), triples.NewTriangle[float64](p, arena), triples.NewTriangle[float64](p, arena)}
	reciprocals := focus.Reciprocals[T](n)
	p.EachBlock(func(_ *sched.Worker, i, j int) {
		for x := range p.Extent(i) {
			focus.Weights(sizes, reciprocals, i*p.Edge+x, j*p.Edge, c.w.Rows(i, j, x, 1))
		}
	})
	scratch := sched.NewScratch(p.Pool, c.newPartials)
	defer scratch.Free()
	p.EachTriple(func(w *sched.Worker, t triples.Triple) { c.add(w, scratch.Of(w), t) })
	p.EachBlock(func(_ *sched.Worker, i, j int) { c.addTwins(i, j) })

	buffer := sched.Buffers[float64](p.Pool, n)
	for _, step := range steps {
		lo, hi := step[0].RowLo, step[0].RowHi
		out.Step(func() {
			p.Pool.Ranges(hi-lo, sink.RowsPerTask, func(w *sched.Worker, from, to int) {
				row := buffer(w)
				for x := lo + from; x < lo+to; x++ {
					c.readRow(x, row)
					out.Put(w, x, 0, row)
				}
			})
		}, step...)
	}
}

func (c sums[T]) newPartials(a *sched.Arena) *partials[T] {
	// The slack keeps the arrays from lying 4 KiB apart, where a store delays loads from the others.
	size := c.run * c.Edge
	return &partials[T]{xz: [2][]T{sched.Make[T](a, size+80)[:size], sched.Make[T](a, size+80)[:size]}, spare: c.NewSpare(a)}
}

func (c sums[T]) add(w *sched.Worker, s *partials[T], t triples.Triple) {
	a := &s.args
	for x0 := 0; x0 < c.Extent(t.I); x0 += c.run {
		rows := min(c.run, c.Extent(t.I)-x0)
		upper, lower := c.upper.Rows(t.I, t.K, x0, rows), c.lower.Rows(t.I, t.K, x0, rows)
		for y0 := 0; y0 < c.Extent(t.J); y0 += c.run {
			for y := y0; y < min(y0+c.run, c.Extent(t.J)); y += kernel.TripletRows {
				at, ok := t.Call(x0, rows, y)
				if !ok {
					continue
				}
				a.Triplets, a.WXY, a.WXZ, a.WYZ = c.Triplets(c.d, at, s.spare), c.w.XY(at), c.w.XZ(at), c.w.YZ(at)
				a.CXY, a.CYX, a.CYZ, a.CZY = c.upper.XY(at), c.lower.XY(at), c.upper.YZ(at), c.lower.YZ(at)
				a.CXZ, a.CZX = s.xz[0][at.Z:], s.xz[1][at.Z:]
				ahead := (y - y0) * len(upper) / c.run // so that all is in the cache for the drain
				a.Ahead = [2]*float64{&upper[ahead], &lower[ahead]}
				a.Strict = c.equals.none(t, t.J*c.Edge+y)
				c.Kernels.TripletCohesion(a)
				w.Advance(at.NX * kernel.TripletRows * a.NZ)
			}
			for side, to := range [...][]float64{upper, lower} {
				s.drain.From, s.drain.To = s.xz[side][:len(to)], to
				c.Kernels.Drain(&s.drain)
			}
		}
	}
}

// addTwins adds the one term off the diagonal that no triple has: in their own focus, each of
// two points at distance 0 gives half of its support to the other.
func (c sums[T]) addTwins(i, j int) {
	for at, d := range c.d.Block(i, j) {
		if d == 0 {
			half := float64(c.w.Block(i, j)[at]) / 2
			c.upper.Block(i, j)[at] += half
			c.lower.Block(i, j)[at] += half
		}
	}
}

func (c sums[T]) readRow(x int, row []float64) {
	i, within := x/c.Edge, x%c.Edge
	for j := i; j < c.Blocks(); j++ {
		copy(row[j*c.Edge:], c.upper.Rows(i, j, within, 1))
	}
	for j := range i + 1 {
		column := c.lower.Block(j, i)[within:]
		for z := range min(c.Edge, x-j*c.Edge) {
			row[j*c.Edge+z] = column[z*c.Edge]
		}
	}
}
