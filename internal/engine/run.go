// Package engine puts the passes together: check, rank, focus, threshold, cohesion, analysis.
package engine

import (
	"context"
	"fmt"

	"github.com/fastpald/fastpald/internal/affinity"
	"github.com/fastpald/fastpald/internal/exact"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/order"
	"github.com/fastpald/fastpald/internal/plan"
	"github.com/fastpald/fastpald/internal/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// Options is everything that a call can set. The job fills in what describes the input.
type Options struct {
	plan.Request
	Pin             bool
	Policy          affinity.Policy
	RequireSymmetry bool
	Progress        func(stage string, done float64)
	// Definition is the code that plan.Reference runs.
	Definition Definition

	// Unplaced and Trace are those of sched.Config.
	Unplaced bool
	Trace    *sched.Trace
	// Adjust, if not nil, changes the plan, so that tests reach the routes of large inputs.
	Adjust func(*plan.Plan)
}

// Summary says what ran.
type Summary struct {
	Plan      plan.Plan
	Unpinned  string
	Stages    []sched.Stage
	Threshold float64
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
	ranks     *rank.Matrix
	sizes     *focus.Sizes
	diagonal  []float64 // by position
	threshold float64
}

// execute checks the input, and then calls body.
func execute(ctx context.Context, src matrix.Source, job plan.Job, o Options, body func(*run)) (Summary, error) {
	o.Job, o.N, o.Elem = job, src.Len(), src.Elem()
	r := &run{options: o, n: o.N}
	r.Src, r.Kernels = src, o.Kernels
	r.makePlan()
	var summary Summary
	err := sched.Run(ctx, o.poolConfig(r.plan), func(p *sched.Pool) {
		r.pool = p
		r.check()
		body(r)
		summary = Summary{Plan: r.plan, Unpinned: p.Unpinned(), Stages: p.Stages(), Threshold: r.threshold}
	})
	return summary, err
}

func (o Options) poolConfig(p plan.Plan) sched.Config {
	return sched.Config{
		Threads: p.Threads, Pin: o.Pin, Policy: o.Policy, Heap: p.Heap(),
		Unplaced: o.Unplaced, Progress: o.Progress, Trace: o.Trace,
	}
}

func (r *run) makePlan() {
	r.plan = plan.New(r.options.Request)
	if r.options.Adjust != nil {
		r.options.Adjust(&r.plan)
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
	r.begin(plan.StageCheck, r.n*r.n)
	r.Facts = matrix.Scan(r.pool, r.plan.Kernels, r.Src)
	switch {
	case r.Facts.Invalid != nil:
		sched.Abort(&InvalidError{Cell: *r.Facts.Invalid})
	case r.Facts.Asymmetric != nil && r.options.RequireSymmetry:
		sched.Abort(&AsymmetryError{*r.Facts.Asymmetric})
	case r.Facts.Asymmetric != nil:
		r.options.Asymmetric = true
		r.makePlan()
	}
	r.Order = order.Identity(r.n)
}

// findThreshold runs everything up to the threshold.
func (r *run) findThreshold() {
	r.focusPass(r.pool.Shared())
	r.begin(plan.StageThreshold, r.n)
	r.diagonal = make([]float64, r.n)
	r.Diagonal(r.pool, r.diagonal, 0, r.n)
	r.threshold = exact.Threshold(r.diagonal)
}
