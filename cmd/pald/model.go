package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

// reserve sets aside the memory for placing so many points, and returns how many go together. Under --memory they get a tenth of it.
func (j *job) reserve(points int) (batch int) {
	n, footprint := j.data.Len(), j.data.Footprint()
	// The distances of a batch are garbage for a while, and so are the two copies of the reference that they are measured from.
	bytes := func() int64 {
		return online.WorkBytes(n, batch, sched.Limit(j.compute.threads)) + 2*8*int64(batch)*int64(n)
	}
	for batch = min(points, online.MostBatch); batch > 1 && j.compute.memory != 0 && bytes() > int64(j.compute.memory)/10; {
		batch /= 2
	}
	perPoint := 8*int64(footprint.Coordinates) + 64*int64(math.Sqrt(float64(n))) + 256
	if j.data.Kind() != input.Points {
		perPoint += 8 * int64(n)
	}
	j.newPoints, j.held = points, bytes()+2*footprint.Bytes+perPoint*int64(points)
	return batch
}

// model returns the reference's model, and says where it came from.
func (j *job) model(ctx context.Context, clusters int) (model *pald.Model, err error) {
	j.options = append(j.options, pald.WithClusterCount(clusters))
	// Points name their saved model themselves, which spares computing their distances.
	if j.data.Kind() == input.Points && j.compute.checkpoint != "" && !j.compute.dryRun {
		if model, err = j.savedModel(ctx); !errors.Is(err, engine.ErrNotSaved) {
			return j.describeModel(model, err)
		}
	}
	_, err = j.calculate(ctx, pald.ModelJob, func(d pald.Matrix, options ...pald.Option) (err error) {
		model, err = pald.NewModel(ctx, d, options...)
		return err
	})
	j.evict()
	return j.describeModel(model, err)
}

func (j *job) savedModel(ctx context.Context) (*pald.Model, error) {
	defer j.showNotes()
	if j.compute.memory != 0 {
		if _, err := j.plan(ctx, pald.ModelJob, nil); err != nil {
			return nil, err
		}
	}
	d, err := j.data.OnDemand(ctx)
	if err != nil {
		return nil, err
	}
	points := d.(matrix.Computed).Points()
	j.options = append(j.options, func(s *engine.Settings) { s.Model.Points = points })
	return pald.NewModel(ctx, d, append(slices.Clip(j.options), func(s *engine.Settings) { s.Model.SavedOnly = true })...)
}

func (j *job) describeModel(model *pald.Model, err error) (*pald.Model, error) {
	if err != nil {
		return nil, err
	}
	j.tell("the reference has %s and %s", count(slices.Max(model.Communities())+1, "community", "communities"), count(slices.Max(model.Clusters())+1, "cluster", "clusters"))
	if report := model.Report(); report.Algorithm == "" {
		j.tell("its model was read from %s", j.compute.checkpoint)
	} else {
		j.tell("%v", report)
	}
	return model, nil
}
