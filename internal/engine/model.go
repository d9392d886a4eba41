package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/cluster"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// ModelOptions are those of a model, and of placing points with one.
type ModelOptions struct {
	// Labels is that of online.Job.
	Labels []int
	// Into, if not nil, is the memory for the model.
	Into []byte
	// Points, if not nil, is what the distances were computed from. It names a saved model in their place.
	Points *matrix.Points
	// SavedOnly returns ErrNotSaved if the checkpoint lacks the model.
	SavedOnly bool
}

// ErrNotSaved is for ModelOptions.SavedOnly.
var ErrNotSaved = errors.New("no model is saved")

// Model returns the model of a reference: from the checkpoint if that has it, and else from a run for the strong ties.
func Model(ctx context.Context, src matrix.Source, o Options) (model *online.Model, summary Summary, err error) {
	o.ForModel, o.RequireSymmetry, o.N = true, true, src.Len()
	if err := o.checkSupported(); err != nil {
		return nil, summary, err
	}
	var key online.Key
	if o.CheckpointDir != "" {
		summary, err = o.withPool(ctx, o.N*o.N, func(p *sched.Pool) {
			p.Begin(plan.StageCheck, 0, 0)
			key = checkpoint.KeyOf(p, o.paged(src), cmp.Or(o.Model.Points, matrix.PointsOf(src)))
			model = checkpoint.LoadModel(p, o.CheckpointDir, key, o.ClusterCount)
			if model == nil && o.Model.SavedOnly {
				sched.Abort(ErrNotSaved)
			}
		})
		if model != nil || err != nil {
			summary.Resumed = 1
			return model, summary, err
		}
	}
	summary, err = execute(ctx, src, pass.Ties, o, func(r *run) {
		r.findThreshold()
		collector := r.collect()
		reference := online.Reference{Order: r.Order, Sizes: r.Sizes.(*focus.Sizes), Threshold: r.Threshold, Key: key, Src: r.Src}
		model = online.Begin(reference, o.Model.Into)
		net := gather[strong.Tie](r, collector)
		r.Pool.Begin("clusters", 0, 0)
		clusters := cluster.Find(r.Pool, r.Src, nil, net.Ties, r.Threshold, o.ClusterCount)
		r.Pool.Begin("model", 0, r.N)
		r.window(r.plan.ReadRows)
		reference.Src = r.Src
		model.Finish(r.Pool, reference, net.Labels, clusters.Labels)
		r.store.SaveModel(model, o.ClusterCount)
	})
	return model, summary, err
}

// paged has a mapped input read a little at a time, if memory is limited.
func (o Options) paged(src matrix.Source) matrix.Source {
	if o.Evict == nil || o.Memory == 0 {
		return src
	}
	return matrix.Paged{Source: src, Rows: matrix.WalkRows, Evict: o.Evict}
}

// withPool runs what needs no plan, on as many threads as so many pairs keep busy.
func (o Options) withPool(ctx context.Context, pairs int, body func(*sched.Pool)) (summary Summary, err error) {
	o.Threads = cmp.Or(o.Threads, max(pairs>>19, 1))
	summary.Plan.Problem = plan.Complete(o.Problem)
	err = sched.Run(ctx, o.poolConfig(summary.Plan.Problem), func(p *sched.Pool) {
		body(p)
		summary.Unpinned, summary.Stages = p.Unpinned(), p.Stages()
	})
	return summary, err
}

// OpenModel checks and views a model's bytes.
func OpenModel(ctx context.Context, data []byte, o Options) (model *online.Model, _ Summary, _ error) {
	o.N = online.Points(data)
	summary, err := o.withPool(ctx, len(data)/8, func(p *sched.Pool) {
		p.Begin(plan.StageCheck, 1, 0)
		opened, err := online.Open(p, data)
		sched.Must(err)
		model = opened
	})
	return model, summary, err
}

// Place places new points, of which each row has the distances to the model's. Under a memory limit fewer go together.
func Place(ctx context.Context, m *online.Model, rows [][]float64, o Options) (placed []online.Placement, _ error) {
	o.N, o.ForModel = m.N, true
	if err := o.checkSupported(); err != nil {
		return nil, err
	}
	_, err := o.withPool(ctx, int(min(float64(m.N)*float64(m.N)*float64(len(rows)), math.MaxInt32)), func(p *sched.Pool) {
		for i, row := range rows {
			if x := slices.IndexFunc(row, func(d float64) bool { return !(d >= 0) }); x >= 0 {
				sched.Abort(&matrix.InvalidError{Cell: matrix.Cell{Row: i, Col: x}})
			}
			p.Check()
		}
		job := online.Job{Kernels: o.Kernels, Rows: rows, Labels: o.Model.Labels, Batch: online.MostBatch}
		for o.Memory != 0 && online.WorkBytes(m.N, job.Batch, p.Threads) > o.Memory {
			if job.Batch == 1 {
				sched.Abort(&plan.ShortError{Need: online.WorkBytes(m.N, 1, p.Threads), Limit: o.Memory})
			}
			job.Batch /= 2
		}
		placed = m.Place(p, job)
	})
	return placed, err
}
