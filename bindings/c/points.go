//go:build unix

package main

// #include "call.h"
import "C"

import (
	"context"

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
	options.Threads = int(k.c.options.threads)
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

// shouldStore reports whether the run is exact, and so reads each distance several times, and has room to keep them.
// It refuses a run that cannot fit at all before any time goes into the points.
func (k call) shouldStore() (bool, error) {
	n, job := int64(k.c.table.n), pald.StrongTiesJob
	if k.c.job == C.JOB_MODEL {
		job = pald.ModelJob
	} else if !k.canEstimate() {
		job = pald.CohesionJob // the most that any of the others takes
	}
	p, err := pald.Estimate(job, pald.Shape{Points: int(n), EntryBytes: 8, Coordinates: 1}, k.options()...)
	switch {
	case err != nil && k.canEstimate():
		return false, err
	case err != nil || p.Algorithm == pald.Algorithm(plan.Approximate):
		return false, nil
	}
	need := p.Bytes + 4*n*n
	fits := func(limit int64) bool { return limit == 0 || need <= limit }
	return fits(int64(k.c.options.memory_limit)) && fits(plan.Usable()), nil
}

// betweenPoints returns the distances that a matrix of layout PALD_POINTS stands for.
func (k call) betweenPoints() (input, error) {
	if err := k.takeTable(); err != nil {
		return input{}, err
	}
	t := &k.c.table
	options, err := k.measuring(t.metric)
	if err != nil {
		return input{}, err
	}
	how := measure{Options: options}
	if how.store, err = k.shouldStore(); err != nil {
		return input{}, err
	}
	pass := "distances"
	if t.pca != 0 {
		pass = "pca"
	}
	var in input
	err = k.reporter(pass).during(func() (err error) {
		switch single := t._type == C.PALD_FLOAT32; {
		case t.layout == C.PALD_SPARSE_ROWS && single:
			in, err = betweenSparse[float32](k, how)
		case t.layout == C.PALD_SPARSE_ROWS:
			in, err = betweenSparse[float64](k, how)
		case single:
			in, err = betweenDense[float32](k, how)
		default:
			in, err = betweenDense[float64](k, how)
		}
		return err
	})
	return in, err
}

// takeTable fills in k.c.table, and checks all of it that is not in a buffer.
func (k call) takeTable() error {
	if k.c.matrix.data == nil {
		return badArgument("matrix.data is NULL; for PALD_POINTS, pass a pald_points")
	}
	return k.take((*C.pald_points)(k.c.matrix.data), 2)
}

// take is takeTable for any table of at least so many points.
func (k call) take(given *C.pald_points, least C.int64_t) error {
	t := &k.c.table
	if C.take_table(k.c, given) == 0 {
		return badArgument("%s", C.GoString(&k.c.error.message[0]))
	}
	n := t.n
	if n >= least {
		n = max(n, 2)
	}
	if err := checkShape(n, t.dim); err != nil {
		return err
	}
	switch {
	case t._type != C.PALD_FLOAT64 && t._type != C.PALD_FLOAT32:
		return badArgument("points.type is %d; use PALD_FLOAT64 or PALD_FLOAT32", t._type)
	case t.layout != C.PALD_ROW_MAJOR && t.layout != C.PALD_COLUMN_MAJOR && t.layout != C.PALD_SPARSE_ROWS:
		return badArgument("points.layout is %d; use PALD_ROW_MAJOR, PALD_COLUMN_MAJOR or PALD_SPARSE_ROWS", t.layout)
	case t.pca < 0 || t.pca > min(t.n, t.dim):
		return badArgument("points.pca is %d for %d points of %d coordinates; use 1 to %d, or leave it out", t.pca, t.n, t.dim, min(t.n, t.dim))
	}
	return nil
}
