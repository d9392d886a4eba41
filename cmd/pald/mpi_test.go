//go:build linux && mpi

package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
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
	return start(t, stdout, "mpirun", mpitest.Arguments(ranks, append([]string{os.Args[0]}, args...)...)...)
}

func TestRanksGiveTheResultOfOneProcess(t *testing.T) {
	const n = 541 // a prime
	in, dir := npyFile(t, workload.Mixture, n, nil), t.TempDir()
	alone, shared := filepath.Join(dir, "alone.npy"), filepath.Join(dir, "shared.npy")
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
	assert.Equal(t, 1, strings.Count(stderr, "negative"), stderr)
}

func TestARankThatDiesEndsTheJobWithoutAResult(t *testing.T) {
	in, out := npyFile(t, workload.Random, 3000, nil), filepath.Join(t.TempDir(), "c.npy")
	p := mpirun(t, 2, new(bytes.Buffer), "cohesion", in, "-o", out, "--isa", "go", "--memory", "4G")
	p.await(t, "plan:")
	children := strings.Fields(contents(t, fmt.Sprintf("/proc/%d/task/%[1]d/children", p.Process.Pid)))
	require.Len(t, children, 2)
	last, err := strconv.Atoi(children[1])
	require.NoError(t, err)
	require.NoError(t, syscall.Kill(last, syscall.SIGKILL))
	code, stderr := p.wait()
	assert.NotZero(t, code)
	assert.Contains(t, stderr, "exited on signal 9")
	assert.NoFileExists(t, out)
}
