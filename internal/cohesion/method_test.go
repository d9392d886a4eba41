package cohesion_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/cohesion"
)

func TestStepsCoverEachEntryOnce(t *testing.T) {
	for _, cut := range []cohesion.Cut{cohesion.ByRows, cohesion.ByColumns, cohesion.BySquares} {
		for _, n := range []int{1, 2, 7, 8, 9, 16, 17, 31} {
			const size = 8
			steps, covered := cut.Steps(n, size), make([]int, n*n)
			for _, b := range slices.Concat(steps...) {
				assert.True(t, b.RowLo < b.RowHi && b.RowHi <= n && b.ColLo < b.ColHi && b.ColHi <= n, "cut %d, n=%d: %v", cut, n, b)
				for x := b.RowLo; x < b.RowHi; x++ {
					for z := b.ColLo; z < b.ColHi; z++ {
						covered[x*n+z]++
					}
				}
			}
			assert.Equal(t, slices.Repeat([]int{1}, n*n), covered, "cut %d, n=%d", cut, n)
			want := (n + size - 1) / size
			if cut == cohesion.BySquares {
				want = want * (want + 1) / 2
			}
			assert.Len(t, steps, want, "cut %d, n=%d", cut, n)
		}
	}
}
