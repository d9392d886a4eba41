// Package engine runs a plan: check, rank, focus, threshold, cohesion, network.
package engine

import (
	"context"
	"fmt"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/engine/distributed"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/sink"
)

// Summary says what ran.
type Summary struct {
	Plan      plan.Plan
	Unpinned  string
	Stages    []sched.Stage
	Threshold float64
	Resumed   int // steps
	// Error is an estimate's own estimate of its error, as a share of the threshold.
	Error float64
}

// AsymmetryError names an entry that differs from its mirror image.
type AsymmetryError struct{ matrix.Cell }

func (e *AsymmetryError) Error() string { return fmt.Sprint("asymmetry at ", e.Cell) }

// run is the state of one call.
type run struct {
	*cohesion.Inputs
	options     Options
	plan        plan.Plan
	stage       string
	held        *sched.Arena // the ranks and the focus sizes
	store       *checkpoint.Store
	saved       checkpoint.Contents
	likelyError float64
}

// execute checks the input, and then calls body.
func execute(ctx context.Context, src matrix.Source, job pass.Job, o Options, body func(*run)) (summary Summary, err error) {
	o.Job, o.N, o.Elem, o.Condensed = job, src.Len(), src.Elem(), src.Mirrored()
	o.Coordinates, o.RequireSymmetry = matrix.PointsOf(src).Count(src.Len()), o.RequireSymmetry || o.Approximate
	symmetric, asymmetric := o.plans()
	// The scan is run as the plan that fits, or if both do, as that with the smaller window on the input.
	scan := symmetric
	if a, s := asymmetric.plan.ScanRows, symmetric.plan.ScanRows; asymmetric.err == nil && (symmetric.err != nil || a != 0 && (s == 0 || a < s)) {
		scan = asymmetric
	}
	if scan.err != nil {
		return summary, scan.err
	}
	r := &run{Inputs: &cohesion.Inputs{Inputs: &pass.Inputs{Src: src, Team: process.NewTeam(o.Comm, o.N)}}, options: o}
	r.Begin = r.begin
	err = sched.Run(ctx, o.poolConfig(scan.plan.Problem), func(p *sched.Pool) {
		r.Pool, r.held = p, p.Shared()
		r.follow(scan.plan)
		chosen := symmetric
		r.check()
		if r.Facts.Asymmetric != nil {
			chosen = asymmetric
		}
		sched.Must(chosen.err)
		r.follow(distributed.Leanest(r.Team, chosen.plan))
		r.openCheckpoint()
		r.window(r.plan.ReadRows)
		r.Order = order.Identity(r.N)
		body(r)
		summary = Summary{Plan: r.plan, Unpinned: p.Unpinned(), Stages: p.Stages(), Threshold: r.Threshold, Error: r.likelyError}
		if r.store != nil {
			summary.Resumed = r.store.Resumed
		}
	})
	return summary, err
}

func (r *run) follow(p plan.Plan) { r.plan, r.Problem = p, p.Problem }

// begin starts the current stage.
func (r *run) begin(units int) { r.Pool.Begin(r.stage, r.plan.Seconds[r.stage]/r.plan.Total(), units) }

// window has a mapped input read so many rows at a time, or at once for 0.
func (r *run) window(rows int) {
	if paged, ok := r.Src.(matrix.Paged); ok {
		r.Src = paged.Source
	}
	if rows != 0 {
		r.Src = matrix.Paged{Source: r.Src, Rows: rows, Evict: r.options.Evict}
	}
}

// dropInput follows the last pass over a mapped input.
func (r *run) dropInput() {
	if r.options.Evict == nil {
		return
	}
	r.options.Evict()
	if r.plan.Limited {
		r.window(r.N) // so that the few rows read from here on do not add up
	}
}

// check reads all distances, unless an estimate is to be made from points.
func (r *run) check() {
	if r.plan.Name == plan.Approximate && matrix.PointsOf(r.Src) != nil {
		return
	}
	r.stage = plan.StageCheck
	r.begin(r.N * r.N / r.Processes)
	r.window(r.plan.ScanRows)
	distributed.Same(r.Team, fmt.Sprintf("%d points, job %d, type %d, double %v", r.N, r.Job, r.Elem, r.Double))
	r.Facts = distributed.MergeFacts(r.Team, matrix.Scan(r.Pool, r.Kernels, r.Src, r.Team.Self(), r.Team.Size()))
	switch {
	case r.Facts.Invalid != nil:
		sched.Abort(&matrix.InvalidError{Cell: *r.Facts.Invalid})
	case r.Facts.Asymmetric != nil && r.options.RequireSymmetry:
		sched.Abort(&AsymmetryError{*r.Facts.Asymmetric})
	}
}

// rankRows is the last that reads the whole input.
func (r *run) rankRows() {
	lo, hi := r.Own()
	r.stage = plan.StageRank
	r.begin(hi - lo)
	if r.plan.Reorder {
		r.Order = r.orderByNeighbors()
	}
	r.Ranks = rank.Compute(r.Pool, r.held, r.Kernels, r.Src, r.Order, lo, hi, r.plan.EqualPairs, r.Wide)
	process.EachOf(r.Team, []rank.Extent{r.Ranks.Extent}, func(theirs []rank.Extent) { r.Ranks.Include(theirs[0]) })
	if r.options.AdjustRanks != nil {
		r.options.AdjustRanks(r.Ranks)
	}
	r.dropInput()
}

// focusPass finds r.Sizes. They go in the arena or, if that is nil, on the heap.
func (r *run) focusPass(arena *sched.Arena) {
	if r.Ranked {
		r.rankRows()
	}
	r.stage = plan.StageFocus
	r.Sizes = r.plan.Focus.Run(r.Inputs.Inputs, arena, func(count func(*focus.Sizes, int, int)) *focus.Sizes {
		sizes := focus.New(arena, r.Kernels, r.N, r.Wide)
		distributed.FillSizes(r.Team, sizes, r.plan.FocusStep, func(lo, hi int) {
			r.keepSizes(sizes, lo, hi, func() { count(sizes, lo, hi) })
		})
		r.store.Flush()
		return sizes
	})
}

// findThreshold runs everything up to the threshold.
func (r *run) findThreshold() {
	r.focusPass(r.held)
	r.stage = plan.StageThreshold
	exact.FindThreshold(r.Inputs)
}

// cohesionPass gives out the final entries of C. single says that it stores them as float32.
func (r *run) cohesionPass(keeper sink.Keeper, single bool) {
	series, cut := r.cohesionSeries()
	steps := r.kept(keeper, series)
	if !r.Ranked {
		steps = distributed.InTurn(r.Team, steps)
	}
	out := exact.NewFinisher(r.Inputs, steps, r.plan.Cohesion.ErrorBound(r.Inputs), single)
	r.stage = plan.StageCohesion
	r.plan.Cohesion.Run(r.Inputs, cut.Steps(r.N, series.Step), out)
	out.Finish()
}
