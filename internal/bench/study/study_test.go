package study

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
)

func run(ctx context.Context, name string, emit func(Row) error) error {
	return Run(ctx, name, Config{Workload: workload.Plane, N: 40, Threads: 2, Runs: 1, Kernels: dispatch.Available()[0]}, emit)
}

// defined returns C*(n-1) for distances of which no two are equal.
func defined(d []float32, n int) []float64 {
	c := make([]float64, n*n)
	for at := range c {
		x, y := at/n, at%n
		var focus []int
		for z := range n {
			if d[z*n+x] <= d[y*n+x] || d[z*n+y] <= d[x*n+y] {
				focus = append(focus, z)
			}
		}
		for _, z := range focus {
			if d[z*n+x] < d[z*n+y] {
				c[x*n+z] += 1 / float64(len(focus))
			}
		}
	}
	return c
}

func TestNaiveLoopsAgainstTheDefinition(t *testing.T) {
	const n = 30
	d, values := make([]float32, n*n), rand.New(rand.NewPCG(1, 2)).Perm(n*n)
	for at := range d {
		if x, y := at/n, at%n; x != y {
			d[at] = float32(1 + values[min(x, y)*n+max(x, y)])
		}
	}
	want := defined(d, n)

	got, err := naiveTriplet(t.Context(), d, n)
	require.NoError(t, err)
	for x := range n {
		want[x*n+x] = 0
	}
	assert.InDeltaSlice(t, want, got, 1e-5, "the triplet loop leaves out the diagonal")

	got, err = naivePairwise(t.Context(), d, n)
	require.NoError(t, err)
	assert.InDeltaSlice(t, defined(d, n), got, 1e-5)
}

func TestEveryStudyMeasuresAgainstItsFirstRow(t *testing.T) {
	require.NotEmpty(t, Names())
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			var rows []Row
			require.NoError(t, run(t.Context(), name, func(r Row) error {
				rows = append(rows, r)
				return nil
			}))
			require.Greater(t, len(rows), 1)
			if rows[0].Seconds == 0 {
				t.Skip("the clock is too coarse for so short a run")
			}
			assert.Equal(t, 1.0, rows[0].Speedup)
			assert.InEpsilon(t, rows[0].Seconds/rows[1].Seconds*math.Pow(float64(rows[1].N)/40, 3), rows[1].Speedup, 1e-9)
			for _, r := range rows {
				assert.Equal(t, name, r.Study)
				assert.NotEmpty(t, r.Variant)
				assert.GreaterOrEqual(t, r.Seconds, r.Focus+r.Cohesion, r.Variant)
				assert.Equal(t, name == "strong" || name == "weak", r.Efficiency > 0, r.Variant)
			}
		})
	}
}

func TestAStudyStopsAtItsFirstError(t *testing.T) {
	rows, failure := 0, errors.New("no room")
	emit := func(Row) error {
		rows++
		return failure
	}
	assert.ErrorIs(t, run(t.Context(), "ladder", emit), failure)
	assert.Equal(t, 1, rows)

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"ladder", "strong"} {
		assert.ErrorIs(t, run(cancelled, name, emit), context.Canceled, name)
	}
	assert.Equal(t, 1, rows)
}
