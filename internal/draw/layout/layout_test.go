package layout

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/pald"
)

// blocks returns a network with a community of each size, from a made-up cohesion matrix.
func blocks(t *testing.T, sizes ...int) *pald.Result {
	t.Helper()
	var of []int
	for c, size := range sizes {
		of = append(of, slices.Repeat([]int{c}, size)...)
	}
	n := len(of)
	c := make([]float64, n*n)
	for i := range c {
		x, z := i/n, i%n
		if c[i] = 0.1 / float64(1+x+z); of[x] == of[z] {
			c[i] = 2 - math.Abs(float64(x-z))/8.5
		}
		c[i] = max(c[i], 0)
	}
	result, err := pald.Analyze(t.Context(), pald.Dense(c, n))
	require.NoError(t, err)
	require.Equal(t, sizes, result.Network().CommunitySizes())
	return result
}

func TestCommunitiesArePackedApart(t *testing.T) {
	c := blocks(t, append(slices.Repeat([]int{1, 2, 5}, 40), 60)...)
	net := c.Network()
	for _, o := range []Options{{}, {Cohesion: c, Seed: 3}} {
		l, err := Arrange(t.Context(), net, o)
		require.NoError(t, err)
		assert.Less(t, length(Bounds(l.At).Size()), 4*math.Sqrt(float64(net.Len())))
		for x, p := range l.At {
			for z, q := range l.At[:x] {
				least := 0.5
				if net.Communities()[x] != net.Communities()[z] {
					least = 1.2
				}
				require.Greater(t, length(r2.Sub(p, q)), least, "points %d and %d", x, z)
			}
		}
	}
}

func TestFirstTiesHoldEachCommunityTogether(t *testing.T) {
	net := blocks(t, 3, 40, 1, 20).Network()
	r, err := Rank(t.Context(), net)
	require.NoError(t, err)
	assert.Len(t, slices.Compact(slices.Sorted(slices.Values(r.Order))), len(net.Ties()))
	trees := newForest(net.Len())
	for _, i := range r.First(net.Len() - 4) {
		tie := net.Ties()[i]
		assert.True(t, trees.join(tie.A, tie.B))
		assert.Equal(t, tie.A+1, tie.B, "the strongest ties are between successive points")
	}
	var runs []int
	for _, x := range r.Chain {
		runs = append(runs, net.Communities()[x])
	}
	assert.Equal(t, []int{1, 3, 0, 2}, slices.Compact(runs))
}

func TestWeakTiesAreTheStrongestOfTheRest(t *testing.T) {
	c := blocks(t, slices.Repeat([]int{2}, 100)...)
	weak, count, err := weakTies(t.Context(), c.Network(), c)
	require.NoError(t, err)
	assert.Equal(t, 200*199/2-100, count)
	require.Len(t, weak, mostWeak)
	assert.Equal(t, pald.Tie{A: 0, B: 2, Cohesion: c.At(0, 2)}, weak[0])
	assert.Less(t, weak[mostWeak-1].A+weak[mostWeak-1].B, 130)
}

func TestTreeIsCloseToTheFullSum(t *testing.T) {
	random, at := rand.New(rand.NewPCG(1, 2)), make([]r2.Vec, 500)
	for x := range at[:480] { // the others coincide
		at[x] = r2.Vec{X: 40 * random.Float64(), Y: 40 * random.Float64()}
	}
	force := make([]r2.Vec, len(at))
	new(tree).repel(at, force)
	var wrong, total float64
	for x, p := range at {
		var want r2.Vec
		for _, q := range at {
			want = r2.Add(want, r2.Scale(1/(r2.Norm2(r2.Sub(p, q))+0.01), r2.Sub(p, q)))
		}
		wrong, total = wrong+length(r2.Sub(force[x], want)), total+length(want)
	}
	assert.Less(t, wrong, 0.05*total)
}

func TestSettleStops(t *testing.T) {
	net := blocks(t, 30).Network()
	r, err := Rank(t.Context(), net)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, split(net, r)[0].settle(ctx, rand.New(rand.NewPCG(0, 0))), context.Canceled)
}
