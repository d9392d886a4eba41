package affinity

import (
	"os"
	"runtime"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/fastpald/fastpald/internal/numa"
)

// onMainThread carries work to TestMain, which init keeps on the main thread.
var onMainThread = make(chan func())

func init() { runtime.LockOSThread() }

func TestMain(m *testing.M) {
	if pattern := os.Getenv(childEnv); pattern != "" {
		holdOneCore(pattern)
		return
	}
	go func() { os.Exit(m.Run()) }()
	for fn := range onMainThread {
		fn()
	}
}

// cpusOf returns the CPUs of a thread, or nil if it has ended.
func cpusOf(tid int) []int {
	mask, _ := threadMask(tid)
	return cpusIn(mask)
}

// leaseOfAll covers every allowed CPU without claiming any, so that what other
// test binaries hold does not matter.
func leaseOfAll(t *testing.T) (*Lease, []int) {
	t.Helper()
	allowed := cpusOf(thisThread)
	if len(allowed) < 2 {
		t.Skip("with one CPU, pinned and unpinned look alike")
	}
	l := &Lease{release: func() {}}
	for _, id := range allowed {
		l.cpus = append(l.cpus, numa.CPU{ID: id})
	}
	return l, allowed
}

// narrowedThreads lists the threads whose mask is not the allowed one.
func narrowedThreads(t *testing.T, allowed []int) []int {
	t.Helper()
	tasks, err := os.ReadDir("/proc/self/task")
	require.NoError(t, err)
	var tids []int
	for _, task := range tasks {
		tid, err := strconv.Atoi(task.Name())
		require.NoError(t, err)
		if cpus := cpusOf(tid); len(cpus) > 0 && !assert.ObjectsAreEqual(allowed, cpus) {
			tids = append(tids, tid)
		}
	}
	return tids
}

func TestRunPinsAndRestores(t *testing.T) {
	l, allowed := leaseOfAll(t)
	var wg sync.WaitGroup
	for worker, id := range allowed {
		wg.Go(func() {
			checks := 0
			assert.NoError(t, l.Run(worker, func() {
				for ; checks < 20; checks++ {
					assert.Equal(t, []int{id}, cpusOf(thisThread))
					assert.Equal(t, id, currentCPU())
					runtime.Gosched()
				}
			}))
			assert.Equal(t, 20, checks)
		})
	}
	wg.Wait()
	assert.Empty(t, narrowedThreads(t, allowed))
}

func TestRunRestoresAfterPanic(t *testing.T) {
	l, allowed := leaseOfAll(t)
	assert.PanicsWithValue(t, "boom", func() { _ = l.Run(0, func() { panic("boom") }) })
	assert.Empty(t, narrowedThreads(t, allowed))
}

func TestRunRestoresAfterGoexit(t *testing.T) {
	l, allowed := leaseOfAll(t)
	after := make(chan []int)
	go func() {
		runtime.LockOSThread() // so that the thread looked at is the one that was pinned
		defer func() { after <- cpusOf(thisThread) }()
		_ = l.Run(0, runtime.Goexit)
	}()
	assert.Equal(t, allowed, <-after)
}

func TestRunOnTheMainThread(t *testing.T) {
	l, allowed := leaseOfAll(t)
	pinned, resume, done := make(chan struct{}), make(chan struct{}), make(chan error)
	onMainThread <- func() {
		done <- l.Run(1, func() {
			close(pinned)
			<-resume
		})
	}
	<-pinned
	assert.Equal(t, []int{os.Getpid()}, narrowedThreads(t, allowed))
	close(resume)
	require.NoError(t, <-done)
	assert.Empty(t, narrowedThreads(t, allowed))

	tid := make(chan int)
	onMainThread <- func() { tid <- unix.Gettid() }
	assert.Equal(t, os.Getpid(), <-tid, "Run undid the caller's own lock")
}

func TestNewThreadsDoNotInheritThePin(t *testing.T) {
	l, allowed := leaseOfAll(t)
	tasks, err := os.ReadDir("/proc/self/task")
	require.NoError(t, err)
	finish := make(chan struct{})
	defer close(finish)
	require.NoError(t, l.Run(0, func() {
		// Each goroutine keeps a thread, until the runtime has to make more.
		for range len(tasks) + 8 {
			locked := make(chan struct{})
			go func() {
				runtime.LockOSThread()
				close(locked)
				<-finish
			}()
			<-locked
		}
		assert.Equal(t, []int{unix.Gettid()}, narrowedThreads(t, allowed))
	}))
}

func TestNestedRunsRestoreInTurn(t *testing.T) {
	l, allowed := leaseOfAll(t)
	require.NoError(t, l.Run(0, func() {
		assert.NoError(t, l.Run(1, func() { assert.Equal(t, allowed[1:2], cpusOf(thisThread)) }))
		assert.Equal(t, allowed[:1], cpusOf(thisThread))
	}))
	assert.Empty(t, narrowedThreads(t, allowed))
}

func TestRunGoesOnUnpinned(t *testing.T) {
	l, allowed := leaseOfAll(t)
	check := func(l *Lease, worker int, why string) {
		var during []int
		assert.ErrorContains(t, l.Run(worker, func() { during = cpusOf(thisThread) }), why)
		assert.Equal(t, allowed, during, why)
	}
	check(&Lease{cpus: []numa.CPU{{ID: 60000}}}, 0, "pinning a thread to CPU 60000")
	check(l, -1, "not among")
	check(l, len(allowed), "not among")
	l.Release()
	check(l, 0, "released")
}

// failRestore makes the first attempt to widen a mask fail.
func failRestore(t *testing.T, err error) {
	original, calls := setMask, 0
	t.Cleanup(func() { setMask = original })
	setMask = func(mask unix.CPUSetDynamic) error {
		calls++
		if calls == 2 {
			return err
		}
		return original(mask)
	}
}

func TestRestoreAfterTheCpusetMoved(t *testing.T) {
	l, allowed := leaseOfAll(t)
	failRestore(t, unix.EINVAL)
	runtime.LockOSThread() // never unlocked: the thread may end up wider than under taskset
	require.NoError(t, l.Run(0, func() {}))
	assert.Subset(t, cpusOf(thisThread), allowed)
	saved := unix.NewCPUSet(maxCPUs)
	for _, id := range allowed {
		saved.Set(id)
	}
	require.NoError(t, setMask(saved))
}

func TestThreadThatCannotBeRestoredIsNotReused(t *testing.T) {
	l, allowed := leaseOfAll(t)
	failRestore(t, unix.EPERM)
	done := make(chan error)
	go func() { done <- l.Run(0, func() {}) }()
	assert.ErrorIs(t, <-done, unix.EPERM)
	assert.Eventually(t, func() bool { return len(narrowedThreads(t, allowed)) == 0 }, patience, poll)
}

func TestMasksGrowPast1024CPUs(t *testing.T) {
	const last = 5000
	mask, err := growMask(func(mask unix.CPUSetDynamic) error {
		mask.Set(3)
		mask.Set(last)
		if !mask.IsSet(last) {
			return unix.EINVAL
		}
		return nil
	})
	require.NoError(t, err)
	assert.Equal(t, []int{3, last}, cpusIn(mask))

	for _, errno := range []error{unix.EINVAL, unix.EPERM} {
		_, err = growMask(func(unix.CPUSetDynamic) error { return errno })
		assert.ErrorIs(t, err, errno)
	}
}
