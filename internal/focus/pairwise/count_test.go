package pairwise

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/focus/reference"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/testutil/passtest"
)

func TestStepsOfAnyBlockFillTheTriangle(t *testing.T) {
	for _, kind := range []string{"20-values", "asymmetric-ties"} {
		for _, block := range []int{edge, 2 * edge} {
			passtest.With(t, passtest.Kind(t, kind), pass.Problem{N: 2*edge + 7, FocusBlock: block}, func(in *pass.Inputs) {
				passtest.CheckSizes(t, in, passtest.Sizes(in, Method{}, 2*edge))
			})
		}
	}
}

// A list has no diagonal to stay above, and its third points take more than one packing.
func TestAListOfPointsMeetsEveryOther(t *testing.T) {
	const n = packDepth + 9
	list := []int{n - 1, 0, 70}
	passtest.With(t, passtest.Kind(t, "asymmetric-ties"), pass.Problem{N: n}, func(in *pass.Inputs) {
		pairs := 0
		in.Pool.Each(1, func(w *sched.Worker, _ int) {
			counter := NewPass[float64](in).NewCounter(in.Pool.Arena(), pass.RoundUp(n, edge))
			counter.Count(w, Points{Count: len(list), List: list}, 0, func(i, y0 int, outside []float64) {
				for k, count := range outside {
					if int(count) == n-reference.Size(in.Src.At, n, list[i], y0+k) {
						pairs++
					}
				}
			})
		})
		require.Equal(t, len(list)*n, pairs)
	})
}
