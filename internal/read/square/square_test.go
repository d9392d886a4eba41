package square

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

func TestShape(t *testing.T) {
	assert.Equal(t, Corner{ZeroDiagonal: true, Symmetric: true, Positive: true}, ShapeOf([]uint8{0, 4, 7, 4, 0, 5, 7, 5, 0}, 3).Corner)
	assert.Equal(t, Corner{Positive: true}, InspectCorner([][]float64{{1, 2}, {3, 4}}))
	six := []float32{1, 2, 3, 4, 5, 6}
	assert.Equal(t, 4, ShapeOf(six, 1).CondensedPoints())
	assert.Equal(t, 5.0, ShapeOf(six, 6).CondensedAt(1, 3))
	assert.Zero(t, ShapeOf(six, 2).CondensedPoints())
	assert.Equal(t, []float64{1, 3, 5, 2, 4, 6}, ShapeOf(six, 2).Transposed())
}

func TestCheckAndMend(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for name, c := range map[string]struct {
		in    []float64
		rules Rules
		want  []float64
		cause error
	}{
		"negative":               {in: []float64{0, -1, -1, 0}, cause: errs.ErrNegative},
		"diagonal":               {in: []float64{1, 3, 3, 0}, cause: errs.ErrDiagonal},
		"noise on the diagonal":  {in: []float64{1e-9, 3, 3, 0}, want: []float64{0, 3, 3, 0}},
		"asymmetric":             {in: []float64{0, 1, 3, 0}, cause: errs.ErrAsymmetric},
		"asymmetric, allowed":    {in: []float64{0, 1, 3, 0}, rules: Rules{Asymmetric: true}, want: []float64{0, 1, 3, 0}},
		"asymmetric, combined":   {in: []float64{0, 1, 3, 0}, rules: Rules{Combine: Mean}, want: []float64{0, 2, 2, 0}},
		"asymmetric by rounding": {in: []float64{0, 1 - 0x1p-30, 1 + 0x1p-30, 0}, want: []float64{0, 1, 1, 0}},
		"missing":                {in: []float64{0, nan, nan, 0}, cause: fault.ErrMissing},
		"missing, allowed":       {in: []float64{0, nan, nan, 0}, rules: Rules{MissingIsInf: true}, want: []float64{0, inf, inf, 0}},
		"similarities":           {in: []float64{1, 0.25, 0.25, 1}, cause: fault.ErrSimilarity},
		"similarities, declared": {in: []float64{1, 0.25, 0.25, 1}, rules: Rules{Similarity: true}, want: []float64{0, 0.75, 0.75, 0}},
	} {
		m := New(c.in, 2)
		assert.ErrorIs(t, m.CheckAndMend(t.Context(), c.rules, new(fault.Notes)), c.cause, name)
		if c.cause == nil {
			assert.Equal(t, c.want, m.Flat, name)
		}
	}
}

func TestTheWorstAsymmetryIsFoundInAnyTile(t *testing.T) {
	const n = 130
	m := FromCondensed(slices.Repeat([]float32{5}, n*(n-1)/2), n)
	m.Rows[0][1], m.Rows[129][70] = 6, 9
	err := m.CheckAndMend(t.Context(), Rules{}, new(fault.Notes))
	assert.ErrorContains(t, err, "2 pairs, worst first: point 71 and point 130 (5 against 9), point 1 and point 2 (6 against 5)")
}

func TestSharedMemoryIsCopiedBeforeAChange(t *testing.T) {
	file := []float64{0, 1, 3, 0}
	m := New(file, 2)
	m.Shared, m.MayCopy = true, func() error { return fault.ErrTooLarge }
	assert.ErrorIs(t, m.CheckAndMend(t.Context(), Rules{Combine: Mean}, new(fault.Notes)), fault.ErrTooLarge)
	m.MayCopy = nil
	require.NoError(t, m.CheckAndMend(t.Context(), Rules{Combine: Mean}, new(fault.Notes)))
	assert.Equal(t, []float64{0, 2, 2, 0}, m.Flat)
	assert.Equal(t, []float64{0, 1, 3, 0}, file)
}

func TestLooksAdjacent(t *testing.T) {
	assert.True(t, New([]uint8{0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0}, 4).LooksAdjacent(), "a path")
	assert.False(t, New([]uint8{0, 0, 1, 0, 0, 1, 1, 1, 0}, 3).LooksAdjacent(), "two points coincide")
}
