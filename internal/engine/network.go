package engine

import (
	"context"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/approximate"
	"github.com/fastpald/fastpald/internal/engine/distributed"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/cluster"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// Network is the strong ties and what follows from them.
type Network[T ~strong.Tie] struct {
	Ties          []T
	Labels, Sizes []int
	Isolated      []int
	// Near is nil but in an estimate.
	Near *cluster.Near
}

func newNetwork[T ~strong.Tie](p *sched.Pool, n int, c *strong.Collector, supports func(w *sched.Worker, x, z int) bool) Network[T] {
	net := Network[T]{Ties: strong.Ties[T](c)}
	net.Labels, net.Sizes = strong.Communities(p, n, net.Ties)
	net.Isolated = strong.Isolated(p, net.Labels, net.Sizes, supports)
	return net
}

// Ties returns the network, without ever holding the cohesion matrix. Only the first process of a
// team gets it.
func Ties[T ~strong.Tie](ctx context.Context, src matrix.Source, o Options) (net Network[T], _ Summary, _ error) {
	summary, err := execute(ctx, src, pass.Ties, o, func(r *run) {
		if r.plan.Name == plan.Approximate {
			net = estimate[T](r)
			return
		}
		r.findThreshold()
		net = gather[T](r, r.collect())
	})
	return net, summary, err
}

// gather frees the ranks and the focus sizes, and makes a network of the collected entries.
func gather[T ~strong.Tie](r *run, collector *strong.Collector) Network[T] {
	r.held.Free() // which entries are 0 follows from the distances alone
	r.Ranks, collector.Room = nil, r.plan.Ties.NetworkRoom
	r.dropInput()
	r.stage = plan.StageTies
	r.Pool.Begin(r.stage, 0, 0)
	if !distributed.Gather(r.Team, collector) {
		return Network[T]{}
	}
	evaluators := exact.Evaluators(r.Inputs)
	return newNetwork[T](r.Pool, r.N, collector, func(w *sched.Worker, x, z int) bool { return evaluators.Of(w).Supports(x, z) })
}

func estimate[T ~strong.Tie](r *run) Network[T] {
	e := approximate.Run[T](r.Pool, r.Problem, r.Src, func(stage string, share float64, units int) {
		r.Pool.Begin(stage, share*r.plan.Seconds[stage]/r.plan.Total(), units)
	})
	r.Threshold, r.likelyError = e.Threshold, e.Error
	net := Network[T]{Ties: e.Ties, Isolated: e.Isolated, Near: e.Near}
	net.Labels, net.Sizes = strong.Communities(r.Pool, r.N, net.Ties)
	return net
}

// collect finds the entries that reach the threshold: among the candidates alone, if that is quicker than a cohesion pass.
func (r *run) collect() *strong.Collector {
	out, sparse := strong.NewCollector(r.Pool, r.Order, exact.Cut(r.Threshold), r.Processes == 1), strong.Method{}
	out.SettleGrades(r.Inputs)
	series := r.series(sparseKey, r.TiesStep())
	r.stage = plan.StageTies
	if sparse.Supports(r.Problem) && sparse.Run(r.Inputs, r.tiesBudget(series), out, r.kept(out, series), series.Step) {
		return out
	}
	out.Room = r.plan.Ties.Room - r.plan.Ties.PassBytes
	if out.Room < 0 {
		sched.Abort(&plan.ShortError{Job: pass.Ties, Need: r.plan.Limit - out.Room + r.plan.Beside, Limit: r.plan.Limit + r.plan.Beside})
	}
	r.cohesionPass(out, false)
	return out
}

// Analysis is what follows from a cohesion matrix.
type Analysis[T ~strong.Tie] struct {
	Network[T]
	Depths []float64
}

// Analyze reads a cohesion matrix once. If threshold is 0 it is taken from the diagonal.
func Analyze[T ~strong.Tie](ctx context.Context, c matrix.Source, threshold float64, o Options) (a Analysis[T], summary Summary, err error) {
	n := c.Len()
	o.N = n
	summary.Plan.Problem = plan.Complete(o.Problem)
	err = sched.Run(ctx, o.poolConfig(summary.Plan.Problem), func(p *sched.Pool) {
		p.Begin(plan.StageTies, 1, n)
		if threshold == 0 {
			diagonal := make([]float64, n)
			for x := range diagonal {
				// Every point supports itself, so a 0 here means that these are distances.
				diagonal[x] = c.At(x, x)
				if !(diagonal[x] > 0 && diagonal[x] <= math.MaxFloat64) {
					sched.Abort(&matrix.InvalidError{Cell: matrix.Cell{Row: x, Col: x}, Cohesion: true})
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
			sched.Abort(&matrix.InvalidError{Cell: matrix.Cell{Row: x, Col: invalid[x]}, Cohesion: true})
		}
		collector.Finish()
		a.Network = newNetwork[T](p, n, collector, func(_ *sched.Worker, x, z int) bool { return c.At(x, z) > 0 })
		summary.Unpinned, summary.Stages, summary.Threshold = p.Unpinned(), p.Stages(), threshold
	})
	return a, summary, err
}

// Clusters divides the network of the distances src.
func Clusters[T ~strong.Tie](ctx context.Context, src matrix.Source, net Network[T], threshold float64, o Options) (result cluster.Result, err error) {
	o.N = src.Len()
	if report := o.Progress; report != nil { // this follows the strong ties, which have reported their end
		o.Progress = func(stage string, _ float64) { report(stage, 1) }
	}
	if o.Evict != nil && o.Memory != 0 {
		src = matrix.Paged{Source: src, Rows: o.N, Evict: o.Evict}
	}
	err = sched.Run(ctx, o.poolConfig(plan.Complete(o.Problem)), func(p *sched.Pool) {
		p.Begin("clusters", 0, 0)
		result = cluster.Find(p, src, net.Near, net.Ties, threshold, o.ClusterCount)
	})
	return result, err
}
