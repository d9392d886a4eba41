package affinity

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/numa/numatest"
)

const (
	childEnv = "PALD_TEST_HOLD_CORE"
	patience = 10 * time.Second
	poll     = 5 * time.Millisecond
)

// privateLocks returns a lock path pattern that no other test binary shares.
// Registries that share one stand for processes: flock tells descriptors apart.
func privateLocks(t *testing.T, top *numa.Topology) string {
	t.Helper()
	pattern := filepath.Join(t.TempDir(), "cpu%d")
	for _, cpu := range top.CPUs {
		require.NoError(t, os.Mkdir(fmt.Sprintf(pattern, cpu.ID), 0o555))
	}
	return pattern
}

func openFiles(t *testing.T) int {
	t.Helper()
	fds, err := os.ReadDir("/proc/self/fd")
	require.NoError(t, err)
	return len(fds)
}

func TestClaimsDoNotOverlap(t *testing.T) {
	top := twoSockets.Topology(t)
	all, pattern := ids(top.CPUs), privateLocks(t, top)
	ours := newRegistry(top, pattern)
	for name, theirs := range map[string]*registry{"one process": ours, "two": newRegistry(top, pattern)} {
		t.Run(name, func(t *testing.T) {
			before := openFiles(t)
			first := ours.claim(all, 20, Spread)
			require.Empty(t, first.Reason())

			refused := theirs.claim(all, 25, Spread) // 12 cores are left, with 24 CPUs
			assert.Nil(t, refused.CPUs())
			assert.Contains(t, refused.Reason(), "other runs hold 40 of the 64 CPUs")
			assert.Equal(t, before+20, openFiles(t), "a refused claim kept locks")

			second := theirs.claim(all, 24, Packed)
			require.Len(t, second.CPUs(), 24)
			for _, cpu := range second.CPUs() {
				assert.NotContains(t, coresOf(first.CPUs()), cpu.Core)
			}

			first.Release()
			third := theirs.claim(all, 40, Spread)
			assert.Equal(t, coresOf(first.CPUs()), coresOf(third.CPUs()))
			first.Release() // must not free what is now another's
			assert.Nil(t, ours.claim(all, 1, Spread).CPUs())

			second.Release()
			third.Release()
			assert.Equal(t, before, openFiles(t))
		})
	}
}

func TestProcessesOnSiblingsShareALock(t *testing.T) {
	top := twoSockets.Topology(t)
	pattern := privateLocks(t, top)
	first := newRegistry(top, pattern).claim([]int{35}, 1, Spread)
	defer first.Release()
	require.Equal(t, []int{35}, ids(first.CPUs()))
	assert.Nil(t, newRegistry(top, pattern).claim([]int{3}, 1, Spread).CPUs())
}

func TestLocksOfAnAbandonedChoiceAreFreed(t *testing.T) {
	top := twoSockets.Topology(t)
	pattern := privateLocks(t, top)
	other := newRegistry(top, pattern).claim([]int{1}, 1, Packed)
	defer other.Release()
	before := openFiles(t)
	l := newRegistry(top, pattern).claim(ids(top.CPUs), 4, Packed) // tries 0 to 3 first
	defer l.Release()
	assert.Equal(t, []int{16, 17, 18, 19}, ids(l.CPUs()))
	assert.Equal(t, before+4, openFiles(t))
}

func TestProbeFindsTheLastFreeCore(t *testing.T) {
	top := twoSockets.Topology(t)
	all, pattern := ids(top.CPUs), privateLocks(t, top)
	other := newRegistry(top, pattern).claim(all, 31, Packed)
	defer other.Release()
	r, before := newRegistry(top, pattern), openFiles(t)

	taken := set()
	r.probe(append(all, 999), nil, taken)
	assert.Equal(t, coresOf(other.CPUs()), taken)
	assert.Equal(t, before, openFiles(t))

	l := r.claim(all, 1, Packed)
	defer l.Release()
	assert.Equal(t, []int{31}, ids(l.CPUs()))
}

func TestConcurrentClaimsNeverShareACore(t *testing.T) {
	top := numatest.Machine{Sockets: 2, Nodes: 1, Cores: 4, Threads: 2}.Topology(t)
	pattern := privateLocks(t, top)
	registries := []*registry{newRegistry(top, pattern), newRegistry(top, pattern)}
	var owners [8]atomic.Int32
	var pinned atomic.Int32
	var wg sync.WaitGroup
	for g := range 8 {
		wg.Go(func() {
			for i := range 50 {
				l := registries[g%2].claim(ids(top.CPUs), 1+(g+i)%4, Policy(i%2))
				cores := coresOf(l.CPUs())
				for c := range cores {
					assert.EqualValues(t, 1, owners[c].Add(1))
					pinned.Add(1)
				}
				time.Sleep(50 * time.Microsecond)
				for c := range cores {
					owners[c].Add(-1)
				}
				l.Release()
			}
		})
	}
	wg.Wait()
	assert.Positive(t, pinned.Load())
}

func TestWithoutLocksTheRunIsUnpinned(t *testing.T) {
	top := twoSockets.Topology(t)
	pattern := privateLocks(t, top)
	require.NoError(t, os.Remove(fmt.Sprintf(pattern, 1)))
	before := openFiles(t)
	l := newRegistry(top, pattern).claim(ids(top.CPUs), 2, Packed)
	assert.Nil(t, l.CPUs())
	assert.Contains(t, l.Reason(), "cannot tell which cores other processes hold")
	assert.Equal(t, before, openFiles(t))
}

func TestUnlockReachesCopiesOfTheDescriptor(t *testing.T) {
	dir := t.TempDir()
	lock, err := tryLock(dir)
	require.NoError(t, err)
	inherited, err := unix.Dup(int(lock)) // what a forked child would hold
	require.NoError(t, err)
	defer coreLock(inherited).unlock()
	lock.unlock()
	lock, err = tryLock(dir)
	require.NoError(t, err)
	lock.unlock()
}

var twoCores = &numa.Topology{CPUs: []numa.CPU{{ID: 0, Core: 0}, {ID: 1, Core: 1}}}

// holdOneCore is the whole life of a child process: it claims, prints what it
// got, and holds that until it is killed or its parent goes.
func holdOneCore(pattern string) {
	fmt.Println(ids(newRegistry(twoCores, pattern).claim([]int{0, 1}, 1, Spread).CPUs()))
	_, _ = io.Copy(io.Discard, os.Stdin)
}

func startChild(t *testing.T, pattern string) (cpus string, kill func()) {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.Command(self)
	cmd.Env = append(os.Environ(), childEnv+"="+pattern)
	_, err = cmd.StdinPipe()
	require.NoError(t, err)
	out, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	kill = sync.OnceFunc(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	t.Cleanup(kill)
	line, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(t, err)
	return strings.TrimSpace(line), kill
}

func checkProcesses(t *testing.T, pattern string) {
	t.Helper()
	first, kill := startChild(t, pattern)
	second, _ := startChild(t, pattern)
	third, _ := startChild(t, pattern)
	assert.Equal(t, []string{"[0]", "[1]", "[]"}, []string{first, second, third})
	kill()
	fourth, _ := startChild(t, pattern)
	assert.Equal(t, "[0]", fourth, "a killed process kept its core")
}

func TestProcessesTakeDifferentCores(t *testing.T) {
	checkProcesses(t, privateLocks(t, twoCores))
}

// The locks here are real sysfs directories, but not those that Claim uses,
// which other test binaries may hold.
func TestLocksWorkOnSysfs(t *testing.T) {
	const pattern = "/sys/devices/system/cpu/cpu%d/topology"
	if _, err := os.Stat(fmt.Sprintf(pattern, 1)); err != nil {
		t.Skip("sysfs shows no second CPU")
	}
	// Take turns with any other run of this same test.
	var turn coreLock
	require.Eventually(t, func() bool {
		var err error
		turn, err = tryLock("/sys/devices/system/cpu")
		return err == nil
	}, patience, poll)
	t.Cleanup(turn.unlock)
	checkProcesses(t, pattern)
}

func TestClaimOnThisMachine(t *testing.T) {
	r, err := systemRegistry()
	if err != nil {
		t.Skip(err)
	}
	allowed := cpusOf(thisThread)
	l := Claim(1, Spread)
	defer l.Release()
	if l.CPUs() == nil {
		require.Contains(t, l.Reason(), "other runs hold")
		t.Skip(l.Reason())
	}
	cpu := l.CPUs()[0]
	assert.Contains(t, allowed, cpu.ID)
	_, err = tryLock(r.lockPath[cpu.Core])
	assert.ErrorIs(t, err, unix.EWOULDBLOCK)
	require.NoError(t, l.Run(0, func() {
		assert.Equal(t, []int{cpu.ID}, cpusOf(thisThread))
		assert.Contains(t, Claim(1, Spread).Reason(), "other runs hold 1 of the 1 CPUs", "a claim left its thread's mask")
	}))
}

func TestStartingAt(t *testing.T) {
	assert.Equal(t, []int{5, 9, 2}, startingAt([]int{2, 5, 9}, 5))
	assert.Equal(t, []int{2, 5, 9}, startingAt([]int{2, 5, 9}, -1))
	assert.Empty(t, startingAt(nil, 0))
}
