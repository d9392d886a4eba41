//go:build unix

package main

// #include "call.h"
import "C"

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// distances returns the rows for pald.Model.Place of the points from lo to hi-1. Without a reference the table has them.
func (t table) distances(k call, from *distance.Reference, lo, hi int) (rows [][]float64, err error) {
	dim := int(t.given.dim)
	if from == nil {
		return slices.Collect(slices.Chunk(t.dense.Data[lo*dim:hi*dim], dim)), nil
	}
	if t.isSparse() {
		return from.MeasureSparse(k.ctx, distance.Sparse(compressed.Rows(t.sparse).Range(lo, hi)))
	}
	return from.Measure(k.ctx, distance.Points{Data: t.dense.Data[lo*dim : hi*dim], N: hi - lo, Dim: dim})
}

func (k call) place() error {
	if k.c.placements == nil || k.c.new_points == nil {
		return badArgument("points or placements is NULL; pass ones that start from PALD_POINTS_INIT and PALD_PLACEMENTS_INIT")
	}
	data, err := k.modelBytes()
	if err != nil {
		return err
	}
	model, err := pald.OpenModel(k.ctx, data, append(k.options(), pald.WithProgress(nil))...)
	if err != nil {
		return err
	}
	given, err := k.takePoints(k.c.new_points, 0)
	if err != nil {
		return err
	}
	if k.c.reference != nil {
		return k.placeCoordinates(model, given)
	}
	if given.layout == C.PALD_SPARSE_ROWS || int(given.dim) != model.Len() {
		return badArgument("the new points are sparse, or have %d columns; pass each one's distances to all %d points of the model, or the reference's coordinates too", given.dim, model.Len())
	}
	points, err := k.table(given)
	if err != nil {
		return err
	}
	defer points.free()
	return k.placeAll(model, points, nil)
}

func (k call) placeCoordinates(model *pald.Model, given C.pald_points) error {
	original, err := k.takePoints(k.c.reference, 2)
	if err != nil {
		return err
	}
	if int(original.n) != model.Len() || original.dim != given.dim {
		return badArgument("the model has %d points, the reference %d of %d coordinates, and the new points %d coordinates; pass the reference that the model was made from, and points like it",
			model.Len(), original.n, original.dim, given.dim)
	}
	given.scale = original.scale
	points, err := k.table(given)
	if err != nil {
		return err
	}
	defer points.free()
	reference, err := k.table(original)
	if err != nil {
		return err
	}
	defer reference.free()
	if err := k.scale(&reference, &points); err != nil {
		return err
	}
	from, err := k.reference(reference)
	if err != nil {
		return err
	}
	return k.placeAll(model, points, from)
}

func (k call) reference(t table) (from *distance.Reference, _ error) {
	options, err := k.measuring(t.given.metric)
	if err != nil {
		return nil, err
	}
	err = k.reporter("distances").during(func() (err error) {
		if t.isSparse() {
			from, err = t.sparse.NewReference(k.ctx, int(t.given.pca), options)
		} else {
			from, err = distance.NewReference(k.ctx, t.dense, int(t.given.pca), options)
		}
		return err
	})
	return from, err
}

// labels returns those of the reference's n points, from 0, or nil.
func (k call) labels(n int) ([]int, error) {
	to := k.c.placements
	if to.labels == nil && to.votes == nil {
		return nil, nil
	}
	given, err := buffer[int64](unsafe.Pointer(to.labels), "placements.labels", int64(n))
	if err != nil {
		return nil, err
	}
	labels, base := make([]int, n), int64(k.c.options.index_base)
	for x, label := range given {
		if label != -1 && (label < base || label-base >= int64(to.label_count)) {
			return nil, badArgument("placements.labels[%d] is %d; use %d to %d, which label_count allows, or -1 for none", x, label, base, base+int64(to.label_count)-1)
		}
		labels[x] = int(label - base)
	}
	return labels, nil
}

func (k call) placeAll(model *pald.Model, points table, from *distance.Reference) error {
	labels, err := k.labels(model.Len())
	if err != nil {
		return err
	}
	var ties []pald.Tie
	to, total := k.c.placements, int(points.given.n)
	for lo := 0; lo < total; lo += online.MostBatch {
		rows, err := points.distances(k, from, lo, min(lo+online.MostBatch, total))
		if bad, ok := errors.AsType[*distance.PointError](err); ok {
			bad.Point += lo
		}
		if err != nil {
			return err
		}
		placed, err := model.Place(k.ctx, rows, append(k.options(), pald.WithLabels(labels), pald.WithProgress(func(p pald.Progress) {
			k.report(pald.Progress{Pass: p.Pass, Done: (float64(lo) + p.Done*float64(len(rows))) / float64(total)})
		}))...)
		if bad, ok := errors.AsType[*pald.CellError](err); ok {
			bad.Row += lo
		}
		if err != nil {
			return err
		}
		for i, p := range placed {
			k.deliverPlacement(lo+i, p)
			for _, tie := range p.Ties {
				ties = append(ties, pald.Tie{A: lo + i, B: tie.Point, Cohesion: tie.Cohesion})
			}
		}
	}
	if err := k.ctx.Err(); err != nil {
		return err
	}
	to.tie_count = C.int64_t(len(ties))
	to.ties, err = k.deliverTies("placements", to.allocate, to.user, ties)
	return err
}

// put sets an entry, unless the caller wants none of them.
func put[T any](to *T, i int, value T) {
	if to != nil {
		unsafe.Slice(to, i+1)[i] = value
	}
}

func (k call) deliverPlacement(i int, p pald.Placement) {
	to, labels := k.c.placements, int(k.c.placements.label_count)
	put(to.depths, i, C.double(p.Depth))
	put(to.thresholds, i, C.double(p.Threshold))
	put(to.tie_counts, i, C.int64_t(len(p.Ties)))
	put(to.communities, i, C.int64_t(k.index(p.Community)))
	put(to.clusters, i, C.int64_t(k.index(p.Cluster)))
	put(to.outlier_scores, i, C.double(p.OutlierScore))
	for label := range labels {
		put(to.votes, i*labels+label, 0)
	}
	for _, vote := range p.Votes {
		put(to.votes, i*labels+vote.Label, C.double(vote.Share))
	}
}
