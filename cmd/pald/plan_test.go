package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/pald/output"
)

var (
	planLine = regexp.MustCompile(`plan: .*`)
	refusal  = regexp.MustCompile(`need at least (\d+) MiB, and --memory allows (\d+) MiB`)
)

func asymmetricFile(t *testing.T, n int) string {
	d, path := workload.Make[float64](workload.Random, n, 1), filepath.Join(t.TempDir(), "d.npy")
	d[(n-1)*n+n-2] *= 2
	data, err := binary.Append(output.NPYHeader(n, n, false), binary.LittleEndian, d)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}

// textFile writes the given line for each number from 1 to count.
func textFile(t *testing.T, header string, count int, line func(i int) string) string {
	lines, path := []string{header}, filepath.Join(t.TempDir(), "in.csv")
	for i := 1; i <= count; i++ {
		lines = append(lines, line(i))
	}
	require.NoError(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600))
	return path
}

func pointsFile(t *testing.T, n int) string {
	return textFile(t, "x,y", n, func(i int) string { return fmt.Sprintf("%d.5,%d.25", i*i%1009, i*i*i%997) })
}

// runsAsPlanned checks that a dry run and a run agree, and reports whether they took the job.
func runsAsPlanned(t *testing.T, args ...string) bool {
	t.Helper()
	dry, actual := invoke(t.Context(), "", append(slices.Clip(args), "--dry-run")...), invoke(t.Context(), "", args...)
	require.Equal(t, dry.code, actual.code, "%v\n%s\n%s", args, dry.stdout+dry.stderr, actual.stderr)
	if dry.code != 0 {
		said := refusal.FindStringSubmatch(dry.stderr)
		require.NotNil(t, said, dry.stderr)
		assert.Contains(t, actual.stderr, said[0])
		need, _ := strconv.Atoi(said[1])
		allowed, _ := strconv.Atoi(said[2])
		assert.Greater(t, need, allowed, args)
		return false
	}
	printed := planLine.FindString(dry.stdout)
	require.NotEmpty(t, printed, args)
	assert.Equal(t, []string{printed}, planLine.FindAllString(actual.stderr, -1), args)
	algorithm, _, _ := strings.Cut(strings.TrimPrefix(printed, "plan: "), ",")
	assert.Contains(t, planLine.ReplaceAllString(actual.stderr, ""), algorithm, "the summary names what ran")
	return true
}

func TestAnAlgorithmThatIsReplacedRunsAsPlanned(t *testing.T) {
	assert.True(t, runsAsPlanned(t, "cohesion", asymmetricFile(t, 511), "-o", filepath.Join(t.TempDir(), "c.npy"),
		"--asymmetric", "--algorithm", "tiled", "--precision", "double", "--threads", "1", "--memory", "33M"))
}

func TestADryRunAndARunAgreeUnderEveryLimit(t *testing.T) {
	const n = 400
	matrix, table := filepath.Join(t.TempDir(), "c.npy"), filepath.Join(t.TempDir(), "out.csv")
	tree := textFile(t, "source,target", n, func(i int) string { return fmt.Sprintf("v%d,v%d", i/2, i) })
	for name, args := range map[string][]string{
		"asymmetric":          {"cohesion", asymmetricFile(t, n), "--asymmetric", "--algorithm", "tiled", "-o", matrix},
		"symmetric after all": {"cohesion", npyFile(t, workload.Plane, n, nil), "--asymmetric", "-o", matrix},
		"ties":                {"ties", npyFile(t, workload.Random, n, nil), "-o", table},
		"points":              {"depths", pointsFile(t, n), "--kind", "points", "-o", table},
		"graph":               {"communities", tree, "--kind", "graph", "-o", table},
	} {
		t.Run(name, func(t *testing.T) {
			ran, refused := 0, 0
			for limit := 20 << 10; limit <= 40<<10 && ran < 7; limit += 512 {
				if runsAsPlanned(t, append(slices.Clip(args), "--threads", "1", "--memory", fmt.Sprint(limit, "K"))...) {
					ran++
				} else {
					assert.Zero(t, ran, "%d KiB is refused, though less was not", limit)
					refused++
				}
			}
			assert.NotZero(t, ran)
			assert.NotZero(t, refused)
		})
	}
}

func TestISAReachesTheDistanceKernels(t *testing.T) {
	in, called := pointsFile(t, 100), map[string]bool{}
	for _, set := range dispatch.Available() {
		original := set.Distance
		t.Cleanup(func() { set.Distance = original })
		for op := range set.Distance {
			set.Distance[op].Tile = func(a *kernel.DistanceArgs) {
				called[set.Name] = true
				original[op].Tile(a)
			}
		}
	}
	for _, set := range dispatch.Available() {
		clear(called)
		succeed(t, "depths", in, "--kind", "points", "--threads", "1", "--isa", set.Name)
		assert.Equal(t, map[string]bool{set.Name: true}, called)
	}
}
