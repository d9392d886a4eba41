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

// partials is one worker's short sums, in the same pairs as upper and lower.
type partials[T matrix.Float] struct {
	xy, xz, yz [2][]T
	spare      []T
	args       kernel.TripletCohesion[T]
	drain      kernel.Drain[T]
}

// Cohesion gives out the sums C*(n-1), but for the diagonal, step rows at a time.
// No sum in T has more than run terms, a multiple of kernel.TripletRows.
func (p Pass[T]) Cohesion(sizes *focus.Sizes, run, step int, out sink.Sink) {
	n := p.Src.Len()
	arena := p.Pool.Shared()
	defer arena.Free()
	c := cohesion[T]{p, min(run, p.Edge), p.findTies(), p.packDistances(arena), newTriangle[T](p, arena), newTriangle[float64](p, arena), newTriangle[float64](p, arena)}
	reciprocals := focus.Reciprocals[T](n)
	p.eachBlock(func(_ *sched.Worker, i, j int) {
		for x := range p.extent(i) {
			focus.Weights(sizes, reciprocals, i*p.Edge+x, j*p.Edge, p.rows(c.w.block(i, j), x, 1))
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
	pair := func(rows int) [2][]T {
		size := rows * c.Edge
		return [2][]T{sched.Make[T](a, size+80)[:size], sched.Make[T](a, size+80)[:size]}
	}
	return &partials[T]{xy: pair(c.run), xz: pair(c.run), yz: pair(kernel.TripletRows), spare: c.newSpare(a)}
}

func (c cohesion[T]) add(w *sched.Worker, s *partials[T], t triple) {
	drain := func(from [2][]T, i, j, row, rows int) {
		for side, to := range [...]triangle[float64]{c.upper, c.lower} {
			s.drain.From, s.drain.To = from[side][:rows*c.Edge], to.block(i, j)[row*c.Edge:][:rows*c.Edge]
			c.Kernels.Drain(&s.drain)
		}
	}
	a := &s.args
	a.CXZ, a.CZX, a.CYZ, a.CZY = s.xz[0], s.xz[1], s.yz[0], s.yz[1]
	for x0 := 0; x0 < c.extent(t.i); x0 += c.run {
		rows := min(c.run, c.extent(t.i)-x0)
		for y0 := 0; y0 < c.extent(t.j); y0 += c.run {
			for y := y0; y < min(y0+c.run, c.extent(t.j)); y += kernel.TripletRows {
				nx := t.rowsBefore(y, x0, rows)
				if nx <= 0 {
					continue
				}
				weights := c.triplets(c.w, t, x0, nx, y, nil)
				a.Triplets, a.WXY, a.WXZ, a.WYZ = c.triplets(c.d, t, x0, nx, y, s.spare), weights.XY, weights.XZ, weights.YZ
				a.CXY, a.CYX = s.xy[0][y:], s.xy[1][y:]
				a.Strict = c.ties.none(t, t.j*c.Edge+y)
				c.Kernels.TripletCohesion(a)
				drain(s.yz, t.j, t.k, y, kernel.TripletRows)
				w.Advance(nx * kernel.TripletRows * c.Edge)
			}
			drain(s.xz, t.i, t.k, x0, rows)
		}
		drain(s.xy, t.i, t.j, x0, rows)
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
		copy(row[j*c.Edge:], c.upper.block(i, j)[within*c.Edge:][:c.Edge])
	}
	for j := range i + 1 {
		column := c.lower.block(j, i)[within:]
		for z := range min(c.Edge, x-j*c.Edge) {
			row[j*c.Edge+z] = column[z*c.Edge]
		}
	}
}
