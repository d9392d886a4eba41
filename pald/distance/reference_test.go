package distance_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/pald/distance"
)

func decimals(r *rand.Rand, n, dim int, unit float64) distance.Points {
	p := distance.Points{N: n, Dim: dim}
	for i := range n * dim {
		v := float64(r.IntN(4)*r.IntN(9)) / unit
		if i%dim == 0 {
			v += 9
		}
		p.Data = append(p.Data, v)
	}
	return p
}

func compress(p distance.Points) distance.Sparse {
	return distance.Sparse(compressed.FromDense(p.Data, p.Dim))
}

func TestANewPointIsMeasuredAsInARunWithTheReference(t *testing.T) {
	const n, dim = 300, 5
	r := rand.New(rand.NewPCG(1, 1))
	old := decimals(r, n, dim, 10)
	// These are in the reference's unit, in finer ones, and in none.
	fresh := distance.Points{N: 12, Dim: dim}
	for _, unit := range []float64{10, 100, math.Pi * math.E, 3} {
		fresh.Data = append(fresh.Data, decimals(r, 3, dim, unit).Data...)
	}
	custom := distance.Func(func(a, b []float64) float64 { return math.Abs(a[1] - 2*b[1]) })
	for _, metric := range append(distance.Metrics(), custom) {
		o := distance.Options{Metric: metric}
		dense, err := distance.NewReference(t.Context(), old, 0, o)
		require.NoError(t, err)
		rows, err := dense.Measure(t.Context(), fresh)
		require.NoError(t, err)
		for i, row := range rows {
			full, err := distance.OnDemand(distance.Points{Data: slices.Concat(old.Data, fresh.Data[i*dim:][:dim]), N: n + 1, Dim: dim}, o)
			require.NoError(t, err)
			for x, got := range row {
				require.InDelta(t, full.At(n, x), got, 0, "%v, point %d", metric, i)
			}
		}
		mixed, err := dense.MeasureSparse(t.Context(), compress(fresh))
		require.NoError(t, err)
		assert.Equal(t, rows, mixed)
		if metric != custom && metric != distance.Correlation {
			sparse, err := compress(old).NewReference(t.Context(), 0, o)
			require.NoError(t, err)
			mixed, err = sparse.Measure(t.Context(), fresh)
			require.NoError(t, err)
			assert.Equal(t, rows, mixed, metric)
		}
	}
}

func TestNewPointsAreProjectedAsTheReferenceWas(t *testing.T) {
	old := decimals(rand.New(rand.NewPCG(2, 1)), 50, 12, 10)
	hashed := compress(old)
	for k := range hashed.Columns {
		hashed.Columns[k] *= 1000
	}
	hashed.Dim = 1 << 20
	dense, err := distance.NewReference(t.Context(), old, 3, distance.Options{})
	require.NoError(t, err)
	sparse, err := hashed.NewReference(t.Context(), 3, distance.Options{})
	require.NoError(t, err)
	fromDense, err := dense.Measure(t.Context(), old)
	require.NoError(t, err)
	// A column that the reference never has is no part of any component.
	hashed = distance.Sparse{Starts: slices.Clone(hashed.Starts), Columns: append(slices.Clone(hashed.Columns), 7), Values: append(slices.Clone(hashed.Values), 5), Dim: hashed.Dim}
	hashed.Starts[old.N]++
	fromSparse, err := sparse.MeasureSparse(t.Context(), hashed)
	require.NoError(t, err)
	for reference, rows := range map[*distance.Reference][][]float64{dense: fromDense, sparse: fromSparse} {
		want, err := distance.Compute(t.Context(), reference.Scores(), distance.Options{})
		require.NoError(t, err)
		for i, row := range rows {
			for x, got := range row {
				require.InDelta(t, want.At(i, x), got, 0)
			}
		}
	}
}

func TestAFaultIsPutOnTheRightPoint(t *testing.T) {
	o := distance.Options{Metric: distance.Cosine}
	reference, err := distance.NewReference(t.Context(), distance.Points{Data: []float64{1, 2, 3, 4}, N: 2, Dim: 2}, 0, o)
	require.NoError(t, err)
	_, err = reference.Measure(t.Context(), distance.Points{Data: []float64{1, 1, 0.5, 1, 0, 0}, N: 3, Dim: 2})
	assert.ErrorContains(t, err, "point 2 is all zeros")
	_, err = reference.Measure(t.Context(), distance.Points{Data: []float64{1, 1, 1, math.NaN()}, N: 2, Dim: 2})
	assert.ErrorContains(t, err, "coordinate 1 of point 1")
	_, err = reference.Measure(t.Context(), distance.Points{Data: []float64{1}, N: 1, Dim: 1})
	assert.ErrorIs(t, err, distance.ErrShape)
}
