// Package engine puts the passes together: check, rank, focus, threshold, cohesion, analysis.
package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/fastpald/fastpald/internal/affinity"
	"github.com/fastpald/fastpald/internal/cohesion/tiled"
	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// Options is everything that a call can set. The job fills in what describes the input.
type Options struct {
	plan.Request
	Pin             bool
	Policy          affinity.Policy
	RequireSymmetry bool
	Progress        func(stage string, done float64)
	// Evict, if not nil, drops the pages of the input, of which there are MappedBytes.
	Evict         func()
	CheckpointDir string
	Cluster       process.Comm
	// Definition is the code that plan.Reference runs.
	Definition Definition

	// Unplaced and Trace are those of sched.Config.
	Unplaced bool
	Trace    *sched.Trace
	// Adjust and AdjustRanks, if not nil, let tests reach the routes of large inputs with small ones.
	Adjust      func(*plan.Plan)
	AdjustRanks func(*rank.Matrix)
}

// Summary says what ran.
type Summary struct {
	Plan      plan.Plan
	Unpinned  string
	Stages    []sched.Stage
	Threshold float64
	Resumed   int // steps
}

// InvalidError names an entry that is not a distance, or not a cohesion.
type InvalidError struct {
	matrix.Cell
	Cohesion bool // the matrix should have been one of cohesion
}

func (e *InvalidError) Error() string { return fmt.Sprint("invalid entry at ", e.Cell) }

// AsymmetryError names an entry that differs from its mirror image.
type AsymmetryError struct{ matrix.Cell }

func (e *AsymmetryError) Error() string { return fmt.Sprint("asymmetry at ", e.Cell) }

// run is the state of one call.
type run struct {
	exact.Problem
	options   Options
	plan      plan.Plan
	pool      *sched.Pool
	n         int
	team      process.Team // without a Comm if this process is alone
	store     *checkpoint.Store
	held      *sched.Arena // the ranks and the focus sizes
	sizes     *focus.Sizes
	diagonal  []float64 // by position
	threshold float64
}

// ErrUnsupported reports options that do not go with each other, or with the job.
var ErrUnsupported = errors.New("not possible")

// smallRun is the memory below which the system is not asked how much it has, since that takes a millisecond.
const smallRun = 32 << 20

// Plan returns the plan for a request that describes its input.
func (o Options) Plan() (plan.Plan, error) {
	if o.Checkpoint, o.Processes = o.CheckpointDir != "", 1; o.Cluster != nil {
		o.Processes = o.Cluster.Size()
	}
	switch {
	case o.Processes > 1 && o.Checkpoint:
		return plan.Plan{}, fmt.Errorf("a checkpoint is %w on several processes; use one or the other", ErrUnsupported)
	case o.Processes > 1 && o.Job != plan.File && o.Job != plan.Ties && o.Job != plan.Depths:
		return plan.Plan{}, fmt.Errorf("this result is %w on several processes, which give strong ties, depths, or cohesion in a binary file", ErrUnsupported)
	}
	if o.Available == 0 && plan.Fastest(o.Request).Bytes() > smallRun {
		if o.Available = plan.Usable(); o.Cluster != nil && o.Available != 0 {
			o.Available = max(o.Available/int64(o.Cluster.Neighbors()), 1)
		}
	}
	p, err := plan.New(o.Request)
	if err == nil && o.Adjust != nil {
		o.Adjust(&p)
	}
	return p, err
}

// execute checks the input, and then calls body.
func execute(ctx context.Context, src matrix.Source, job plan.Job, o Options, body func(*run)) (summary Summary, err error) {
	o.Job, o.N, o.Elem, o.Condensed = job, src.Len(), src.Elem(), src.Mirrored()
	r := &run{options: o, n: o.N}
	r.Src, r.Kernels = src, o.Kernels
	if r.plan, err = o.Plan(); err != nil {
		return summary, err
	}
	if r.plan.Processes > 1 {
		r.team = process.Team{Comm: o.Cluster, N: r.n}
	}
	err = sched.Run(ctx, o.poolConfig(r.plan), func(p *sched.Pool) {
		r.pool, r.held = p, p.Shared()
		r.check()
		body(r)
		summary = Summary{Plan: r.plan, Unpinned: p.Unpinned(), Stages: p.Stages(), Threshold: r.threshold}
		if r.store != nil {
			summary.Resumed = r.store.Resumed
		}
	})
	return summary, err
}

func (o Options) poolConfig(p plan.Plan) sched.Config {
	return sched.Config{
		Threads: p.Threads, Pin: o.Pin, Policy: o.Policy, Heap: p.Heap(),
		Unplaced: o.Unplaced, Progress: o.Progress, Trace: o.Trace,
	}
}

// page has a mapped input read so many rows at a time, or at once for 0.
func (r *run) page(rows int) {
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
	if r.options.Evict(); r.plan.Memory != 0 {
		r.page(r.n) // so that the few rows read from here on do not add up
	}
}

func (r *run) begin(stage string, units int) {
	share := 0.0
	if r.options.Progress != nil {
		share = r.plan.Seconds()[stage] / r.plan.Total()
	}
	r.pool.Begin(stage, share, units)
}

func (r *run) check() {
	r.begin(plan.StageCheck, r.n*r.n/r.plan.Processes)
	r.page(r.scanRows())
	if r.alone() {
		r.Facts = matrix.Scan(r.pool, r.Kernels, r.Src, 0, 1)
	} else {
		r.agree()
		r.Facts = matrix.Scan(r.pool, r.Kernels, r.Src, r.team.Rank(), r.team.Size())
		r.mergeFacts()
	}
	switch {
	case r.Facts.Invalid != nil:
		sched.Abort(&InvalidError{Cell: *r.Facts.Invalid})
	case r.Facts.Asymmetric != nil && r.options.RequireSymmetry:
		sched.Abort(&AsymmetryError{*r.Facts.Asymmetric})
	case r.Facts.Asymmetric != nil:
		var err error
		r.options.Asymmetric = true
		r.plan, err = r.options.Plan()
		if sched.Must(err); !r.alone() {
			r.agree()
		}
	}
	if r.plan.Checkpoint && r.plan.Job != plan.Rows {
		r.openCheckpoint()
	}
	r.page(r.plan.ReadRows)
	r.Order = order.Identity(r.n)
}

// scanRows suits the plan for asymmetric input too, which is the leaner, since only the scan tells which will run.
func (r *run) scanRows() int {
	rows, other := r.plan.ScanRows, r.options
	if other.Asymmetric = true; other.RequireSymmetry || other.MappedBytes == 0 {
		return rows
	}
	if p, err := other.Plan(); err == nil && p.ScanRows != 0 && (rows == 0 || p.ScanRows < rows) {
		return p.ScanRows
	}
	return rows
}

// findThreshold runs everything up to the threshold.
func (r *run) findThreshold() {
	r.focusPass(r.held)
	lo, hi := r.own()
	r.begin(plan.StageThreshold, hi-lo)
	r.diagonal = make([]float64, r.n)
	if r.Diagonal(r.pool, r.diagonal, lo, hi); r.striped() {
		process.Complete(r.team, r.diagonal)
	}
	r.threshold = exact.Threshold(r.diagonal)
	if r.plan.Revisable() {
		r.plan = r.plan.Revised(tiled.OpenShare(r.Ranks))
	}
}
