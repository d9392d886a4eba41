package checkpoint_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/pass"
)

func TestListCountsTheStepsOfEachSeries(t *testing.T) {
	dir := t.TempDir()
	sums := checkpoint.SeriesOf(pass.Problem{Job: pass.File, Double: true}, "sums.avx2", "0000abcd", 512)
	require.Equal(t, "file-sums.avx2-double-0000abcd-512", sums.Key())
	for _, name := range []string{
		checkpoint.FocusKey("0000abcd", 100, 0, 256) + ".step", sums.Key() + "-0-0.step", sums.Key() + "-512-0.step",
		"ties-sparse-single-00001234-256-0-0.step",
		// These are no steps of a pass.
		"input.step", "notes.txt", sums.Key() + "-1024-0.step.1.part", "focus-ffffffff-1-0-256",
		"ties-sparse-single-00001234-0-0-0.step", "ties-sparse-single-00001234-100-0-0.step", "ties-sparse-single-00001234-x-0-0.step",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), nil, 0o600))
	}
	sparse := checkpoint.SeriesOf(pass.Problem{Job: pass.Ties}, "sparse", "00001234", 256)
	assert.Equal(t, checkpoint.Contents{
		Orders: map[string]bool{"0000abcd": true}, Steps: map[checkpoint.Series]int{sums: 2, sparse: 1},
	}, checkpoint.List(dir))

	missing := checkpoint.List(filepath.Join(dir, "missing"))
	assert.Empty(t, missing.Orders)
	assert.Empty(t, missing.Steps)
}
