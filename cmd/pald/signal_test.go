//go:build linux

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
)

// startSlow returns once a run that takes minutes is writing to out. The options are those of env(1),
// which undoes what this test's own parent may have ignored.
func startSlow(t *testing.T, in, out string, options ...string) child {
	args := append(append([]string{"--default-signal"}, options...), os.Args[0], "cohesion", in, "-o", out, "--threads", "1")
	p := start(t, nil, "env", append(args, slow...)...)
	p.await(t, "plan:")
	return p
}

func (p child) requireDeathBy(t *testing.T, want syscall.Signal) {
	_, stderr := p.wait()
	require.Equal(t, want, p.ProcessState.Sys().(syscall.WaitStatus).Signal(), "%v: %s", p.ProcessState, stderr)
}

func filesIn(t *testing.T, dir string) []string {
	paths, err := filepath.Glob(filepath.Join(dir, "*"))
	require.NoError(t, err)
	return paths
}

func TestASignalLeavesTheOldFileAndEndsTheProcess(t *testing.T) {
	in, dir := npyFile(t, workload.Plane, 2000, nil), t.TempDir()
	out := filepath.Join(dir, "c.npy")
	require.NoError(t, os.WriteFile(out, []byte("old"), 0o600))
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		p := startSlow(t, in, out)
		require.NoError(t, p.Process.Signal(signal))
		require.NoError(t, p.Process.Signal(signal), "as timeout(1) does")
		p.requireDeathBy(t, signal)
		assert.Equal(t, "old", contents(t, out))
		assert.Equal(t, []string{out}, filesIn(t, dir))
	}
}

func TestASignalThatWasIgnoredStaysSo(t *testing.T) {
	p := startSlow(t, npyFile(t, workload.Plane, 2000, nil), filepath.Join(t.TempDir(), "c.npy"), "--ignore-signal=HUP,INT")
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM} {
		require.NoError(t, p.Process.Signal(signal))
	}
	p.requireDeathBy(t, syscall.SIGTERM)
}

func TestCtrlCStopsAShellLoop(t *testing.T) {
	var stdout bytes.Buffer
	loop := `for i in 1 2; do "$0" "$@"; echo next; set -- info; done`
	args := []string{"--default-signal", "setsid", "bash", "-c", loop, os.Args[0], "depths", npyFile(t, workload.Plane, 2000, nil)}
	p := start(t, &stdout, "env", append(args, slow...)...)
	p.await(t, "plan:")
	require.NoError(t, syscall.Kill(-p.Process.Pid, syscall.SIGINT)) // to the group, as a terminal does
	p.requireDeathBy(t, syscall.SIGINT)
	assert.Empty(t, stdout.String())
}

func TestASignalEndsARunThatWaitsOnAPipe(t *testing.T) {
	t.Parallel()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "cohesion", npyFile(t, workload.Plane, 400, nil))
	cmd.Env = append(os.Environ(), asCommand+"=1")
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	_, err = stdout.Read(make([]byte, 4096))
	require.NoError(t, err)
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
	assert.EqualError(t, cmd.Wait(), "signal: terminated")
}

func TestARunRemovesTheFilesOfKilledRunsOnly(t *testing.T) {
	in, dir := npyFile(t, workload.Plane, 2000, nil), t.TempDir()
	out := filepath.Join(dir, "c.npy")
	live := startSlow(t, in, out)
	ofLive := filesIn(t, dir)
	require.NotEmpty(t, ofLive)
	killed := startSlow(t, in, out)
	require.NoError(t, killed.Process.Kill())
	killed.wait()
	require.Len(t, filesIn(t, dir), 2*len(ofLive))

	succeed(t, "cohesion", cities, "-o", out)
	assert.Equal(t, append(ofLive, out), filesIn(t, dir))
	require.NoError(t, live.Process.Kill())
	live.wait()
}
