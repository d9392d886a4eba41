package engine

import (
	"github.com/fastpald/fastpald/internal/balls"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/order"
	"github.com/fastpald/fastpald/internal/pairwise"
	"github.com/fastpald/fastpald/internal/plan"
	"github.com/fastpald/fastpald/internal/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/triplet"
)

// focusPass fills r.sizes, in the arena or, if that is nil, on the heap.
func (r *run) focusPass(arena *sched.Arena) {
	r.sizes = focus.New(arena, r.plan.Kernels, r.n, r.plan.Wide)
	r.Sizes = r.sizes
	switch {
	case r.plan.Algorithm == plan.Reference:
		r.referenceFocus()
	case r.plan.Algorithm.Ranked():
		r.rankRows()
		r.popcountFocus()
	case r.plan.Elem == matrix.Float64: // counts are exact in either type
		paperFocus[float64](r, 8)
	default:
		paperFocus[float32](r, 4)
	}
}

func (r *run) rankRows() {
	r.begin(plan.StageRank, r.n)
	if r.plan.Reorder {
		r.Order = order.ByNeighbors(r.pool, r.Src)
	}
	r.ranks = rank.Compute(r.pool, r.pool.Shared(), r.plan.Kernels, r.Src, r.Order, 0, r.n, r.plan.Wide)
}

func (r *run) popcountFocus() {
	r.begin(plan.StageFocus, balls.Work(r.n))
	arena := r.pool.Shared()
	defer arena.Free()
	planes := balls.NewPlanes(r.pool, arena, r.plan.Kernels, r.ranks)
	counter := balls.NewCounter(r.pool, r.plan.Kernels, r.ranks.Bits(), r.plan.BallShape(r.ranks.Bits()))
	defer counter.Free()
	counter.Count(planes, planes, matrix.Band{RowHi: r.n, ColHi: r.n}, func(x, z0 int, outside []uint32) {
		focus.PutOutside(r.sizes, x, z0, outside)
	})
}

func paperFocus[T matrix.Float](r *run, laneBytes int) {
	if r.plan.Algorithm == plan.Pairwise {
		r.begin(plan.StageFocus, pairwise.FocusWork(r.n))
		pairwisePass[T](r).Focus(r.sizes, r.plan.PairwiseFocusBlock(laneBytes), 0, r.n)
		return
	}
	r.begin(plan.StageFocus, triplet.Work(r.n))
	tripletPass[T](r, r.plan.FocusBlock).Focus(r.sizes)
}

func pairwisePass[T matrix.Float](r *run) pairwise.Pass[T] {
	return pairwise.Pass[T]{Pool: r.pool, Src: r.Src, Symmetric: !r.plan.Asymmetric, Kernels: kernel.PaperOf[T](r.plan.Kernels)}
}

func tripletPass[T matrix.Float](r *run, block int) triplet.Pass[T] {
	return triplet.Pass[T]{Pool: r.pool, Src: r.Src, Kernels: kernel.PaperOf[T](r.plan.Kernels), Edge: r.plan.TripletBlock(block)}
}
