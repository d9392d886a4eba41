package popcount

import (
	"testing"

	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/testutil/passtest"
)

// The last panel is filled up with points that must not be counted, whether by a kernel or by the bounds.
func TestStepsOfAnyShapeFillTheTriangle(t *testing.T) {
	for _, kind := range []string{"all-equal", "3000-values", "many-components"} {
		for _, p := range []pass.Problem{{N: 3}, {N: 131, FocusBlock: edge}, {N: 150, Wide: true}} {
			passtest.With(t, passtest.Kind(t, kind), p, func(in *pass.Inputs) {
				in.Ranks = rank.Compute(in.Pool, in.Pool.Shared(), in.Kernels, in.Src, in.Order, 0, in.N, 0, in.Wide)
				passtest.CheckSizes(t, in, passtest.Sizes(in, Method{}, 3*edge))
			})
		}
	}
}
