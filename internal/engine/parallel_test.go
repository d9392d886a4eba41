package engine_test

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/testutil/large"
	"github.com/fastpald/fastpald/pald"
)

func dense(k workload.Kind, n int) matrix.Dense[float32] {
	return matrix.Dense[float32]{Data: workload.Make[float32](k, n, 7), N: n, Stride: n}
}

func TestManyWorkersGiveTheSameBits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(64))
	type results struct {
		c      []float32
		depths []float64
		net    engine.Network[pald.Tie]
	}
	for _, d := range []matrix.Source{dense(workload.Plane, 330), dense(workload.Levels("", 9), 300)} {
		for _, o := range fastestPaths(plan.Lookup, plan.Pairwise, plan.Triplet, plan.Hybrid) {
			compute := func(threads int) (r results) {
				o.Threads, o.Pin = threads, true
				var summary engine.Summary
				var errs [3]error
				r.c, summary, errs[0] = engine.Matrix[float32](t.Context(), d, nil, o)
				r.depths, _, errs[1] = engine.Depths(t.Context(), d, o)
				r.net, _, errs[2] = engine.Ties[pald.Tie](t.Context(), d, o)
				require.Equal(t, [3]error{}, errs)
				require.Equal(t, threads, summary.Plan.Threads)
				return r
			}
			want := compute(1)
			for _, threads := range []int{3, 64} {
				assert.True(t, assert.ObjectsAreEqual(want, compute(threads)), "%s on %d threads", o.Algorithm, threads)
			}
		}
	}
}

// idlePaper does nothing, since only the shape of the work is wanted.
func idlePaper() kernel.Paper[float32] {
	return kernel.Paper[float32]{
		PairFocus: func(*kernel.PairFocus[float32]) {}, PairCohesion: func(*kernel.PairCohesion[float32]) {},
		TripletFocus: func(*kernel.TripletFocus[float32]) {}, TripletCohesion: func(*kernel.TripletCohesion[float32]) {},
		Drain: func(*kernel.Drain[float32]) {},
	}
}

// The real passes run, and cut their tasks for the given number of workers. The work that each
// task reports is then replayed through the real queues.
func TestSimulatedBalance(t *testing.T) {
	large.Only(t)
	d, kernels := dense(workload.Random, 4096), *paths()[0].Kernels
	kernels.F32 = idlePaper()
	for workers, least := range map[int]float64{32: 0.90, 128: 0.60} {
		for _, o := range fastestPaths(plan.Lookup, plan.Pairwise, plan.Triplet) {
			o.Kernels, o.Trace = &kernels, new(sched.Trace)
			o.Adjust = func(p *plan.Plan) { p.Threads = workers }
			_, _, err := engine.Depths(t.Context(), d, o)
			require.NoError(t, err)
			for _, stage := range []string{plan.StageCheck, plan.StageFocus, plan.StageThreshold, plan.StageCohesion} {
				balance := o.Trace.Balance(stage, workers, 2)
				t.Logf("%d workers, %s, %s: %.1f%% (simulated)", workers, o.Algorithm, stage, 100*balance)
				assert.GreaterOrEqual(t, balance, least, "%d workers, %s, %s", workers, o.Algorithm, stage)
			}
		}
	}
}
