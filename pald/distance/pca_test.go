package distance

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

func TestPCAOfPointsOnALine(t *testing.T) {
	got, err := PCA(t.Context(), pointsOf([]float64{13, -4}, []float64{10, 0}, []float64{7, 4}), 1, Options{})
	require.NoError(t, err)
	assert.Equal(t, [2]int{3, 1}, [2]int{got.N, got.Dim})
	assert.InDeltaSlice(t, []float64{-5, 0, 5}, got.Data, 1e-14)
}

func TestAllComponentsKeepTheDistances(t *testing.T) {
	for _, p := range []Points{randomPoints(30, 7), randomPoints(7, 30), scaled(randomPoints(9, 9), 1e200), scaled(randomPoints(9, 9), 1e-200)} {
		scores, err := PCA(t.Context(), p, min(p.N, p.Dim), Options{})
		require.NoError(t, err)
		want := compute(t, p, Options{})
		assert.InDeltaSlice(t, want, compute(t, scores, Options{}), 1e-10*want[1])
	}
}

func TestPCARefusals(t *testing.T) {
	p := randomPoints(5, 3)
	for _, components := range []int{-1, 0, 4} {
		_, err := PCA(t.Context(), p, components, Options{})
		assert.ErrorIs(t, err, pald.ErrOption)
		_, err = sparseOf(p).PCA(t.Context(), components, Options{})
		assert.ErrorContains(t, err, "ask for 1 to 3")
	}
	_, err := PCA(t.Context(), Points{}, 1, Options{})
	assert.ErrorIs(t, err, ErrShape)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = PCA(ctx, p, 1, Options{})
	assert.ErrorIs(t, err, context.Canceled)

	p.Data[4] = math.NaN()
	_, err = PCA(t.Context(), p, 1, Options{})
	assert.ErrorContains(t, err, "coordinate 1 of point 1")
	_, err = sparseOf(p).PCA(t.Context(), 1, Options{})
	assert.ErrorContains(t, err, "coordinate 1 of point 1")
}
