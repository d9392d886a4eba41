package reference

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAFocusIncludesItsBoundary(t *testing.T) {
	at := []float64{0, 1, 2, 4, 4}
	d := func(z, x int) float64 { return math.Abs(at[z] - at[x]) }
	for pair, want := range map[[2]int]int{{0, 1}: 3, {1, 2}: 3, {0, 2}: 5, {2, 3}: 5, {3, 4}: 2} {
		require.Equal(t, want, Size(d, len(at), pair[0], pair[1]), pair)
	}
}

func TestDistancesAreReadFromTheThirdPoint(t *testing.T) {
	// Point 2 is near to 0, but 0 is far from it.
	rows := [][]float64{{0, 2, 9}, {2, 0, 9}, {1, 9, 0}}
	require.True(t, InFocus(func(z, x int) float64 { return rows[z][x] }, 0, 1, 2))
	require.False(t, InFocus(func(z, x int) float64 { return rows[x][z] }, 0, 1, 2))
}
