package engine

import (
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// Distance is d[z,x].
type Distance = func(z, x int) float64

// Definition is the exported reference, a pair at a time, so that it runs on the workers
// and can be cancelled.
type Definition struct {
	// Size returns |U(x,y)|.
	Size func(d Distance, n, x, y int) int
	// Support adds the terms of y to row x of C*(n-1).
	Support func(d Distance, x, y, size int, row []float64)
}

func (r *run) referenceFocus() {
	r.begin(plan.StageFocus, r.n*r.n/2)
	r.focusSteps(r.referenceSizes)
}

func (r *run) referenceSizes(lo, hi int) {
	r.pool.Each(hi-lo, func(w *sched.Worker, i int) {
		x, outside := lo+i, make([]uint32, r.n)
		for y := x + 1; y < r.n; y++ {
			outside[y] = uint32(r.n - r.options.Definition.Size(r.Src.At, r.n, x, y))
			w.Advance(1)
		}
		focus.PutOutside(r.sizes, x, 0, outside)
	})
}

func (r *run) referenceRow(w *sched.Worker, x int, row []float64, size func(y int) int) {
	for y := range r.n {
		if y != x {
			r.options.Definition.Support(r.Src.At, x, y, size(y), row)
		}
		w.Advance(1)
	}
}

func (r *run) referenceCohesion(out sink.Sink) {
	r.begin(plan.StageCohesion, r.n*r.n)
	for lo := 0; lo < r.n; lo += r.plan.Step {
		hi := min(r.n, lo+r.plan.Step)
		out.Step(func() {
			r.pool.Each(hi-lo, func(w *sched.Worker, i int) {
				x, row := lo+i, make([]float64, r.n)
				r.referenceRow(w, x, row, func(y int) int { return r.sizes.At(x, y) })
				out.Put(w, x, 0, row)
			})
		}, matrix.Band{RowLo: lo, RowHi: hi, ColHi: r.n})
	}
}

func (r *run) referenceRows(chosen []int, rows [][]float64) {
	r.begin(plan.StageCohesion, len(chosen)*r.n)
	r.pool.Each(len(chosen), func(w *sched.Worker, i int) {
		r.referenceRow(w, chosen[i], rows[i], func(y int) int { return r.options.Definition.Size(r.Src.At, r.n, chosen[i], y) })
		for z := range rows[i] {
			rows[i][z] /= float64(r.n - 1)
		}
	})
}
