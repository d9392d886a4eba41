package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/output"
)

const cities = "../../testdata/eurodist.csv"

type outcome struct {
	code           int
	stdout, stderr string
}

func invoke(ctx context.Context, stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	code := run(ctx, args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

func succeed(t *testing.T, args ...string) outcome {
	t.Helper()
	o := invoke(t.Context(), "", args...)
	require.Zero(t, o.code, o.stderr)
	return o
}

// npyFile writes a matrix, after letting change alter it.
func npyFile(t *testing.T, kind workload.Kind, n int, change func(d []float32)) string {
	d, path := workload.Make[float32](kind, n, 1), filepath.Join(t.TempDir(), "d.npy")
	if change != nil {
		change(d)
	}
	data, err := binary.Append(output.NPYHeader(n, n, true), binary.LittleEndian, d)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}

func contents(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestResultsOnStandardOutput(t *testing.T) {
	const pairs = "0,1,8,9\n1,0,7,8\n8,7,0,2\n9,8,2,0\n"
	for args, want := range map[string]string{
		"communities -":          "point,community\n1,1\n2,1\n3,2\n4,2\n",
		"depths -":               "point,depth\n1,0.5\n2,0.5\n3,0.5\n4,0.5\n",
		"ties - --format tsv":    "a\tb\tcohesion\n1\t2\t0.16666667\n3\t4\t0.16666667\n",
		"cohesion - --row 3":     "point,1,2,3,4\n3,0,0,0.33333334,0.16666667\n",
		"neighbors - 1 --quiet":  "point,rank,neighbor,cohesion,nearest,distance\n1,1,2,0.16666667,2,1\n1,2,,,3,8\n1,3,,,4,9\n",
		"cohesion - --threads 2": "point,1,2,3,4\n1,0.33333334,0.16666667,0,0\n2,0.16666667,0.33333334,0,0\n3,0,0,0.33333334,0.16666667\n4,0,0,0.16666667,0.33333334\n",
	} {
		o := invoke(t.Context(), pairs, strings.Fields(args)...)
		assert.Equal(t, outcome{0, want, o.stderr}, o, args)
		assert.Equal(t, !strings.Contains(args, "quiet"), strings.Contains(o.stderr, "standard input: 4 points"), o.stderr)
	}
}

func TestEveryAlgorithmAndPathGivesTheSameCommunities(t *testing.T) {
	want := succeed(t, "communities", cities)
	assert.Contains(t, want.stdout, "\nAthens,1\n")
	for _, isa := range pald.ISAs()[1:] {
		for _, algorithm := range pald.Algorithms() {
			o := invoke(t.Context(), "", "communities", cities, "--isa", string(isa), "--algorithm", string(algorithm), "--precision", "double", "--pin=false")
			if isa.Check() != nil {
				assert.Equal(t, exitFailure, o.code)
				assert.Contains(t, o.stderr, "instruction set unavailable")
			} else {
				assert.Equal(t, want.stdout, o.stdout, "%s, %s", isa, algorithm)
			}
		}
	}
}

func TestAStreamedMatrixIsTheOneHeldInMemory(t *testing.T) {
	in, out := npyFile(t, workload.Plane, 600, nil), filepath.Join(t.TempDir(), "c.npy")
	for _, flags := range [][]string{{}, {"--precision", "double", "--algorithm", "tiled"}, {"--algorithm", "pairwise"}} {
		succeed(t, append([]string{"cohesion", in, "-o", out}, flags...)...)
		assert.True(t, contents(t, out) == succeed(t, append([]string{"cohesion", in, "--format", "npy"}, flags...)...).stdout, flags)
	}
}

func TestFaultsOfUsageAndOfInput(t *testing.T) {
	dir := t.TempDir()
	out := filepath.Join(dir, "out.csv")
	require.NoError(t, os.WriteFile(out, []byte("kept"), 0o600))
	lopsided := npyFile(t, workload.Plane, 1100, func(d []float32) { d[700*1100+3] = 9 })
	for _, c := range []struct {
		code          int
		args, message string
	}{
		{exitUsage, "frobnicate", "unknown command"},
		{exitUsage, "ties", "takes one INPUT"},
		{exitUsage, "ties IN --algorithm quick", "use one of auto, reference"},
		{exitUsage, "ties IN --threads -1", "--threads is -1"},
		{exitUsage, "ties IN --memory lots", "such as 8G"},
		{exitUsage, "ties IN -o ties.npy", "npy"},
		{exitUsage, "ties OUT -o OUT", "would replace the input"},
		{exitUsage, "neighbors IN", "at least one point"},
		{exitUsage, "bench everything", "invalid argument"},
		{exitFailure, "ties nowhere.csv -o OUT", "nowhere.csv"},
		{exitFailure, "ties IN -o nowhere/ties.csv", "nowhere"},
		{exitFailure, "neighbors IN paris -o OUT", `did you mean "Paris"?`},
		{exitFailure, "ties " + lopsided + " -o OUT", "--asymmetric"},
		{exitFailure, "cohesion " + lopsided + " -o OUT --memory 20M", "--memory allows 20 MiB; raise --memory, write to a .npy file"},
	} {
		o := invoke(t.Context(), "", strings.Fields(strings.NewReplacer("IN", cities, "OUT", out).Replace(c.args))...)
		assert.Equal(t, c.code, o.code, c.args)
		assert.Contains(t, o.stderr, c.message, c.args)
		assert.Empty(t, o.stdout, c.args)
	}
	entries, _ := os.ReadDir(dir)
	assert.Len(t, entries, 1, "no temporary file is left")
	assert.Equal(t, "kept", contents(t, out))
}

func TestRoundingFaultsInAMappedFileAreMended(t *testing.T) {
	in := npyFile(t, workload.Plane, 1100, func(d []float32) { d[700*1100+3] *= 1 + 1e-7 })
	before := contents(t, in)
	assert.Contains(t, succeed(t, "ties", in).stderr, "note: ")
	assert.True(t, before == contents(t, in))
}

func TestADryRunPrintsThePlanAndWritesNothing(t *testing.T) {
	dir := t.TempDir()
	o := succeed(t, "cohesion", cities, "--dry-run", "--algorithm", "hybrid", "-o", filepath.Join(dir, "c.npy"))
	assert.Regexp(t, `^plan: hybrid, \w+, 1 thread; about \d+ MiB of memory and 1ms\n$`, o.stdout)
	entries, _ := os.ReadDir(dir)
	assert.Empty(t, entries)
}

func TestPointsAreMeasuredOnDemandWhenMemoryIsShort(t *testing.T) {
	var points strings.Builder
	for i := range 2500 {
		fmt.Fprintf(&points, "%d.5,%d.25\n", i*i%1009, i*7919%997)
	}
	want := invoke(t.Context(), points.String(), "communities", "-", "--threads", "1")
	got := invoke(t.Context(), points.String(), "communities", "-", "--threads", "1", "--memory", "60M")
	assert.Contains(t, got.stderr, "a slower route")
	assert.Equal(t, outcome{0, want.stdout, got.stderr}, got)
}

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{"8G": 8 << 30, "1.5gib": 3 << 29, "512MB": 512 << 20, "1000": 1000, "2 K": 2048} {
		var got byteSize
		require.NoError(t, got.Set(text))
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "G", "0", "-1G", "NaN", "1e30T", "8X"} {
		assert.Error(t, new(byteSize).Set(text), text)
	}
}

func TestProgressLine(t *testing.T) {
	assert.Equal(t, "focus     [##------]  25% 30s left", barLine(pald.Progress{Pass: "focus", Done: 0.25}, 9900*time.Millisecond, 40))
	assert.Len(t, barLine(pald.Progress{Pass: "cohesion"}, time.Second, 12), 12)
	assert.Nil(t, newProgressBar(new(bytes.Buffer), false), "only a terminal gets a bar")
}

func TestInfoHelpAndCompletion(t *testing.T) {
	assert.Regexp(t, `(?m)^isa \w+ +available, and the default$`, succeed(t, "info").stdout)
	for _, cmd := range newRoot().Commands() {
		assert.Contains(t, succeed(t, cmd.Name(), "--help").stdout, "Examples:\n  ")
	}
	assert.Contains(t, succeed(t, "completion", "bash").stdout, "__start_pald")
	assert.Contains(t, succeed(t, "__complete", "ties", "--algorithm", "").stdout, "triplet\n")
}

func TestBenchRunsEveryStudy(t *testing.T) {
	rows := succeed(t, "bench", "-n", "48", "--runs", "1", "--csv").stdout
	for _, want := range []string{"\nladder,naive pairwise,48,1,", "\nblocks,", "\nstrong,triplet,48,1,", "\nweak,", "threads and memory bound", "\npeak,"} {
		assert.Contains(t, rows, want)
	}
	assert.Regexp(t, `^study +variant +n +threads +seconds .*\nstrong +pairwise +48 +1 +0\.\d+ `, succeed(t, "bench", "strong", "-n", "48").stdout)
}

func TestKnownResults(t *testing.T) {
	o := succeed(t, "communities", sharedtest.Path(t, "data/rpald/aggregation.points.csv"))
	assert.Contains(t, o.stderr, "8231 strong ties, 5 communities")
	if testing.Short() {
		return
	}
	o = succeed(t, "communities", sharedtest.Path(t, "data/snap/ca-GrQc.txt"))
	assert.Contains(t, o.stderr, "threshold 0.000243872224777, 917880 strong ties, 787 communities")
}
