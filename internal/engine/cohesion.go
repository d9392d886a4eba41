package engine

import (
	"slices"

	"github.com/fastpald/fastpald/internal/lookup"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pairwise"
	"github.com/fastpald/fastpald/internal/plan"
	"github.com/fastpald/fastpald/internal/sink"
	"github.com/fastpald/fastpald/internal/tiled"
	"github.com/fastpald/fastpald/internal/triplet"
)

// cohesionPass gives out the final entries of C. single says that it stores them as float32.
func (r *run) cohesionPass(out sink.Sink, single bool) {
	out = r.NewSettler(r.pool, out, r.diagonal, r.doubt(), single)
	switch {
	case r.plan.Algorithm == plan.Reference:
		r.referenceCohesion(out)
	case r.plan.Algorithm == plan.Tiled:
		r.begin(plan.StageCohesion, tiled.Work(r.n))
		pass := tiled.New(r.pool, r.plan.Kernels, r.n, r.plan.TiledBlock(), r.plan.Double)
		pass.All(r.ranks, r.sizes, min(r.plan.Step, r.n), out)
		pass.Free()
	case r.plan.Algorithm == plan.Lookup:
		r.begin(plan.StageCohesion, lookup.Work(r.n))
		pass := lookup.New(r.pool, r.plan.Kernels, r.n, r.ranks.Bits(), r.plan.LookupShape(r.ranks.Bits()), r.lookupAccuracy())
		pass.All(r.ranks, r.sizes, r.plan.Step, out)
		pass.Free()
	case r.plan.WideLanes():
		paperCohesion[float64](r, 8, out)
	default:
		paperCohesion[float32](r, 4, out)
	}
	out.Finish()
}

// wholeRows reports whether the cohesion pass gives whole rows.
func (r *run) wholeRows() bool {
	return slices.Contains([]plan.Algorithm{plan.Reference, plan.Triplet, plan.Lookup}, r.plan.Algorithm)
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
	r.begin(plan.StageCohesion, pairwise.CohesionWork(r.n))
	pairwisePass[T](r).Cohesion(r.sizes, r.plan.PairwiseCohesionBlock(laneBytes), terms, r.plan.Step, out)
}
