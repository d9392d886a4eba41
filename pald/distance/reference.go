package distance

import (
	"context"
	"fmt"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/pca"
	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/pald"
)

// Reference is points from which new ones are measured, for [pald.Model.Place]. It is safe to use from many goroutines.
type Reference struct {
	measured   table // the points, or their scores
	options    Options
	dim        int
	sparse     bool // as they were given
	short      bool // the coordinates are short decimals, so those of a new point may be too
	projection *pca.Projection
}

// NewReference returns the reference of some points, which then must not change. Unless components is 0, they are
// first reduced by [PCA], and every new point is projected onto the same components.
func NewReference(ctx context.Context, p Points, components int, o Options) (_ *Reference, err error) {
	r := &Reference{options: o, dim: p.Dim}
	p.Data, r.short = o.decimals(p.Data)
	if components != 0 {
		p, r.projection, err = reduce(ctx, p, components, o)
	} else {
		err = p.checkShape()
	}
	r.measured = denseTable(p)
	return r.checked(err)
}

// NewReference is [NewReference] for sparse points.
func (s Sparse) NewReference(ctx context.Context, components int, o Options) (*Reference, error) {
	r := &Reference{options: o, dim: s.Dim, sparse: true}
	s.Values, r.short = o.decimals(s.Values)
	if components == 0 {
		rows, err := s.tidy(ctx)
		r.measured = sparseTable(rows)
		return r.checked(err)
	}
	scores, projection, err := s.reduce(ctx, components, o)
	r.measured, r.projection = denseTable(scores), projection
	return r.checked(err)
}

func (r *Reference) checked(err error) (*Reference, error) {
	if err != nil {
		return nil, err
	}
	if err := r.options.check(); err != nil {
		return nil, fmt.Errorf("distance: %w: %w", pald.ErrOption, err)
	}
	if r.measured.len() == 0 {
		return nil, fmt.Errorf("distance: %w: the reference has no points; pass some", ErrShape)
	}
	return r, nil
}

// Scores returns the reference's principal components, which are then what [Compute] takes for its model. Without any it returns the zero value.
func (r *Reference) Scores() Points {
	if r.projection == nil {
		return Points{}
	}
	return Points(r.measured.(denseTable))
}

// Measure returns a row for each new point, with its distances to the reference's points. They have the
// bits that [Compute] would give them for the reference and that one point. A [PointError] counts the new points.
func (r *Reference) Measure(ctx context.Context, p Points) (_ [][]float64, err error) {
	if err := p.checkShape(); err != nil {
		return nil, err
	}
	if err := r.checkColumns(p.Dim); err != nil || p.N == 0 {
		return nil, err
	}
	if r.sparse {
		return r.MeasureSparse(ctx, Sparse(compressed.FromDense(p.Data, p.Dim)))
	}
	if r.short {
		p.Data = slices.Clone(p.Data)
		restoreEach(denseTable(p))
	}
	if r.projection == nil {
		return between(ctx, r.measured, denseTable(p), r.options)
	}
	if _, _, err := magnitudes(ctx, p, euclidean); err != nil {
		return nil, err
	}
	scores, err := r.projection.Dense(ctx, p.Data)
	if err != nil {
		return nil, err
	}
	return r.fromScores(ctx, scores)
}

// MeasureSparse is [Reference.Measure] for sparse points. They are made dense if the reference's were.
func (r *Reference) MeasureSparse(ctx context.Context, s Sparse) ([][]float64, error) {
	rows, err := s.tidy(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.checkColumns(s.Dim); err != nil || rows.Len() == 0 {
		return nil, err
	}
	if !r.sparse {
		return r.Measure(ctx, Points{Data: rows.Dense(), N: rows.Len(), Dim: s.Dim})
	}
	if r.short {
		rows.Values = slices.Clone(rows.Values)
		restoreEach(sparseTable(rows))
	}
	if r.projection == nil {
		return between(ctx, r.measured, sparseTable(rows), r.options)
	}
	if _, _, err := sparseMagnitudes(ctx, rows, euclidean); err != nil {
		return nil, err
	}
	scores, err := r.projection.Sparse(ctx, rows)
	if err != nil {
		return nil, err
	}
	return r.fromScores(ctx, scores)
}

// restoreEach restores short decimals in place, a point at a time, so that no point changes the distances of another.
func restoreEach(t table) {
	for i := range t.len() {
		rounding.Restore(t.values(i, i+1))
	}
}

func (r *Reference) fromScores(ctx context.Context, scores []float64) ([][]float64, error) {
	dim := r.Scores().Dim
	return between(ctx, r.measured, denseTable{Data: scores, N: len(scores) / dim, Dim: dim}, r.options)
}

func (r *Reference) checkColumns(dim int) error {
	if dim != r.dim {
		return fmt.Errorf("distance: %w: the new points have %d coordinates; they need the reference's %d", ErrShape, dim, r.dim)
	}
	return nil
}
