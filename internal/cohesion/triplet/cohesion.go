package triplet

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// cohesion is the state of the second pass. upper holds C[x,y] and lower C[y,x], both at (x, y).
type cohesion[T matrix.Float] struct {
	Pass[T]
	run          int
	ties         ties
	d, w         triangle[T]
	upper, lower triangle[float64]
}

// partials is one worker's short sums of upper and lower, for the pairs (x, z).
type partials[T matrix.Float] struct {
	xz    [2][]T
	spare []T
	args  kernel.TripletCohesion[T]
	drain kernel.Drain[T]
}

// Cohesion gives out the sums C*(n-1), but for the diagonal, step rows at a time.
// No sum in T has more than run terms, a multiple of kernel.TripletRows.
func (p Pass[T]) Cohesion(sizes *focus.Sizes, run, step int, out sink.Sink) {
	n := p.Src.Len()
	// A sum over z has Edge/8 terms in each of 8 lanes, and three more additions join those.
	p.Edge = min(p.Edge, max(kernel.TripletLanes, 8*(run-3)&^(kernel.TripletLanes-1)))
	arena := p.Pool.Shared()
	defer arena.Free()
	c := cohesion[T]{p, min(run, p.Edge), p.findTies(), p.packDistances(arena), newTriangle[T](p, arena), newTriangle[float64](p, arena), newTriangle[float64](p, arena)}
	reciprocals := focus.Reciprocals[T](n)
	p.eachBlock(func(_ *sched.Worker, i, j int) {
		for x := range p.extent(i) {
			focus.Weights(sizes, reciprocals, i*p.Edge+x, j*p.Edge, c.w.rows(i, j, x, 1))
		}
	})
	scratch := sched.NewScratch(p.Pool, c.newPartials)
	defer scratch.Free()
	p.eachTriple(func(w *sched.Worker, t triple) { c.add(w, scratch.Of(w), t) })
	p.eachBlock(func(_ *sched.Worker, i, j int) { c.addTwins(i, j) })

	buffer := sched.Buffers[float64](p.Pool, n)
	for lo := 0; lo < n; lo += step {
		hi := min(n, lo+step)
		out.Step(func() {
			p.Pool.Ranges(hi-lo, sink.RowsPerTask, func(w *sched.Worker, from, to int) {
				row := buffer(w)
				for x := lo + from; x < lo+to; x++ {
					c.readRow(x, row)
					out.Put(w, x, 0, row)
				}
			})
		}, matrix.Band{RowLo: lo, RowHi: hi, ColHi: n})
	}
}

func (c cohesion[T]) newPartials(a *sched.Arena) *partials[T] {
	// The slack keeps the arrays from lying 4 KiB apart, where a store delays loads from the others.
	size := c.run * c.Edge
	return &partials[T]{xz: [2][]T{sched.Make[T](a, size+80)[:size], sched.Make[T](a, size+80)[:size]}, spare: c.newSpare(a)}
}

func (c cohesion[T]) add(w *sched.Worker, s *partials[T], t triple) {
	a := &s.args
	for x0 := 0; x0 < c.extent(t.i); x0 += c.run {
		rows := min(c.run, c.extent(t.i)-x0)
		upper, lower := c.upper.rows(t.i, t.k, x0, rows), c.lower.rows(t.i, t.k, x0, rows)
		for y0 := 0; y0 < c.extent(t.j); y0 += c.run {
			for y := y0; y < min(y0+c.run, c.extent(t.j)); y += kernel.TripletRows {
				at, ok := t.call(x0, rows, y)
				if !ok {
					continue
				}
				a.Triplets, a.WXY, a.WXZ, a.WYZ = c.triplets(c.d, at, s.spare), c.w.xy(at), c.w.xz(at), c.w.yz(at)
				a.CXY, a.CYX, a.CYZ, a.CZY = c.upper.xy(at), c.lower.xy(at), c.upper.yz(at), c.lower.yz(at)
				a.CXZ, a.CZX = s.xz[0][at.z:], s.xz[1][at.z:]
				ahead := (y - y0) * len(upper) / c.run // so that all is in the cache for the drain
				a.Ahead = [2]*float64{&upper[ahead], &lower[ahead]}
				a.Strict = c.ties.none(t, t.j*c.Edge+y)
				c.Kernels.TripletCohesion(a)
				w.Advance(at.nx * kernel.TripletRows * a.NZ)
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
func (c cohesion[T]) addTwins(i, j int) {
	for at, d := range c.d.block(i, j) {
		if d == 0 {
			half := float64(c.w.block(i, j)[at]) / 2
			c.upper.block(i, j)[at] += half
			c.lower.block(i, j)[at] += half
		}
	}
}

func (c cohesion[T]) readRow(x int, row []float64) {
	i, within := x/c.Edge, x%c.Edge
	for j := i; j < c.blocks(); j++ {
		copy(row[j*c.Edge:], c.upper.rows(i, j, within, 1))
	}
	for j := range i + 1 {
		column := c.lower.block(j, i)[within:]
		for z := range min(c.Edge, x-j*c.Edge) {
			row[j*c.Edge+z] = column[z*c.Edge]
		}
	}
}
