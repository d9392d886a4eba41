package engine_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/pald"
)

// anyJob returns a job's result in a form that can be compared, and how many steps it resumed.
type anyJob func(ctx context.Context, d matrix.Source, o engine.Options) (any, engine.Summary, error)

func everyJob(t *testing.T) map[string]anyJob {
	return map[string]anyJob{
		"matrix": func(ctx context.Context, d matrix.Source, o engine.Options) (any, engine.Summary, error) {
			return engine.Matrix[float32](ctx, d, nil, o)
		},
		"ties": func(ctx context.Context, d matrix.Source, o engine.Options) (any, engine.Summary, error) {
			return engine.Ties[pald.Tie](ctx, d, o)
		},
		"depths": func(ctx context.Context, d matrix.Source, o engine.Options) (any, engine.Summary, error) {
			return engine.Depths(ctx, d, o)
		},
		"file": func(ctx context.Context, d matrix.Source, o engine.Options) (any, engine.Summary, error) {
			f, err := os.Create(filepath.Join(t.TempDir(), "c"))
			require.NoError(t, err)
			summary, err := engine.File(ctx, d, f, o)
			require.NoError(t, f.Close())
			written, _ := os.ReadFile(f.Name())
			return written, summary, err
		},
	}
}

// A run that is killed leaves some of the steps, and here any of them may be missing.
func TestAResumedRunGivesTheSameBits(t *testing.T) {
	for _, d := range []matrix.Source{dense(workload.Plane, 530), dense(workload.Levels("", 3), 290)} {
		if testing.Short() && d.Len() > 300 {
			continue
		}
		for _, o := range fastestPaths(plan.Lookup, plan.Pairwise, plan.Triplet) {
			for name, job := range everyJob(t) {
				o.CheckpointDir, o.Threads = "", 1
				want, _, err := job(t.Context(), d, o)
				require.NoError(t, err)
				o.CheckpointDir = t.TempDir()
				for round := range 3 {
					steps, _ := filepath.Glob(filepath.Join(o.CheckpointDir, "*-*.step"))
					kept := slices.DeleteFunc(slices.Clone(steps), func(step string) bool {
						return slices.Index(steps, step)%2 == round%2 && assert.NoError(t, os.Remove(step))
					})
					o.Threads = 1 + round%2
					got, summary, err := job(t.Context(), d, o)
					require.NoError(t, err)
					require.True(t, assert.ObjectsAreEqual(want, got), "%s, %s, round %d", name, o.Algorithm, round)
					require.Equal(t, len(kept), summary.Resumed)
					require.Equal(t, round > 0, summary.Resumed > 0)
				}
			}
		}
	}
}

func TestACheckpointDoesNotChangeTheBits(t *testing.T) {
	for i, d := range []matrix.Source{dense(workload.Plane, 530), dense(workload.Random, 300), dense(workload.Levels("", 9), 270), dense(workload.Random, 40)} {
		for _, o := range paths(plan.Auto, []plan.Name{plan.Lookup, plan.Tiled, plan.Pairwise, plan.Hybrid}[i]) {
			o.Double = i == 2
			for name, job := range everyJob(t) {
				label := fmt.Sprintf("%s, n=%d, %s, %s", name, d.Len(), o.Algorithm, o.Kernels.Name)
				o.CheckpointDir = ""
				want, plain, err := job(t.Context(), d, o)
				require.NoError(t, err, label)
				o.CheckpointDir = t.TempDir()
				got, kept, err := job(t.Context(), d, o)
				require.NoError(t, err, label)
				assert.Equal(t, plain.Plan.Name, kept.Plan.Name, label)
				assert.True(t, assert.ObjectsAreEqual(want, got), label)
			}
		}
	}
}

func TestALeanRouteIsContinuedUnderALargerLimit(t *testing.T) {
	const n, ample = 1100, 1 << 30
	hops := matrix.Hops{Data: make([]uint8, n*n), N: n}
	for i, d := range workload.Make[float32](workload.Levels("", 6), n, 1) {
		hops.Data[i] = uint8(d)
	}
	for name, c := range map[string]struct {
		src    matrix.Source
		isLean func(plan.Plan) bool
	}{
		"pairwise":             {dense(workload.Plane, n), func(p plan.Plan) bool { return p.Name == plan.Pairwise }},
		"unordered hop counts": {hops, func(p plan.Plan) bool { return p.Name == plan.Lookup && !p.Reorder }},
	} {
		t.Run(name, func(t *testing.T) {
			o := fastestPaths(plan.Auto)[0]
			o.Job, o.N, o.Elem, o.CheckpointDir, o.Memory = pass.Depths, n, c.src.Elem(), t.TempDir(), ample
			p, err := o.Plan()
			require.NoError(t, err)
			require.False(t, c.isLean(p))
			for !c.isLean(p) {
				o.Memory = p.Bytes - 1
				p, err = o.Plan()
				require.NoError(t, err, "no limit leads to this route")
			}
			want, first, err := engine.Depths(t.Context(), c.src, o)
			require.NoError(t, err)
			require.True(t, c.isLean(first.Plan))

			steps, _ := filepath.Glob(filepath.Join(o.CheckpointDir, "depths-*.step"))
			require.Greater(t, len(steps), 1)
			require.NoError(t, os.Remove(steps[len(steps)-1]))
			left, _ := filepath.Glob(filepath.Join(o.CheckpointDir, "*-*.step"))
			o.Memory = ample
			got, second, err := engine.Depths(t.Context(), c.src, o)
			require.NoError(t, err)
			assert.True(t, c.isLean(second.Plan))
			assert.Equal(t, len(left), second.Resumed)
			assert.Equal(t, want, got)
		})
	}
}
