package triplet

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/testutil/passtest"
)

func TestRoundsHaveEachTripleOnceAndShareNoPairOfBlocks(t *testing.T) {
	for m := 1; m <= 12; m++ {
		seen := map[Triple]bool{}
		for r := range m {
			owner := map[[2]int]Triple{}
			for _, triple := range round(m, r) {
				require.False(t, seen[triple], triple)
				seen[triple] = true
				for _, pair := range [][2]int{{triple.I, triple.J}, {triple.I, triple.K}, {triple.J, triple.K}} {
					other, taken := owner[pair]
					require.True(t, !taken || other == triple, "%v and %v", triple, other)
					owner[pair] = triple
				}
			}
		}
		require.Len(t, seen, m*(m+1)*(m+2)/6)
	}
}

func TestARaggedLastBlockAndTheDiagonalAddNothing(t *testing.T) {
	for _, n := range []int{2, kernel.TripletLanes + 1, 3*kernel.TripletLanes - 1} {
		passtest.With(t, passtest.Kind(t, "zeros"), pass.Problem{N: n, FocusBlock: kernel.TripletLanes}, func(in *pass.Inputs) {
			passtest.CheckSizes(t, in, passtest.Sizes(in, Method{}, 8))
		})
	}
}
