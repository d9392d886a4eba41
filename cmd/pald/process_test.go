//go:build linux

package main

import (
	"bufio"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/testutil/large"
)

// With this variable set, the test binary is the command.
const asCommand = "PALD_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// child is the command, or a launcher of it, running.
type child struct {
	*exec.Cmd
	stderr *bufio.Reader
}

func start(t *testing.T, stdout io.Writer, program string, args ...string) child {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Env, cmd.Stdout = append(os.Environ(), asCommand+"=1"), stdout
	stderr, err := cmd.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	return child{cmd, bufio.NewReader(stderr)}
}

// await reads standard error up to a line that starts so.
func (p child) await(t *testing.T, prefix string) {
	for {
		line, err := p.stderr.ReadString('\n')
		require.NoError(t, err, "no line starts with %q", prefix)
		if strings.HasPrefix(line, prefix) {
			return
		}
	}
}

func (p child) wait() (code int, stderr string) {
	rest, _ := io.ReadAll(p.stderr)
	_ = p.Wait() // the exit code says it all
	return p.ProcessState.ExitCode(), string(rest)
}

// slow are flags that make a run take minutes, and say when it starts.
var slow = []string{"--algorithm", "reference", "--memory", "4G"}

func TestAClosedPipeIsNoError(t *testing.T) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, r.Close())
	code, stderr := start(t, w, os.Args[0], "cohesion", cities, "--quiet").wait()
	require.NoError(t, w.Close())
	assert.Zero(t, code)
	assert.Empty(t, stderr)
}

func TestAFullDeviceIsAnError(t *testing.T) {
	code, stderr := start(t, nil, os.Args[0], "cohesion", cities, "-o", "/dev/full").wait()
	assert.Equal(t, exitFailure, code)
	assert.Contains(t, stderr, "/dev/full")
}

func TestAnInputThatShrinksIsAnError(t *testing.T) {
	in := npyFile(t, workload.Plane, 2000, nil)
	p := start(t, nil, os.Args[0], append([]string{"depths", in}, slow...)...)
	p.await(t, "plan:")
	require.NoError(t, os.Truncate(in, 1<<20))
	code, stderr := p.wait()
	assert.Equal(t, exitFailure, code)
	assert.Regexp(t, `^pald: .*d\.npy: the file behind the matrix shrank`, stderr)
}

func TestAKilledRunResumes(t *testing.T) {
	in, dir := npyFile(t, workload.Plane, 1500, nil), t.TempDir()
	want, out := filepath.Join(dir, "want.npy"), filepath.Join(dir, "c.npy")
	succeed(t, "cohesion", in, "-o", want)
	args := []string{"cohesion", in, "-o", out, "--checkpoint", filepath.Join(dir, "steps")}
	for _, step := range []string{"focus-*.step", "file-*.step"} {
		p := start(t, nil, os.Args[0], append(args, "--threads", "1")...)
		require.Eventually(t, func() bool {
			found, _ := filepath.Glob(filepath.Join(dir, "steps", step))
			return len(found) > 0
		}, time.Minute, time.Millisecond)
		require.NoError(t, p.Process.Kill())
		p.wait()
	}
	assert.Contains(t, succeed(t, args...).stderr, "steps resumed")
	assert.True(t, contents(t, want) == contents(t, out))
	assert.Equal(t, []string{out, filepath.Join(dir, "steps"), want}, filesIn(t, dir))
	for _, path := range filesIn(t, filepath.Join(dir, "steps")) {
		assert.Equal(t, ".step", filepath.Ext(path))
	}
}

// peakOf runs the command and returns the memory that it planned, and that it took, in MiB.
// It reads /proc, because the peak that wait reports includes the test's own.
func peakOf(t *testing.T, args ...string) (planned, peak float64) {
	p := start(t, nil, os.Args[0], args...)
	status := "/proc/" + strconv.Itoa(p.Process.Pid) + "/status"
	number := func(pattern, text string) float64 {
		match := regexp.MustCompile(pattern).FindStringSubmatch(text)
		if match == nil {
			return 0
		}
		v, _ := strconv.ParseFloat(match[1], 64)
		return v
	}
	for seen := 1.0; seen > 0; time.Sleep(5 * time.Millisecond) {
		text, _ := os.ReadFile(status)
		seen = number(`VmHWM:\s+(\d+)`, string(text)) / 1024
		peak = max(peak, seen)
	}
	code, stderr := p.wait()
	require.Zero(t, code, stderr)
	return number(`about (\d+) MiB`, stderr), peak
}

func TestMemoryIsAsPlannedAndWithinTheLimit(t *testing.T) {
	large.Only(t)
	plane, out := npyFile(t, workload.Plane, 4096, nil), t.TempDir()
	random := rand.New(rand.NewPCG(1, 2))
	asymmetric := npyFile(t, workload.Random, 2560, func(d []float32) {
		for i := range d {
			if d[i] != 0 {
				d[i] = 1 + random.Float32()
			}
		}
	})
	for _, c := range []struct {
		limit float64
		args  []string
	}{
		{4000, []string{"cohesion", plane, "-o", filepath.Join(out, "c.npy")}},
		{115, []string{"cohesion", plane, "-o", filepath.Join(out, "c.npy")}},
		{54, []string{"cohesion", asymmetric, "--asymmetric", "-o", filepath.Join(out, "c.npy")}},
		{4000, []string{"ties", asymmetric, "--asymmetric", "-o", filepath.Join(out, "ties.csv")}},
	} {
		planned, peak := peakOf(t, append(c.args, "--threads", "2", "--memory", strconv.Itoa(int(c.limit))+"M")...)
		assert.LessOrEqual(t, peak, c.limit, c.args)
		assert.InEpsilon(t, peak, planned, 0.15, c.args)
	}
}

func TestPicturesStayWithinTheLeastLimitThatIsTaken(t *testing.T) {
	large.Only(t)
	for _, args := range [][]string{
		{"plot", npyFile(t, workload.Plane, 100, nil), "--dpi", "300", "-o", "p.png"},
		{"plot", npyFile(t, workload.Plane, 170, nil), "--type", "distance", "-o", "p.svg"},
		{"plot", npyFile(t, workload.Plane, 1000, nil), "--type", "heatmap", "-o", "p.pdf"},
		{"report", npyFile(t, workload.Plane, 1000, nil), "-o", "p.html"},
	} {
		args[len(args)-1] = filepath.Join(t.TempDir(), args[len(args)-1])
		args = append(args, "--threads", "2", "--memory")
		limit := 21
		for ; invoke(t.Context(), "", append(args, strconv.Itoa(limit)+"M", "--dry-run")...).code != 0; limit++ {
			require.Less(t, limit, 100, args)
		}
		_, peak := peakOf(t, append(args, strconv.Itoa(limit)+"M")...)
		const ofTests = 3 // MiB, by which this binary starts out larger than the command
		assert.LessOrEqual(t, peak-ofTests, float64(limit), args)
	}
}
