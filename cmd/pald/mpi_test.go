//go:build linux && mpi

package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/testutil/mpitest"
)

func mpirun(t *testing.T, ranks int, stdout *bytes.Buffer, args ...string) child {
	return start(t, stdout, mpitest.Launcher(), mpitest.Arguments(ranks, append([]string{os.Args[0]}, args...)...)...)
}

func TestRanksGiveTheResultOfOneProcess(t *testing.T) {
	const n = 541 // a prime
	in, dir := npyFile(t, workload.Mixture, n, nil), t.TempDir()
	alone, shared := filepath.Join(dir, "alone.npy"), filepath.Join(dir, "12:30", "shared.npy")
	require.NoError(t, os.Mkdir(filepath.Dir(shared), 0o700))
	for ranks, algorithm := range map[int]string{1: "auto", 2: "auto", 3: "tiled", 5: "auto"} {
		succeed(t, "cohesion", in, "-o", alone, "--algorithm", algorithm)
		code, stderr := mpirun(t, ranks, new(bytes.Buffer), "cohesion", in, "-o", shared, "--algorithm", algorithm).wait()
		require.Zero(t, code, stderr)
		assert.Equal(t, 1, strings.Count(stderr, "threshold"), "only the first rank speaks")
		assert.Equal(t, ranks > 1, strings.Contains(stderr, fmt.Sprint(ranks, " processes")))
		want, got := []byte(contents(t, alone)), []byte(contents(t, shared))
		require.Len(t, got, len(want))
		for at := len(want) - 4*n*n; at < len(want); at += 4 {
			a, b := math.Float32frombits(binary.LittleEndian.Uint32(want[at:])), math.Float32frombits(binary.LittleEndian.Uint32(got[at:]))
			if math.Abs(float64(a-b)) > 1e-6*float64(a) {
				t.Fatalf("%d ranks: %v at byte %d, want %v", ranks, b, at, a)
			}
		}

		var ties bytes.Buffer
		code, stderr = mpirun(t, ranks, &ties, "ties", in).wait()
		require.Zero(t, code, stderr)
		assert.Equal(t, succeed(t, "ties", in).stdout, ties.String(), "%d ranks", ranks)
	}
}

func TestAFaultInTheInputIsReportedOnce(t *testing.T) {
	in := npyFile(t, workload.Plane, 1100, func(d []float32) { d[700*1100+3] = -1 })
	code, stderr := mpirun(t, 3, new(bytes.Buffer), "ties", in).wait()
	assert.Equal(t, exitFailure, code)
	assert.Equal(t, 1, strings.Count(stderr, "is negative"), stderr)
}

func TestARankThatDiesEndsTheJobWithoutAResult(t *testing.T) {
	in, out := npyFile(t, workload.Random, 3000, nil), filepath.Join(t.TempDir(), "c.npy")
	var stdout bytes.Buffer
	p := mpirun(t, 2, &stdout, "cohesion", in, "-o", out, "--isa", "go", "--memory", "4G")
	p.await(t, "plan:")
	children := []string{strconv.Itoa(p.Process.Pid)}
	for len(children) == 1 { // MPICH has a proxy between
		children = strings.Fields(contents(t, fmt.Sprintf("/proc/%s/task/%[1]s/children", children[0])))
	}
	require.Len(t, children, 2)
	last, err := strconv.Atoi(children[1])
	require.NoError(t, err)
	require.NoError(t, syscall.Kill(last, syscall.SIGKILL))
	code, stderr := p.wait()
	assert.NotZero(t, code)
	assert.Contains(t, stdout.String()+stderr, "signal 9")
	assert.NoFileExists(t, out)
}

func TestAFaultOfLaterRanksIsReportedOnce(t *testing.T) {
	t.Parallel()
	script := `[ "$OMPI_COMM_WORLD_RANK$PMI_RANK" = 0 ] || set -- absent.csv; exec "$0" ties "$1"`
	code, stderr := start(t, nil, mpitest.Launcher(), mpitest.Arguments(3, "sh", "-c", script, os.Args[0], cities)...).wait()
	assert.NotZero(t, code)
	assert.Equal(t, 1, strings.Count(stderr, "pald: absent.csv"), stderr)
}

func TestRanksKeepToTheirOwnCPUs(t *testing.T) {
	in := npyFile(t, workload.Plane, 300, nil)
	threads := func(ranks int, binding string) int {
		var plan bytes.Buffer
		args := mpitest.Arguments(ranks, "--bind-to", binding, os.Args[0], "ties", in, "--dry-run", "--threads", "9999")
		code, stderr := start(t, &plan, mpitest.Launcher(), args...).wait()
		require.Zero(t, code, stderr)
		match := regexp.MustCompile(`(\d+) thread`).FindStringSubmatch(plan.String())
		require.NotNil(t, match, plan.String())
		n, err := strconv.Atoi(match[1])
		require.NoError(t, err)
		return n
	}
	assert.Equal(t, runtime.GOMAXPROCS(0), threads(1, "none"))
	assert.LessOrEqual(t, threads(2, "none"), max(runtime.NumCPU()/2, 1))
	assert.Equal(t, 1, threads(1, "hwthread"))
}

func TestALauncherThatTheLibraryDoesNotKnowIsRefused(t *testing.T) {
	// To the library this is a job of one, as it is for each copy that another's launcher starts.
	args := mpitest.Arguments(1, "env", openMPISize+"=2", os.Args[0], "ties", cities)
	code, stderr := start(t, nil, mpitest.Launcher(), args...).wait()
	assert.Equal(t, exitFailure, code)
	assert.Contains(t, stderr, "finds each alone")
}
