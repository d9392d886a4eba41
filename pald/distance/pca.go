package distance

import (
	"context"
	"fmt"

	"github.com/fastpald/fastpald/internal/matrix/pca"
	"github.com/fastpald/fastpald/pald"
)

// PCA returns the points' scores on their first principal components, of which there may be from 1 to the lesser of N and Dim.
// The columns are centred, and not scaled. Components come by falling variance, and each points the way in which its
// largest loading is positive. Those of a large table are found by iteration, and are near the exact ones.
//
// Of the options only Threads and ISA count: a metric is for the call that then measures the scores. Identical points get
// identical scores. The bits are the same for any number of threads, but may differ between CPUs.
// If ctx ends first, it returns the error of ctx.
func PCA(ctx context.Context, p Points, components int, o Options) (Points, error) {
	scores, _, err := reduce(ctx, p, components, o)
	return scores, err
}

// PCA is [PCA] for sparse points, which are centred without being made dense.
func (s Sparse) PCA(ctx context.Context, components int, o Options) (Points, error) {
	scores, _, err := s.reduce(ctx, components, o)
	return scores, err
}

func reduce(ctx context.Context, p Points, components int, o Options) (Points, *pca.Projection, error) {
	if err := p.checkShape(); err != nil {
		return Points{}, nil, err
	}
	job, err := o.reduction(p.N, p.Dim, components)
	if err != nil {
		return Points{}, nil, err
	}
	if _, _, err := magnitudes(ctx, p, euclidean); err != nil {
		return Points{}, nil, err
	}
	p.Data, _ = o.decimals(p.Data)
	scores, projection, err := job.Dense(ctx, p.Data, p.Dim)
	if err != nil {
		return Points{}, nil, err
	}
	return Points{Data: scores, N: p.N, Dim: components}, projection, nil
}

func (s Sparse) reduce(ctx context.Context, components int, o Options) (Points, *pca.Projection, error) {
	rows, err := s.tidy(ctx)
	if err != nil {
		return Points{}, nil, err
	}
	job, err := o.reduction(rows.Len(), s.Dim, components)
	if err != nil {
		return Points{}, nil, err
	}
	if _, _, err := sparseMagnitudes(ctx, rows, euclidean); err != nil {
		return Points{}, nil, err
	}
	rows.Values, _ = o.decimals(rows.Values)
	scores, projection, err := job.Sparse(ctx, rows)
	if err != nil {
		return Points{}, nil, err
	}
	return Points{Data: scores, N: rows.Len(), Dim: components}, projection, nil
}

func (o Options) reduction(n, dim, components int) (job pca.Job, err error) {
	if err := o.check(); err != nil {
		return job, fmt.Errorf("distance: %w: %w", pald.ErrOption, err)
	}
	switch {
	case o.Metric == Haversine:
		return job, fmt.Errorf("distance: %w: principal components are no latitudes and longitudes; leave them out, or choose another metric than haversine", pald.ErrOption)
	case n == 0:
		return job, fmt.Errorf("distance: %w: there are no points, and so no principal components; pass some", ErrShape)
	case components < 1 || components > min(n, dim):
		return job, fmt.Errorf("distance: %w: %d points of %d coordinates do not have %d principal components; ask for 1 to %d",
			pald.ErrOption, n, dim, components, min(n, dim))
	}
	job = pca.Job{Components: components, Threads: o.Threads}
	job.Kernels, err = o.kernels()
	return job, err
}
