package layout

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/errs"
)

// chains returns a network with a part of each size, in which each point is tied to the next.
func chains(sizes ...int) Network[Tie] {
	net := Network[Tie]{Threshold: 1}
	for label, size := range sizes {
		for i := range size {
			if i > 0 {
				net.Ties = append(net.Ties, Tie{net.Len() - 1, net.Len(), 2})
			}
			net.Labels = append(net.Labels, label)
		}
	}
	return net
}

func sampleOf(t *testing.T, net Network[Tie], size int, o Options) Sample[Tie] {
	t.Helper()
	s, err := newSample(t.Context(), net, size, o)
	require.NoError(t, err)
	return s
}

func countOf(labels []int, part int) int {
	return len(slices.DeleteFunc(slices.Clone(labels), func(label int) bool { return label != part }))
}

func TestASampleOfAChainIsAChain(t *testing.T) {
	net := chains(3000, 2000)
	s := sampleOf(t, net, 200, Options{})
	assert.False(t, s.ToppedUp)
	assert.InDelta(t, 120, countOf(s.Labels, 0), 25)
	require.Len(t, s.Ties, 198)
	for _, link := range s.Ties {
		assert.Equal(t, link.A+1, link.B)
		assert.Equal(t, s.Labels[link.A], s.Labels[link.B])
		assert.InDelta(t, 1.75, link.Cohesion, 0.7501)
	}
	for x, cell := range s.cells {
		for i, z := range s.Points {
			if net.Labels[z] == net.Labels[x] && math.Abs(float64(z-x)) < math.Abs(float64(s.Points[cell]-x)) {
				t.Fatalf("point %d is in cell %d, but closer to %d", x, cell, i)
			}
		}
	}
	assert.Equal(t, s, sampleOf(t, net, 200, Options{}))
	assert.NotEqual(t, s.Points, sampleOf(t, net, 200, Options{Seed: 1}).Points)
}

func TestSmallPartsStayInASample(t *testing.T) {
	net := chains(20000, 60, 3, 1)
	colors := make([]int, net.Len())
	colors[77] = 1
	s := sampleOf(t, net, 100, Options{Colors: colors})
	assert.True(t, s.ToppedUp)
	assert.Equal(t, []int{enough, 3, 1}, []int{countOf(s.Labels, 1), countOf(s.Labels, 2), countOf(s.Labels, 3)})
	assert.Contains(t, s.Points, 77)

	s = sampleOf(t, chains(slices.Concat([]int{20000, 60}, slices.Repeat([]int{1}, 5000))...), 200, Options{})
	assert.Equal(t, enough, countOf(s.Labels, 1), "lone points do not crowd out a small part")
	assert.LessOrEqual(t, s.Len(), 200+enough)

	s = sampleOf(t, chains(append(slices.Repeat([]int{2}, 5000), 9)...), 100, Options{})
	assert.Equal(t, 100+spare, s.Len())
	assert.GreaterOrEqual(t, countOf(s.Labels, 5000), 2, "the largest parts are served first")
}

func TestASampleKeepsAFaintBridge(t *testing.T) {
	const half = 20
	net := Network[Tie]{Labels: make([]int, 2*half), Threshold: 1}
	for a := range 2 * half {
		for b := a + 1; b < 2*half; b++ {
			if a/half == b/half {
				net.Ties = append(net.Ties, Tie{a, b, 3})
			} else if a == 5 && b == 30 {
				net.Ties = append(net.Ties, Tie{a, b, 1})
			}
		}
	}
	s := sampleOf(t, net, 2*half, Options{})
	assert.Less(t, len(s.Ties), len(net.Ties))
	assert.True(t, slices.ContainsFunc(s.Ties, func(link Tie) bool { return link.A == 5 && link.B == 30 }))
}

func TestOtherPointsLieAmongTheSample(t *testing.T) {
	net := chains(slices.Concat([]int{2000}, slices.Repeat([]int{1}, 2*mostAlone))...)
	s := sampleOf(t, net, 400, Options{})
	var at []r2.Vec
	for _, x := range s.Points {
		at = append(at, r2.Vec{X: float64(x)})
	}
	all, err := s.Spread(t.Context(), net, at)
	require.NoError(t, err)
	for x, p := range all {
		switch {
		case slices.Contains(s.Points, x):
			assert.Equal(t, float64(x), p.X)
		case x < 2000:
			assert.InDelta(t, x, p.X, 40)
		default:
			assert.True(t, math.IsNaN(p.X))
		}
	}
}

func TestASampleHasOnlyTrueWeakTies(t *testing.T) {
	net, c := blocks(150, 150)
	s := sampleOf(t, net, 100, Options{})
	l, err := Arrange(t.Context(), s.Network, s.restrict(Options{Cohesion: c}))
	require.NoError(t, err)
	require.NotEmpty(t, l.Weak)
	for _, weak := range l.Weak {
		require.Equal(t, c.At(s.Point(weak.A), s.Point(weak.B)), weak.Cohesion)
		require.Less(t, weak.Cohesion, net.Threshold)
	}
	requireApart(t, s.Labels, l.At)
}

func TestTiedPartsArePackedAsFamilies(t *testing.T) {
	const parts, size, inFamily = 16, 6, 4
	net := chains(slices.Repeat([]int{size}, parts)...)
	for part := inFamily; part < parts; part++ { // neighbours in the order of packing are strangers
		net.Ties = append(net.Ties, Tie{(part - inFamily) * size, part * size, 1})
	}
	slices.SortFunc(net.Ties, byEnds)
	crossing := func(o Options) (sum float64) {
		l, err := Arrange(t.Context(), net, o)
		require.NoError(t, err)
		requireApart(t, net.Labels, l.At)
		for _, tie := range net.Ties {
			if net.Labels[tie.A] != net.Labels[tie.B] {
				sum += length(r2.Sub(l.At[tie.A], l.At[tie.B]))
			}
		}
		return sum
	}
	assert.Less(t, crossing(Options{byFamily: true}), crossing(Options{}))
}

func TestShowSamplesOnlyWhatCannotBeSeen(t *testing.T) {
	for n, want := range map[int]int{mostWhole: mostWhole, mostWhole + 1: sampleSize} {
		xy := make([]float64, 2*n)
		for x := range n {
			xy[2*x] = float64(x)
		}
		net, o := chains(n), Options{Coordinates: Points{xy, n, 2}}
		s, l, err := Show(t.Context(), net, o)
		require.NoError(t, err)
		require.Len(t, l.At, want)
		assert.Equal(t, float64(s.Point(want-1)), l.At[want-1].X)

		_, _, err = Show(t.Context(), net, Options{Coordinates: Points{xy[2:], n - 1, 2}})
		assert.ErrorIs(t, err, errs.ErrOption)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, _, err = Show(ctx, net, o)
		assert.ErrorIs(t, err, context.Canceled)
	}
}
