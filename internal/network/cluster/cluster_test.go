package cluster

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/sched"
)

func run(t *testing.T, body func(p *sched.Pool)) {
	require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 1}, body))
}

// tied returns a tie for each pair that is.
func tied(n int, is func(a, b int) bool) (ties []strong.Tie) {
	for a := range n {
		for b := a + 1; b < n; b++ {
			if is(a, b) {
				ties = append(ties, strong.Tie{A: a, B: b, Cohesion: 1})
			}
		}
	}
	return ties
}

func line(n int) matrix.Source {
	return matrix.Func{N: n, Entry: func(i, j int) float64 { return float64(max(i-j, j-i)) }}
}

func TestABandIsCutIntoPatchesAndJoinedAgain(t *testing.T) {
	const n = 400
	ties := tied(n, func(a, b int) bool { return b-a <= 8 })
	run(t, func(p *sched.Pool) {
		g, _, _ := newGraph(p, n, nil, ties, 1)
		assert.Greater(t, len(groupsOf(patches(p, &g))), 3)
		assert.Equal(t, []int{n}, Find(p, line(n), nil, ties, 1, 0).Sizes)
	})
}

func TestANeckDividesABand(t *testing.T) {
	const n, at = 400, 150
	ties := tied(n, func(a, b int) bool { return b-a <= 2 || b-a <= 20 && (a < at) == (b < at) })
	run(t, func(p *sched.Pool) {
		found := Find(p, line(n), nil, ties, 1, 0)
		assert.Equal(t, []int{at, n - at}, found.Sizes)
		assert.True(t, found.Clear)
		assert.Equal(t, 1.0, found.Strengths[at/2])
		assert.Less(t, found.Strengths[at], 0.6)
	})
}

func TestBisectFindsTheBridge(t *testing.T) {
	const n, at = 30, 13
	ties := tied(n, func(a, b int) bool { return (a < at) == (b < at) || a == 0 && b == n-1 })
	run(t, func(p *sched.Pool) {
		g, points, _ := newGraph(p, n, nil, ties, 1)
		p.Each(1, func(w *sched.Worker, _ int) {
			b := bisect(w, &g)
			assert.EqualValues(t, g.weights[0], b.cut)
			side := func(v uint32) bool { return points[v] < at }
			assert.False(t, slices.ContainsFunc(b.order[b.first:], func(v uint32) bool { return side(v) == side(b.order[0]) }))
		})
	})
}

func TestGroupsFollowAChainOfJoins(t *testing.T) {
	h := &hierarchy{patches: []int{0, 1, 2, 3}, bodies: make([]body, 4), joins: [][2]int{{2, 3}, {1, 2}, {0, 1}}}
	assert.Equal(t, []group{{0}, {1, 2, 3}}, h.groups(2))
	assert.Equal(t, []group{{0, 1, 2, 3}}, h.groups(3))
}
