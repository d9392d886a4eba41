package reference

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// On the line 0, 1, 2 every focus has all three points, and the middle one is split between the ends.
func TestAPointThatIsEquallyFarGivesHalf(t *testing.T) {
	d := func(z, x int) float64 { return math.Abs(float64(z - x)) }
	for x, want := range [][]float64{{4, 1, 0}, {2, 4, 2}, {0, 1, 4}} {
		row, others := make([]float64, 3), 0
		Row(d, x, row, func() { others++ })
		require.Equal(t, 2, others)
		for z := range row {
			require.InDelta(t, want[z]/12, row[z], 1e-15, "C[%d,%d]", x, z)
		}
	}
}
