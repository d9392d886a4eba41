//go:build linux

package main

import (
	"fmt"
	"os"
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

// repeatedFile writes a head, and then a row so many times, with its number in place of each @.
func repeatedFile(t *testing.T, name, head, row string, rows int) string {
	content := []byte(head)
	for i := range rows {
		content = append(content, strings.ReplaceAll(row, "@", strconv.Itoa(i+1))...)
	}
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, content, 0o600))
	return path
}

// watchPeak returns the most MiB that were resident in a process until it ended.
func watchPeak(p child) (peak int) {
	pattern := regexp.MustCompile(`VmHWM:\s+(\d+)`)
	for ; ; time.Sleep(time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.Process.Pid))
		match := pattern.FindSubmatch(status)
		if match == nil {
			return peak
		}
		kib, _ := strconv.Atoi(string(match[1]))
		peak = kib >> 10
	}
}

func TestReadingIsRefusedWithinTheLimit(t *testing.T) {
	large.Only(t)
	wide := repeatedFile(t, "wide.csv", "", "p@"+strings.Repeat(",1,2", 25_000)+"\n", 200)
	three := repeatedFile(t, "three.csv", "name,x,y\n", "p@,@.5,1.5\n", 3)
	for name, args := range map[string][]string{
		"wide points":    {"depths", wide},
		"one line":       {"depths", repeatedFile(t, "line.csv", "", strings.Repeat("1,", 1<<20), 4)},
		"edges":          {"depths", repeatedFile(t, "g.edges", "", "a@ b@\n", 300_000)},
		"word vectors":   {"depths", repeatedFile(t, "w.vec", "", "w@"+strings.Repeat(" 1", 300)+"\n", 20_000)},
		"Matrix Market":  {"depths", repeatedFile(t, "a.mtx", "%%MatrixMarket matrix array real general\n1000 4000\n", strings.Repeat("1\n", 1000), 4000)},
		"array to round": {"depths", npyFile(t, workload.Plane, 4096, nil), "--negative", "zero"},
		"names":          {"depths", three, "--names", repeatedFile(t, "names.txt", "", "name@\n", 500_000)},
		"new points":     {"place", three, wide},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t, nil, os.Args[0], append(args, "--memory", "64M")...)
			peak := watchPeak(p)
			code, stderr := p.wait()
			assert.Equal(t, 1, code)
			assert.Regexp(t, `reading needs (about|at least) \d+ MiB of memory, and --memory allows 64 MiB; raise --memory`, stderr)
			assert.LessOrEqual(t, peak, 64)
		})
	}
}

func TestWhatFitsIsRead(t *testing.T) {
	large.Only(t)
	_, peak := peakOf(t, "depths", repeatedFile(t, "wide.csv", "", "p@,@.5"+strings.Repeat(",1,2", 25_000)+"\n", 40), "--memory", "80M")
	assert.LessOrEqual(t, peak, 80.0)
}
