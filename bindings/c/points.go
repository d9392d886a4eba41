//go:build unix

package main

// #include "call.h"
import "C"

import (
	"context"
	"slices"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

func checkShape(n, dim C.int64_t) error {
	if err := checkPoints(n); err != nil {
		return err
	}
	if dim < 1 || dim > maxSide {
		return badArgument("dim is %d; pass the number of coordinates of a point, at least 1", dim)
	}
	return nil
}

// measuring returns how to compute distances under the metric of that name, which may be NULL.
func (k call) measuring(metric *C.char) (options distance.Options, err error) {
	options.Threads, options.Digits = int(k.c.options.threads), int(k.c.options.digits)
	if metric != nil {
		options.Metric, err = distance.ParseMetric(C.GoString(metric))
	}
	return options, err
}

// measure is how points become distances.
type measure struct {
	distance.Options
	store bool
}

func (m measure) dense(ctx context.Context, p distance.Points) (pald.Matrix, error) {
	if m.store {
		return distance.Compute(ctx, p, m.Options)
	}
	return distance.OnDemand(p, m.Options)
}

func (m measure) sparse(ctx context.Context, s distance.Sparse) (pald.Matrix, error) {
	if m.store {
		return s.Compute(ctx, m.Options)
	}
	return s.OnDemand(m.Options)
}

// task is the job of package pald that takes the most memory of those that the call must run.
func (k call) task() pald.Job {
	switch job := k.c.job; {
	case job == C.JOB_MODEL:
		return pald.ModelJob
	case job == C.JOB_ROWS:
		return pald.CohesionRowsJob
	case job == C.JOB_STRONG_TIES, job == C.JOB_CLUSTERS, job == C.JOB_DRAW && k.drawsFromTies():
		return pald.StrongTiesJob
	}
	return pald.CohesionJob
}

// room returns the bytes that the call may have, or 0 if nothing is known to limit them.
func (k call) room() int64 {
	limit, usable := int64(k.c.options.memory_limit), plan.Usable()
	if limit <= 0 || usable != 0 && usable < limit {
		return usable
	}
	return limit
}

// shouldStore reports whether the run is exact, and so reads each distance several times, and has room to keep them.
// It refuses a run that cannot fit at all before any time goes into the points.
func (k call) shouldStore(n int64) (bool, error) {
	if k.c.job == C.JOB_ROWS && k.c.out == nil {
		return false, nil
	}
	p, err := pald.Estimate(k.task(), pald.Shape{Points: int(n), EntryBytes: 8, Coordinates: 1}, k.options()...)
	switch {
	case err != nil && k.canEstimate():
		return false, err
	case err != nil || p.Algorithm == pald.Algorithm(plan.Approximate):
		return false, nil
	}
	room := k.room()
	return room == 0 || p.Bytes+4*n*n <= room, nil
}

// betweenPoints returns the distances that a matrix of layout PALD_POINTS stands for.
func (k call) betweenPoints(m *C.pald_matrix) (in input, err error) {
	given, err := k.takePoints((*C.pald_points)(m.data), 2)
	if err != nil {
		return in, err
	}
	var how measure
	if how.Options, err = k.measuring(given.metric); err != nil {
		return in, err
	}
	if how.store, err = k.shouldStore(int64(given.n)); err != nil {
		return in, err
	}
	pass := "distances"
	if given.pca != 0 {
		pass = "pca"
	}
	err = k.reporter(pass).during(func() (err error) {
		in, err = k.measure(given, how)
		return err
	})
	return in, err
}

func (k call) measure(given C.pald_points, how measure) (in input, err error) {
	t, err := k.table(given)
	if err != nil {
		return in, err
	}
	// Package distance takes a copy of its own, so this one is gone before the heavy work.
	defer t.free()
	if err := k.scale(&t, nil); err != nil {
		return in, err
	}
	in.extent, in.isMap = t.held, how.Metric == distance.Haversine
	points, components := t.dense, int(given.pca)
	switch {
	case t.isSparse() && components == 0:
		in.Matrix, err = how.sparse(k.ctx, t.sparse)
		if err == nil && k.c.job == C.JOB_DRAW && given.dim == 2 {
			in.plane, err = k.dense(t.sparse)
		}
		if given.scale != 0 {
			in.plane = distance.Standardize(in.plane) // which is left to centre them
		}
		return in, err
	case t.isSparse():
		points, err = t.sparse.PCA(k.ctx, components, how.Options)
	case components != 0:
		points, err = distance.PCA(k.ctx, points, components, how.Options)
	}
	if err != nil {
		return in, err
	}
	if k.c.job == C.JOB_DRAW && points.Dim == 2 {
		in.plane = distance.Points{Data: slices.Clone(points.Data), N: points.N, Dim: 2}
	}
	in.Matrix, err = how.dense(k.ctx, points)
	return in, err
}
