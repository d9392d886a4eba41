package triangle

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRowsTileTheDataInOrder(t *testing.T) {
	m, err := New(t.Context(), 4)
	require.NoError(t, err)
	for i := range m.N {
		for k := range m.Row(i) {
			m.Row(i)[k] = float64(10*i + i + 1 + k)
		}
	}
	assert.Equal(t, []float64{1, 2, 3, 12, 13, 23}, m.Data)
}

func TestOnePointHasNoEntries(t *testing.T) {
	m, err := New(t.Context(), 1)
	require.NoError(t, err)
	assert.Empty(t, m.Row(0))
}

func TestCheckSize(t *testing.T) {
	assert.NoError(t, CheckSize(20_000))
	assert.EqualError(t, CheckSize(10_000_000), "the distances of 10000000 points would take 400000 GB")
}

func TestAllocateStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	data, err := Allocate[uint8](ctx, 10)
	assert.ErrorIs(t, err, context.Canceled)
	assert.Nil(t, data)
}
