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

	"github.com/fastpald/fastpald/internal/errs"
)

// blockCohesion is a made-up matrix of cohesion for points with these labels.
type blockCohesion []int

func (c blockCohesion) Threshold() float64 { return 1 }
func (c blockCohesion) Len() int           { return len(c) }

func (c blockCohesion) At(x, z int) float64 {
	if c[x] != c[z] {
		return 0.1 / float64(1+x+z)
	}
	return max(2-math.Abs(float64(x-z))/8.5, 0)
}

// blocks returns a network with a community of each size, and its cohesion.
func blocks(sizes ...int) (Network[Tie], Cohesion) {
	var c blockCohesion
	for label, size := range sizes {
		c = append(c, slices.Repeat([]int{label}, size)...)
	}
	net := Network[Tie]{Labels: c, Threshold: c.Threshold()}
	for a := range c {
		for b := a + 1; b < len(c); b++ {
			if c.At(a, b) >= net.Threshold {
				net.Ties = append(net.Ties, Tie{a, b, c.At(a, b)})
			}
		}
	}
	return net, c
}

func requireApart(t *testing.T, labels []int, at []r2.Vec) {
	t.Helper()
	for x, p := range at {
		for z, q := range at[:x] {
			least := 0.5
			if labels[x] != labels[z] {
				least = 1.2
			}
			if apart := length(r2.Sub(p, q)); !(apart > least) {
				t.Fatalf("points %d and %d are %g apart", x, z, apart)
			}
		}
	}
}

func TestAnyPartitionIsLaidOut(t *testing.T) {
	net, _ := blocks(12, 1, 1, 1, 1, 6)
	for name, label := range map[string]func(x int) int{
		"one part that is not connected": func(int) int { return 7 },
		"parts that cut across ties":     func(x int) int { return x%3 - 1 },
		"a part without ties":            func(x int) int { return min(x/12, 1) + x/16 },
		"each point alone":               func(x int) int { return 100 * x },
	} {
		t.Run(name, func(t *testing.T) {
			sizes := map[int]int{}
			for x := range net.Labels {
				net.Labels[x] = label(x)
				sizes[label(x)]++
			}
			l, err := Arrange(t.Context(), net, Options{})
			require.NoError(t, err)
			requireApart(t, net.Labels, l.At)
			var runs []int
			for _, x := range l.Seriation {
				runs = append(runs, label(x))
			}
			assert.Len(t, runs, net.Len())
			assert.True(t, slices.IsSortedFunc(runs, func(a, b int) int { return sizes[b] - sizes[a] }))
			assert.Len(t, slices.Compact(runs), len(sizes))
		})
	}
}

func TestATieBetweenPartsDrawsThemTogether(t *testing.T) {
	net := Network[Tie]{Threshold: 1}
	for x := range 60 {
		net.Labels = append(net.Labels, x)
	}
	gap := func() float64 {
		l, err := Arrange(t.Context(), net, Options{})
		require.NoError(t, err)
		return length(r2.Sub(l.At[40], l.At[59]))
	}
	untied := gap()
	net.Ties = []Tie{{40, 59, 1}}
	assert.Less(t, gap(), untied)
}

func TestCoordinatesAreTheLayout(t *testing.T) {
	net, _ := blocks(2)
	l, err := Arrange(t.Context(), net, Options{Coordinates: Points{[]float64{1, 2, 3, 4}, 2, 2}})
	require.NoError(t, err)
	assert.Equal(t, []r2.Vec{{X: 1, Y: 2}, {X: 3, Y: 4}}, l.At)
	for _, o := range []Options{
		{Coordinates: Points{[]float64{1, 2, 3, 4}, 4, 1}},
		{Coordinates: Points{[]float64{1, 2, 3, math.NaN()}, 2, 2}},
		{Cohesion: blockCohesion{0, 0, 0}},
	} {
		_, err := Arrange(t.Context(), net, o)
		assert.ErrorIs(t, err, errs.ErrOption)
	}
}

func TestCommunitiesArePackedApart(t *testing.T) {
	net, c := blocks(append(slices.Repeat([]int{1, 2, 5}, 40), 60)...)
	for _, o := range []Options{{}, {Cohesion: c, Seed: 3}} {
		l, err := Arrange(t.Context(), net, o)
		require.NoError(t, err)
		assert.Less(t, length(Bounds(l.At).Size()), 4*math.Sqrt(float64(net.Len())))
		requireApart(t, net.Labels, l.At)
	}
}

func TestFirstTiesHoldEachCommunityTogether(t *testing.T) {
	net, _ := blocks(3, 40, 1, 20)
	r, err := Prioritize(t.Context(), net)
	require.NoError(t, err)
	assert.Len(t, slices.Compact(slices.Sorted(slices.Values(r.Order))), len(net.Ties))
	trees := newForest(net.Len())
	for _, i := range r.First(net.Len() - 4) {
		tie := net.Ties[i]
		assert.True(t, trees.join(tie.A, tie.B))
		assert.Equal(t, tie.A+1, tie.B, "the strongest ties are between successive points")
	}
	var runs []int
	for _, x := range r.Seriation {
		runs = append(runs, net.Labels[x])
	}
	assert.Equal(t, []int{1, 3, 0, 2}, slices.Compact(runs))
}

func TestWeakTiesAreTheStrongestOfTheRest(t *testing.T) {
	net, c := blocks(slices.Repeat([]int{2}, 100)...)
	weak, count, err := weakTies(t.Context(), net, c)
	require.NoError(t, err)
	assert.Equal(t, 200*199/2-100, count)
	require.Len(t, weak, MostWeak)
	assert.Equal(t, Tie{A: 0, B: 2, Cohesion: c.At(0, 2)}, weak[0])
	assert.Less(t, weak[MostWeak-1].A+weak[MostWeak-1].B, 130)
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

func TestSimulateStops(t *testing.T) {
	net, _ := blocks(30)
	r, err := Prioritize(t.Context(), net)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	groups, _ := split(net, r)
	assert.ErrorIs(t, groups[0].simulate(ctx, rand.New(rand.NewPCG(0, 0))), context.Canceled)
}
