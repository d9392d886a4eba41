package pairwise

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/cohesion/reference"
	"github.com/fastpald/fastpald/internal/focus"
	pairs "github.com/fastpald/fastpald/internal/focus/pairwise"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sink"
	"github.com/fastpald/fastpald/internal/testutil/passtest"
)

// Short runs are for inputs with a hub, which only large ones have.
func TestAnyWidthAndRunGivesTheDefinition(t *testing.T) {
	const n = edge + strip + 3
	for _, kind := range []string{"20-values", "asymmetric-ties"} {
		passtest.With(t, passtest.Kind(t, kind), pass.Problem{N: n}, func(in *pass.Inputs) {
			sizes, want := passtest.Sizes(in, pairs.Method{}, n).(*focus.Sizes), make([]float64, n*n)
			for x := range n {
				reference.Row(in.Src.At, x, want[x*n:][:n], nil)
			}
			for _, shape := range [][2]int{{strip, kernel.PairRows}, {2 * strip, edge}} {
				got := make([]float64, n*n)
				addUp(pairs.NewPass[float64](in), sizes, shape[0], shape[1], cohesion.ByColumns.Steps(n, 2*strip), sink.NewMemory(in.Pool, in.Order, got))
				for i := range got {
					got[i] /= n - 1
				}
				require.InDeltaSlice(t, want, got, 1e-14, "%s, %v", kind, shape)
			}
		})
	}
}

func TestLeanerEndsAtTheLeastStep(t *testing.T) {
	p, steps := pass.Problem{Job: pass.File, Step: 5 * pass.StepUnit}, []int(nil)
	for can := true; can; p, can = (Method{}).Leaner(p) {
		steps = append(steps, p.Step/pass.StepUnit)
	}
	require.Equal(t, []int{5, 3, 2, 1}, steps)
	_, can := Method{}.Leaner(pass.Problem{Job: pass.Matrix, Step: 5 * pass.StepUnit})
	require.False(t, can, "a matrix in memory holds nothing for a step")
}
