package triplet

import (
	"math"
	"math/rand/v2"
	"testing"

	triples "github.com/fastpald/fastpald/internal/focus/triplet"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

func TestOnlyCallsWithEqualDistancesCountInHalves(t *testing.T) {
	const n, edge = 90, 16
	d, r := workload.Make[float64](workload.Plane, n, 1), rand.New(rand.NewPCG(1, 1))
	for _, values := range [][2]float64{{0, math.Copysign(0, -1)}, {0.01, 0.01}, {0.02, 0.02}, {0.5, 0.5}, {9, 9}, {0.03, 0.03}} {
		p := r.Perm(n)
		for i, v := range values {
			d[p[2]*n+p[i]], d[p[i]*n+p[2]] = v, v
		}
	}
	var found equals
	require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 1}, func(p *sched.Pool) {
		found = findEquals(triples.Pass[float64]{Pool: p, Src: matrix.Dense[float64]{Data: d, N: n, Stride: n}, Edge: edge})
	}))
	tied := map[[3]int]bool{}
	for x := range n {
		for y := x + 1; y < n; y++ {
			for z := y + 1; z < n; z++ {
				a, b, c := d[x*n+y], d[x*n+z], d[y*n+z]
				call := [3]int{x / edge, y - y%kernel.TripletRows, z / edge}
				tied[call] = tied[call] || a == b && a <= c || a == c && a <= b || b == c && b <= a
			}
		}
	}
	count := 0
	for call, want := range tied {
		require.Equal(t, want, !found.none(triples.Triple{I: call[0], J: call[1] / edge, K: call[2]}, call[1]), call)
		if want {
			count++
		}
	}
	require.GreaterOrEqual(t, count, 4)
}
