package engine

import (
	"slices"

	"github.com/fastpald/fastpald/internal/cohesion/lookup"
	"github.com/fastpald/fastpald/internal/cohesion/pairwise"
	"github.com/fastpald/fastpald/internal/cohesion/tiled"
	"github.com/fastpald/fastpald/internal/cohesion/triplet"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// cohesionPass gives out the final entries of C. single says that it stores them as float32.
func (r *run) cohesionPass(keeper sink.Keeper, single bool) {
	out := r.NewSettler(r.pool, r.stepped(keeper, r.method(), r.plan.Step), r.diagonal, r.doubt(), single)
	switch {
	case r.plan.Algorithm == plan.Reference:
		r.referenceCohesion(out)
	case r.plan.Algorithm == plan.Tiled:
		r.tiledCohesion(out)
	case r.plan.Algorithm == plan.Lookup:
		r.lookupCohesion(out)
	case r.plan.WideLanes():
		paperCohesion[float64](r, 8, out)
	default:
		paperCohesion[float32](r, 4, out)
	}
	out.Finish()
}

func (r *run) tiledCohesion(out sink.Sink) {
	r.begin(plan.StageCohesion, tiled.Work(r.n)/r.plan.Processes)
	pass := tiled.New(r.pool, r.Kernels, r.n, r.plan.TiledBlock(), r.plan.Double)
	defer pass.Free()
	switch sizes := r.Sizes.(type) {
	case focus.Stripe[uint16]:
		ringTiled(r, pass, sizes, out)
	case focus.Stripe[uint32]:
		ringTiled(r, pass, sizes, out)
	default:
		pass.All(r.Ranks, sizes, r.plan.Step, out)
	}
}

func (r *run) lookupCohesion(out sink.Sink) {
	bits := r.Ranks.Bits()
	if r.plan.OnBalls() {
		r.begin(plan.StageCohesion, balls.SumWork(r.n)/r.plan.Processes)
		byRows(r, balls.NewSummer(r.pool, r.Kernels, r.n, bits, r.plan.SumShape(bits), r.plan.Double), balls.NewPlanes, out)
		return
	}
	r.begin(plan.StageCohesion, lookup.Work(r.n)/r.plan.Processes)
	byRows(r, lookup.New(r.pool, r.Kernels, r.n, bits, r.plan.LookupShape(bits), r.lookupAccuracy()), lookup.NewSide, out)
}

// rowPass computes rows of C from ranks that are packed as an S.
type rowPass[S any] interface {
	Rows(xs S, sides []S, sizes focus.Rows, lo, hi int, out sink.Sink)
	Free()
}

// byRows takes this process's rows, a step at a time, against its own ranks and any others'.
func byRows[S any](r *run, pass rowPass[S], pack func(*sched.Pool, *sched.Arena, *kernel.Set, *rank.Matrix) S, out sink.Sink) {
	defer pass.Free()
	arena := r.pool.Shared()
	defer arena.Free()
	mine := pack(r.pool, arena, r.Kernels, r.Ranks)
	own := matrix.Band{ColLo: r.Ranks.Lo, ColHi: r.Ranks.Hi}
	against := func(sides []S, bands []matrix.Band) {
		for lo := r.Ranks.Lo; lo < r.Ranks.Hi && len(sides) > 0; lo += r.plan.Step {
			hi := min(r.Ranks.Hi, lo+r.plan.Step)
			for i := range bands {
				bands[i].RowLo, bands[i].RowHi = lo, hi
			}
			out.Step(func() { pass.Rows(mine, sides, r.Sizes, lo, hi, out) }, bands...)
		}
	}
	if !r.striped() {
		against([]S{mine}, []matrix.Band{own})
		return
	}
	r.eachTurn(func(t turn) {
		var sides []S
		var bands []matrix.Band
		if t.first {
			sides, bands = []S{mine}, []matrix.Band{own}
		}
		if t.theirs.Lo < t.theirs.Hi {
			sides, bands = append(sides, pack(r.pool, t.arena, r.Kernels, t.theirs)), append(bands, matrix.Band{ColLo: t.theirs.Lo, ColHi: t.theirs.Hi})
		}
		against(sides, bands)
	})
}

// allowed returns half of the contract's tolerance, as a share of any row's weights.
// Those add up to at most twice its diagonal.
func (r *run) allowed() float64 {
	return r.plan.Tolerance() * r.threshold / (2 * slices.Max(r.diagonal))
}

func (r *run) lookupAccuracy() lookup.Accuracy { return lookup.AccuracyFor(r.allowed(), r.plan.Double) }

// doubt returns the most by which an entry from the cohesion pass can be off.
func (r *run) doubt() float64 {
	weights, rounding := 2*slices.Max(r.diagonal), float64(r.n)*0x1p-54
	switch {
	case r.plan.Algorithm == plan.Tiled:
		return weights * (tiled.Error(r.plan.Double) + rounding/8)
	case r.plan.OnBalls():
		return weights * (balls.SumError(r.plan.Double) + rounding/8)
	case r.plan.Algorithm == plan.Lookup:
		return weights * (r.lookupAccuracy().Error() + rounding/8)
	case r.plan.WideLanes():
		return weights * rounding
	}
	return r.plan.Tolerance() * 2 * r.threshold
}

func paperCohesion[T matrix.Float](r *run, laneBytes int, out sink.Sink) {
	// No entry exceeds the diagonal of its row.
	terms := r.plan.Run(slices.Max(r.diagonal) / (2 * r.threshold))
	if r.plan.Algorithm == plan.Triplet {
		r.begin(plan.StageCohesion, triplet.Work(r.n))
		tripletPass[T](r, r.plan.CohesionBlock).Cohesion(r.sizes, terms, r.plan.Step, out)
		return
	}
	r.begin(plan.StageCohesion, pairwise.CohesionWork(r.n)/r.plan.Processes)
	pairwisePass[T](r).Cohesion(r.sizes, r.plan.PairwiseCohesionBlock(laneBytes), terms, r.plan.Step, out)
}
