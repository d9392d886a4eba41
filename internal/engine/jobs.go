package engine

import (
	"context"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/engine/distributed"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sink"
)

// Matrix computes the cohesion matrix into dst, which it makes if that is nil. T sets the precision.
func Matrix[T matrix.Float](ctx context.Context, src matrix.Source, dst []T, o Options) ([]T, Summary, error) {
	o.Double, o.Into = matrix.ElemOf[T]() == matrix.Float64, dst != nil
	summary, err := execute(ctx, src, pass.Matrix, o, func(r *run) {
		r.findThreshold()
		if dst == nil {
			dst = make([]T, r.N*r.N)
			numa.AdviseHuge(matrix.Reinterpret[byte](dst))
		}
		r.cohesionPass(sink.NewMemory(r.Pool, r.Order, dst), !o.Double)
	})
	return dst, summary, err
}

// File writes the cohesion matrix to storage.
func File(ctx context.Context, src matrix.Source, to sink.Storage, o Options) (Summary, error) {
	return execute(ctx, src, pass.File, o, func(r *run) {
		r.findThreshold()
		lo, hi := r.Own()
		long := r.plan.Cohesion.Cut() != cohesion.ByColumns
		if o.Double {
			r.cohesionPass(sink.NewFile[float64](r.Pool, r.Order, to, long, lo, hi), false)
		} else {
			r.cohesionPass(sink.NewFile[float32](r.Pool, r.Order, to, long, lo, hi), true)
		}
	})
}

// Depths returns the local depths.
func Depths(ctx context.Context, src matrix.Source, o Options) (depths []float64, _ Summary, _ error) {
	summary, err := execute(ctx, src, pass.Depths, o, func(r *run) {
		r.findThreshold()
		out := sink.NewDepths(r.Order)
		r.cohesionPass(out, false)
		distributed.AddUpDepths(r.Team, out)
		depths = out.Values()
	})
	return depths, summary, err
}

// Sizes returns the focus sizes.
func Sizes(ctx context.Context, src matrix.Source, o Options) (sizes *focus.Sizes, _ Summary, _ error) {
	summary, err := execute(ctx, src, pass.Sizes, o, func(r *run) {
		r.focusPass(nil)
		sizes = r.Sizes.(*focus.Sizes)
	})
	return sizes, summary, err
}

// Rows returns the chosen rows of the cohesion matrix, in double precision.
func Rows(ctx context.Context, src matrix.Source, chosen []int, o Options) (rows [][]float64, _ Summary, _ error) {
	o.Chosen = len(chosen)
	summary, err := execute(ctx, src, pass.Rows, o, func(r *run) {
		rows = make([][]float64, len(chosen))
		for i := range rows {
			rows[i] = make([]float64, r.N)
		}
		r.stage = plan.StageCohesion
		r.plan.Cohesion.(cohesion.Chooser).Rows(r.Inputs.Inputs, chosen, rows)
	})
	return rows, summary, err
}
