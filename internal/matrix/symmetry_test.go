package matrix_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/matrix"
)

func TestIsAsymmetricFindsAnyOneEntry(t *testing.T) {
	const n = matrix.WalkRows + 3
	with := func(cell int, value float64) bool {
		evicted := false
		found, err := matrix.IsAsymmetric(t.Context(), n, func(i, j int) float64 {
			if evicted = false; i*n+j == cell {
				return value
			}
			return 0
		}, func() { evicted = true })
		require.NoError(t, err)
		require.True(t, evicted, "what was read last is evicted too")
		return found
	}
	for cell := range n * n {
		require.Equal(t, cell/n != cell%n, with(cell, 0x1p-1074), "cell %d", cell)
	}
	require.True(t, with(1, math.Inf(1)))
	require.False(t, with(1, math.NaN()))
	require.False(t, with(1, math.Copysign(0, -1)))
}

func TestIsAsymmetricStopsEarly(t *testing.T) {
	const n = 1000
	reads := 0
	found, err := matrix.IsAsymmetric(t.Context(), n, func(i, _ int) float64 { reads++; return float64(i) }, func() {})
	require.NoError(t, err)
	require.True(t, found)
	require.Less(t, reads, n)

	ctx, cancel := context.WithCancel(t.Context())
	_, err = matrix.IsAsymmetric(ctx, n, func(int, int) float64 { reads++; return 1 }, cancel)
	require.ErrorIs(t, err, context.Canceled)
	require.Less(t, reads, n*n/8)
}
