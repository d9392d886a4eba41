package engine_test

import (
	"context"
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
		for _, o := range paths() {
			if o.Kernels != paths()[0].Kernels || o.Algorithm == plan.Auto || o.Algorithm == plan.Hybrid || testing.Short() && d.Len() > 300 {
				continue
			}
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
