package engine

import (
	"sync"

	"github.com/fastpald/fastpald/internal/cohesion/pairwise"
	"github.com/fastpald/fastpald/internal/cohesion/triplet"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// focusPass finds r.Sizes. They go in the arena or, if that is nil, on the heap.
func (r *run) focusPass(arena *sched.Arena) {
	if r.plan.Algorithm.Ranked() {
		r.rankRows()
	}
	if r.striped() && r.plan.Wide {
		ringFocus(r, r.Kernels.Move32)
		return
	} else if r.striped() {
		ringFocus(r, r.Kernels.Move16)
		return
	}
	r.sizes = focus.New(arena, r.Kernels, r.n, r.plan.Wide)
	r.Sizes = r.sizes
	switch {
	case r.plan.Algorithm == plan.Reference:
		r.referenceFocus()
	case r.plan.Algorithm.Ranked():
		r.popcountFocus()
	case r.plan.Elem == matrix.Float64: // counts are exact in either type
		paperFocus[float64](r, 8)
	default:
		paperFocus[float32](r, 4)
	}
}

// rankRows is the last that reads the whole input.
func (r *run) rankRows() {
	lo, hi := r.own()
	r.begin(plan.StageRank, hi-lo)
	if r.plan.Reorder {
		r.Order = order.ByNeighbors(r.pool, r.Src, r.team)
	}
	r.Ranks = rank.Compute(r.pool, r.held, r.Kernels, r.Src, r.Order, lo, hi, r.plan.TiedPairs(), r.plan.Wide)
	if r.striped() {
		process.EachOf(r.team, []rank.Extent{r.Ranks.Extent}, func(theirs []rank.Extent) { r.Ranks.Include(theirs[0]) })
	}
	if r.options.AdjustRanks != nil {
		r.options.AdjustRanks(r.Ranks)
	}
	r.dropInput()
}

func (r *run) popcountFocus() {
	r.begin(plan.StageFocus, balls.Work(r.n))
	arena := r.pool.Shared()
	defer arena.Free()
	planes := sync.OnceValue(func() *balls.Planes { return balls.NewPlanes(r.pool, arena, r.Kernels, r.Ranks) })
	counter := balls.NewCounter(r.pool, r.Kernels, r.Ranks.Bits(), r.plan.BallShape(r.Ranks.Bits()))
	defer counter.Free()
	r.focusSteps(func(lo, hi int) {
		counter.Count(planes(), planes(), matrix.Band{RowLo: lo, RowHi: hi, ColLo: lo, ColHi: r.n}, func(x, z0 int, outside []uint32) {
			focus.PutOutside(r.sizes, x, z0, outside)
		})
	})
}

func paperFocus[T matrix.Float](r *run, laneBytes int) {
	if r.plan.Algorithm == plan.Pairwise {
		r.begin(plan.StageFocus, pairwise.FocusWork(r.n)/r.plan.Processes)
		r.focusSteps(func(lo, hi int) { pairwisePass[T](r).Focus(r.sizes, r.plan.PairwiseFocusBlock(laneBytes), lo, hi) })
		return
	}
	// No size is final before the last triple, so the first step that is needed computes them all.
	r.begin(plan.StageFocus, triplet.Work(r.n))
	all := sync.OnceFunc(func() { tripletPass[T](r, r.plan.FocusBlock).Focus(r.sizes) })
	r.focusSteps(func(int, int) { all() })
}

func pairwisePass[T matrix.Float](r *run) pairwise.Pass[T] {
	return pairwise.Pass[T]{Pool: r.pool, Src: r.Src, Symmetric: !r.plan.Asymmetric, Kernels: kernel.PaperOf[T](r.Kernels)}
}

func tripletPass[T matrix.Float](r *run, block int) triplet.Pass[T] {
	return triplet.Pass[T]{Pool: r.pool, Src: r.Src, Kernels: kernel.PaperOf[T](r.Kernels), Edge: r.plan.TripletBlock(block)}
}
