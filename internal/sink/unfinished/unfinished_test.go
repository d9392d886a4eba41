package unfinished

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSweepRemovesOnlyWhatNoProcessHolds(t *testing.T) {
	folder := t.TempDir() + string(filepath.Separator)
	create := func(prefix string, killed bool) *File {
		f, err := Create(folder+prefix, ".tmp", 0o600)
		require.NoError(t, err)
		require.NoError(t, f.Close())
		if killed {
			require.NoError(t, f.lock.Close())
		}
		return f
	}
	left := func() []string {
		paths, err := filepath.Glob(folder + "*")
		require.NoError(t, err)
		return paths
	}
	live, other := create("a-", false), create("b-", true)
	create("a-", true)
	require.NoError(t, os.Remove(create("a-", true).Name()), "killed between the rename and the end")

	Sweep(folder, "a-*.tmp")
	assert.Equal(t, []string{live.Name(), live.lock.Name(), other.Name(), other.lock.Name()}, left())
	live.Release()
	assert.Equal(t, []string{other.Name(), other.lock.Name()}, left())
}

func TestAFileIsSafeFromItsFirstMoment(t *testing.T) {
	folder := t.TempDir() + string(filepath.Separator)
	var writers sync.WaitGroup
	for range 4 {
		writers.Go(func() {
			for range 200 {
				Sweep(folder, "*.tmp")
				f, err := Create(folder, ".tmp", 0o600)
				if !assert.NoError(t, err) {
					return
				}
				Sweep(folder, "*.tmp")
				assert.FileExists(t, f.Name())
				f.Release()
			}
		})
	}
	writers.Wait()
}
