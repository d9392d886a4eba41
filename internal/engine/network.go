package engine

import (
	"context"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/exact"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/order"
	"github.com/fastpald/fastpald/internal/plan"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
	"github.com/fastpald/fastpald/internal/strong"
)

// Network is the strong ties and what follows from them.
type Network[T ~strong.Tie] struct {
	Ties          []T
	Labels, Sizes []int
	Isolated      []int
}

func newNetwork[T ~strong.Tie](p *sched.Pool, arcs strong.Arcs, supports func(w *sched.Worker, x, z int) bool) Network[T] {
	net := Network[T]{Ties: strong.Mutual[T](p, arcs)}
	net.Labels, net.Sizes = strong.Communities(p, len(arcs), net.Ties)
	net.Isolated = strong.Isolated(p, net.Labels, net.Sizes, supports)
	return net
}

// Ties returns the network, without ever holding the cohesion matrix.
func Ties[T ~strong.Tie](ctx context.Context, src matrix.Source, o Options) (net Network[T], _ Summary, _ error) {
	summary, err := execute(ctx, src, plan.Ties, o, func(r *run) {
		r.findThreshold()
		arcs := r.findArcs()
		evaluators := r.Evaluators(r.pool)
		net = newNetwork[T](r.pool, arcs, func(w *sched.Worker, x, z int) bool { return evaluators.Of(w).Supports(x, z) })
	})
	return net, summary, err
}

// findArcs evaluates the candidates alone if that is quicker than a cohesion pass.
func (r *run) findArcs() strong.Arcs {
	collector := strong.NewCollector(r.Order, exact.Cut(r.threshold))
	if r.ranks != nil {
		r.begin(plan.StageTies, 3*r.n)
		sparse := strong.NewSparse(r.pool, &r.Problem, r.ranks, r.threshold)
		if r.plan.Wide && sparseArcs[uint32](r, sparse, 4, collector.Arcs) || !r.plan.Wide && sparseArcs[uint16](r, sparse, 2, collector.Arcs) {
			return collector.Arcs
		}
		collector.Possible = sparse.Possible
	}
	r.cohesionPass(collector, false)
	r.begin(plan.StageTies, 0)
	return collector.Arcs
}

func sparseArcs[P uint16 | uint32](r *run, sparse *strong.Sparse, positionBytes int, arcs strong.Arcs) bool {
	if !r.plan.SparseFits(sparse.ListBytes(positionBytes)) {
		return false
	}
	arena := r.pool.Shared()
	defer arena.Free()
	lists := strong.NewLists[P](sparse, arena, r.ranks)
	if !r.plan.SparsePays(strong.Terms(sparse, lists)) {
		return false
	}
	strong.AddArcs(sparse, arcs, lists, lists, 0, r.n, r.allowed())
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
	summary.Plan = plan.New(o.Request)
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
		collector := strong.NewCollector(order.Identity(n), exact.Cut(threshold))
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
		a.Network = newNetwork[T](p, collector.Arcs, func(_ *sched.Worker, x, z int) bool { return c.At(x, z) > 0 })
		summary.Unpinned, summary.Stages, summary.Threshold = p.Unpinned(), p.Stages(), threshold
	})
	return a, summary, err
}
