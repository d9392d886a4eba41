package pca

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/compressed"
)

// Projection gives further points their scores on the components that a job found. One that the job's table has gets the same bits.
type Projection struct {
	job      Job
	centring *centring
	axes     block
	rotation block     // of the scores, unless it is empty
	signs    []float64 // a number of each component's sign
	// Of a sparse table, used is that of compressed.Rows.Within, and columns how many that leaves.
	used    []uint32
	columns int
}

// Dense is for a projection that came from Job.Dense.
func (p *Projection) Dense(ctx context.Context, data []float64) ([]float64, error) {
	r := &run{Job: p.job, ctx: ctx}
	return p.finish(r, r.times(p.centring.dense(data), p.axes))
}

// Sparse is for one from Job.Sparse. A column that was empty there has no part in any component.
func (p *Projection) Sparse(ctx context.Context, rows compressed.Rows) ([]float64, error) {
	rows = rows.Within(p.used)
	rows.Values = slices.Clone(rows.Values)
	for k, column := range rows.Columns {
		if int(column) >= p.columns {
			rows.Values[k] = 0
		}
	}
	rows, err := rows.Tidy(ctx)
	if err != nil {
		return nil, err
	}
	rows.Dim = p.axes.rows
	r := &run{Job: p.job, ctx: ctx}
	return p.finish(r, r.project(newShifted(rows, p.centring), p.axes))
}

func (p *Projection) finish(r *run, scores block) ([]float64, error) {
	if p.rotation.rows != 0 {
		scores = r.times(scores.table(), p.rotation)
	}
	if err := cmp.Or(r.ctx.Err(), r.err); err != nil {
		return nil, err
	}
	for i := range scores.rows {
		for k, v := range p.signs {
			scores.row(i)[k] /= math.Copysign(p.centring.scale, v)
		}
	}
	return scores.data, nil
}
