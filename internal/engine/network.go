package engine

import (
	"context"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// Network is the strong ties and what follows from them.
type Network[T ~strong.Tie] struct {
	Ties          []T
	Labels, Sizes []int
	Isolated      []int
}

func newNetwork[T ~strong.Tie](p *sched.Pool, n int, c *strong.Collector, supports func(w *sched.Worker, x, z int) bool) Network[T] {
	net := Network[T]{Ties: strong.Ties[T](c)}
	net.Labels, net.Sizes = strong.Communities(p, n, net.Ties)
	net.Isolated = strong.Isolated(p, net.Labels, net.Sizes, supports)
	return net
}

// Ties returns the network, without ever holding the cohesion matrix. In a cluster, only the
// first process gets it.
func Ties[T ~strong.Tie](ctx context.Context, src matrix.Source, o Options) (net Network[T], _ Summary, _ error) {
	summary, err := execute(ctx, src, plan.Ties, o, func(r *run) {
		r.findThreshold()
		collector := r.findArcs()
		r.held.Free() // which entries are 0 follows from the distances alone
		r.Ranks, collector.Room = nil, r.plan.NetworkRoom()
		r.dropInput()
		if !r.alone() && !r.gatherArcs(collector) {
			return
		}
		evaluators := r.Evaluators(r.pool)
		net = newNetwork[T](r.pool, r.n, collector, func(w *sched.Worker, x, z int) bool { return evaluators.Of(w).Supports(x, z) })
	})
	return net, summary, err
}

// findArcs evaluates the candidates alone if that is quicker than a cohesion pass.
func (r *run) findArcs() *strong.Collector {
	out := strong.NewCollector(r.pool, r.Order, exact.Cut(r.threshold), r.alone())
	if r.Ranks != nil {
		lo, hi := r.own()
		r.begin(plan.StageTies, 3*(hi-lo))
		sparse, evaluate := strong.NewSparse(r.pool, &r.Problem, r.diagonal, r.threshold), sparseArcs[uint16]
		if r.plan.Wide {
			evaluate = sparseArcs[uint32]
		}
		if evaluate(r, sparse, out) {
			out.Finish()
			return out
		}
		if r.alone() {
			out.Possible = sparse.Possible
		}
	}
	if out.Room = r.plan.TiesRoom(r.plan.CohesionBytes()); out.Room < 0 {
		sched.Abort(&plan.ShortError{Job: plan.Ties, Need: r.plan.Limit() - out.Room, Limit: r.plan.Limit()})
	}
	r.cohesionPass(out, false)
	r.begin(plan.StageTies, 0)
	return out
}

func sparseArcs[P uint16 | uint32](r *run, sparse *strong.Sparse, out *strong.Collector) bool {
	if out.Room = r.plan.TiesRoom(strong.ListBytes[P](sparse)); r.striped() {
		return ringArcs[P](r, sparse, out)
	}
	if !r.plan.SparseFits(strong.ListBytes[P](sparse)) {
		return false
	}
	arena := r.pool.Shared()
	defer arena.Free()
	lists := strong.NewLists[P](sparse, arena, r.Ranks)
	if !r.plan.SparsePays(strong.Terms(sparse, lists)) {
		return false
	}
	step := r.plan.TiesStep()
	steps := r.stepped(out, "sparse", step)
	for lo := 0; lo < r.n; lo += step {
		hi := min(r.n, lo+step)
		steps.Step(func() { strong.AddArcs(sparse, out, lists, lists, lo, hi, r.allowed()) }, matrix.Band{RowLo: lo, RowHi: hi, ColHi: r.n})
	}
	return true
}

// Analysis is what follows from a cohesion matrix.
type Analysis[T ~strong.Tie] struct {
	Network[T]
	Depths []float64
}

// Analyze reads a cohesion matrix once. If threshold is 0 it is taken from the diagonal.
func Analyze[T ~strong.Tie](ctx context.Context, c matrix.Source, threshold float64, o Options) (a Analysis[T], summary Summary, err error) {
	n := c.Len()
	o.N, o.Job = n, plan.Ties
	summary.Plan = plan.Fastest(o.Request)
	err = sched.Run(ctx, o.poolConfig(summary.Plan), func(p *sched.Pool) {
		p.Begin(plan.StageTies, 1, n)
		if threshold == 0 {
			diagonal := make([]float64, n)
			for x := range diagonal {
				// Every point supports itself, so a 0 here means that these are distances.
				if diagonal[x] = c.At(x, x); !(diagonal[x] > 0 && diagonal[x] <= math.MaxFloat64) {
					sched.Abort(&InvalidError{matrix.Cell{Row: x, Col: x}, true})
				}
			}
			threshold = exact.Threshold(diagonal)
		}
		collector := strong.NewCollector(p, order.Identity(n), exact.Cut(threshold), true)
		a.Depths = make([]float64, n)
		invalid, buffer := make([]int, n), sched.Buffers[float64](p, n)
		p.Ranges(n, sink.RowsPerTask, func(w *sched.Worker, lo, hi int) {
			for x := lo; x < hi; x++ {
				row := c.Row64(x, 0, buffer(w))
				invalid[x] = slices.IndexFunc(row, func(v float64) bool { return !(v >= 0 && v <= math.MaxFloat64) })
				a.Depths[x] = exact.Sum(row)
				collector.Put(w, x, 0, row)
				w.Advance(1)
			}
		})
		if x := slices.IndexFunc(invalid, func(z int) bool { return z >= 0 }); x >= 0 {
			sched.Abort(&InvalidError{matrix.Cell{Row: x, Col: invalid[x]}, true})
		}
		collector.Finish()
		a.Network = newNetwork[T](p, n, collector, func(_ *sched.Worker, x, z int) bool { return c.At(x, z) > 0 })
		summary.Unpinned, summary.Stages, summary.Threshold = p.Unpinned(), p.Stages(), threshold
	})
	return a, summary, err
}
