//go:build unix

package main

// #include "call.h"
import "C"

import (
	"github.com/fastpald/fastpald/internal/matrix/standard"
	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/pald/distance"
)

// takePoints returns the caller's description of at least so many points, and checks all of it that is not in a buffer.
func (k call) takePoints(given *C.pald_points, least C.int64_t) (t C.pald_points, _ error) {
	if given == nil {
		return t, badArgument("matrix.data is NULL; for PALD_POINTS, pass a pald_points")
	}
	if C.take_points(k.c, &t, given) == 0 {
		return t, k.refused()
	}
	n := t.n
	if n >= least {
		n = max(n, 2)
	}
	if err := checkShape(n, t.dim); err != nil {
		return t, err
	}
	switch {
	case t._type != C.PALD_FLOAT64 && t._type != C.PALD_FLOAT32:
		return t, badArgument("points.type is %d; use PALD_FLOAT64 or PALD_FLOAT32", t._type)
	case t.layout != C.PALD_ROW_MAJOR && t.layout != C.PALD_COLUMN_MAJOR && t.layout != C.PALD_SPARSE_ROWS:
		return t, badArgument("points.layout is %d; use PALD_ROW_MAJOR, PALD_COLUMN_MAJOR or PALD_SPARSE_ROWS", t.layout)
	case t.pca < 0 || t.pca > min(t.n, t.dim):
		return t, badArgument("points.pca is %d for %d points of %d coordinates; use 1 to %d, or leave it out", t.pca, t.n, t.dim, min(t.n, t.dim))
	}
	return t, nil
}

// table is the caller's points, dense or sparse.
type table struct {
	given  C.pald_points
	dense  distance.Points
	sparse distance.Sparse
	held   extent
	free   func()
}

func (t table) isSparse() bool { return t.sparse.Starts != nil }

func (k call) table(given C.pald_points) (t table, err error) {
	t.given, t.free = given, func() {}
	switch single := given._type == C.PALD_FLOAT32; {
	case given.n == 0:
	case given.layout == C.PALD_SPARSE_ROWS && single:
		t.sparse, t.held, err = sparseTable[float32](&given)
	case given.layout == C.PALD_SPARSE_ROWS:
		t.sparse, t.held, err = sparseTable[float64](&given)
	case single:
		t.dense, t.held, t.free, err = denseTable[float32](k, &given)
	default:
		t.dense, t.held, t.free, err = denseTable[float64](k, &given)
	}
	return t, err
}

func (k call) dense(s distance.Sparse) (distance.Points, error) {
	rows, err := compressed.Rows(s).Tidy(k.ctx)
	if err != nil {
		return distance.Points{}, err
	}
	return distance.Points{Data: rows.Dense(), N: rows.Len(), Dim: s.Dim}, nil
}

// scale scales the columns of t if the caller asked for that, and those of any new points alike. These take the form of t.
func (k call) scale(t, alike *table) (err error) {
	if t.given.scale == 0 {
		return nil
	}
	options, err := k.measuring(t.given.metric)
	switch {
	case err != nil:
		return err
	case options.Metric == distance.Haversine:
		return badArgument("points.scale would leave no degrees for the haversine distance; leave it out")
	case t.isSparse():
		return k.scaleSparse(t, alike, options.Metric)
	}
	columns := standard.Scale(t.dense.Data, t.dense.Dim)
	if alike == nil {
		return nil
	}
	if alike.isSparse() {
		alike.dense, err = k.dense(alike.sparse)
		alike.sparse = distance.Sparse{}
	}
	columns.Apply(alike.dense.Data)
	return err
}

// scaleSparse only divides, since centring would fill in every zero.
func (k call) scaleSparse(t, alike *table, metric distance.Metric) error {
	if t.given.pca == 0 && standard.NeedsCentring(metric.String()) {
		return badArgument("points.scale centres the columns, which for the %v distance would fill in every zero of the sparse table; leave it out, add points.pca, or use euclidean, manhattan or chebyshev", metric)
	}
	rows, err := compressed.Rows(t.sparse).Tidy(k.ctx)
	if err != nil {
		return err
	}
	apply := standard.ScaleSparse(rows)
	t.sparse = distance.Sparse(rows)
	if alike == nil {
		return nil
	}
	if alike.isSparse() {
		rows, err = compressed.Rows(alike.sparse).Tidy(k.ctx)
	} else {
		rows = compressed.FromDense(alike.dense.Data, rows.Dim)
	}
	if err == nil {
		apply(rows)
		alike.sparse = distance.Sparse(rows)
	}
	return err
}
