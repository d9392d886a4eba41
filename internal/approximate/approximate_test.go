package approximate

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/cohesion/reference"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/testutil/passtest"
)

// With one level nothing is sampled, so only the fixed point stands between the formulas and the definition.
func TestOneLevelFollowsTheDefinition(t *testing.T) {
	const n = 48
	for _, k := range append(workload.Typical(), workload.Hostile()...) {
		passtest.With(t, k, pass.Problem{N: n, ListSize: 8 * n}, func(in *pass.Inputs) {
			if in.Asymmetric {
				return
			}
			c, threshold := make([][n]float64, n), 0.0
			for x := range c {
				reference.Row(in.Src.At, x, c[x][:], func() {})
				threshold += c[x][x] / (2 * n)
			}
			result := Run[strong.Tie](in.Pool, in.Problem, in.Src, func(string, float64, int) {})
			require.InEpsilon(t, threshold, result.Threshold, 1e-5, k.Name)
			require.Zero(t, result.Error, k.Name)
			listed := map[[2]int]bool{}
			for _, tie := range result.Ties {
				require.InDelta(t, min(c[tie.A][tie.B], c[tie.B][tie.A]), tie.Cohesion, 1e-5*threshold, "%s: %v", k.Name, tie)
				listed[[2]int{tie.A, tie.B}] = true
			}
			for x := range c {
				for z := range x {
					require.Equal(t, min(c[x][z], c[z][x]) >= threshold*(1-1e-6), listed[[2]int{z, x}], "%s: %d and %d", k.Name, z, x)
				}
			}
		})
	}
}
