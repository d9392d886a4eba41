package sched

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/numa"
)

func TestEachRunsEveryTaskOnce(t *testing.T) {
	for _, threads := range []int{1, 2, 7, 64} {
		require.NoError(t, Run(t.Context(), Config{Threads: threads, Pin: true}, func(p *Pool) {
			for _, count := range []int{0, 1, 5, 1000} {
				runs := make([]int, count)
				p.Each(count, func(_ *Worker, task int) { runs[task]++ })
				for task, r := range runs {
					require.Equal(t, 1, r, "task %d of %d on %d threads", task, count, threads)
				}
			}
		}))
	}
}

func TestUnevenTasksCoverEverythingOnce(t *testing.T) {
	for _, threads := range []int{1, 2, 7} {
		require.NoError(t, Run(t.Context(), Config{Threads: threads}, func(p *Pool) {
			for _, n := range []int{0, 1, 16, 65, 1000} {
				runs := make([]int, n)
				p.InOrder(n, func(_ *Worker, task int) { runs[task]++ })
				p.Tapered(n, 64, 16, func(_ *Worker, lo, hi int) {
					assert.True(t, lo%16 == 0 && lo < hi && hi-lo <= 64, "%d to %d", lo, hi)
					for i := lo; i < hi; i++ {
						runs[i] += 10
					}
				})
				require.Equal(t, slices.Repeat([]int{11}, n), runs, "%d on %d threads", n, threads)
			}
		}))
	}
}

func TestAJobPutAsideRunsOnceBesideTheNextPhase(t *testing.T) {
	full, runs := errors.New("disk full"), 0
	err := Run(t.Context(), Config{Threads: 2}, func(p *Pool) {
		var done atomic.Int32
		release := make(chan struct{})
		p.Aside(func() {
			<-release // only if the other worker does all tasks
			runs++
		})
		p.Each(10, func(*Worker, int) {
			if done.Add(1) == 10 {
				close(release)
			}
		})
		p.CatchUp()
		p.Aside(func() { runs += 10 })
		p.Aside(func() { Abort(full) })
		p.Each(0, nil)
	})
	assert.ErrorIs(t, err, full)
	assert.Equal(t, 11, runs)
}

func TestWorkersTakeTheirOwnNodesTasksFirst(t *testing.T) {
	q := newQueues(8, []int{0, 0, 1, 1})
	var order []int
	for task, ok := q.next(1); ok; task, ok = q.next(1) {
		order = append(order, task)
	}
	assert.Equal(t, []int{2, 3, 0, 1, 4, 5, 6, 7}, order)
}

func TestAStalledWorkerLosesItsTasks(t *testing.T) {
	var done atomic.Int32
	release := make(chan struct{})
	require.NoError(t, Run(t.Context(), Config{Threads: 2}, func(p *Pool) {
		p.Each(100, func(_ *Worker, task int) {
			if task == 0 {
				<-release // only if all others, 49 of them this worker's, are done by the other
			} else if done.Add(1) == 99 {
				close(release)
			}
		})
	}))
	assert.EqualValues(t, 99, done.Load())
}

// leavesNothing checks that body leaves no goroutine and no mapping behind.
func leavesNothing(t *testing.T, body func()) {
	goroutines := runtime.NumGoroutine()
	body()
	assert.Zero(t, numa.Mapped())
	for wait := time.Now(); runtime.NumGoroutine() > goroutines && time.Since(wait) < 5*time.Second; {
		runtime.Gosched()
	}
	assert.LessOrEqual(t, runtime.NumGoroutine(), goroutines)
}

// spinUntilStopped takes memory, lets one task do something, and runs the rest for ever.
func spinUntilStopped(something func()) func(*Pool) {
	return func(p *Pool) {
		Make[byte](p.Shared(), 3<<20)[0] = 1
		scratch := NewScratch(p, func(a *Arena) *[]int { return new(Make[int](a, 10)) })
		p.Each(p.Threads, func(w *Worker, task int) {
			(*scratch.Of(w))[0]++
			if task == 0 {
				something()
			}
			for {
				w.Advance(1)
			}
		})
	}
}

func TestEveryWayOfStoppingFreesEverything(t *testing.T) {
	for _, threads := range []int{1, 2, 5} {
		config := Config{Threads: threads, Pin: true}
		leavesNothing(t, func() {
			ctx, cancel := context.WithCancel(t.Context())
			assert.ErrorIs(t, Run(ctx, config, spinUntilStopped(cancel)), context.Canceled)
		})
		leavesNothing(t, func() {
			full := errors.New("full")
			assert.ErrorIs(t, Run(t.Context(), config, spinUntilStopped(func() { Abort(full) })), full)
		})
		leavesNothing(t, func() {
			assert.PanicsWithValue(t, "in a task", func() { _ = Run(t.Context(), config, spinUntilStopped(func() { panic("in a task") })) })
		})
		leavesNothing(t, func() {
			config.Progress = func(string, float64) { panic("in the callback") }
			assert.PanicsWithValue(t, "in the callback", func() { _ = Run(t.Context(), config, spinUntilStopped(func() {})) })
		})
	}
	leavesNothing(t, func() {
		assert.ErrorContains(t, Run(t.Context(), Config{Threads: 2, Pin: true}, spinUntilStopped(runtime.Goexit)), "ended its goroutine")
	})
}

func TestANilPointerIsAPanicAndNotAFault(t *testing.T) {
	assert.Panics(t, func() {
		_ = Run(t.Context(), Config{Threads: 2}, func(p *Pool) {
			pointers := make([]*int, 1)
			p.Each(1, func(_ *Worker, task int) { *pointers[task]++ })
		})
	})
}

func TestRefusedMemoryIsAnError(t *testing.T) {
	if raceDetector || unsafe.Sizeof(0) < 8 {
		t.Skip("memory is not mapped, or cannot be asked for in that amount")
	}
	err := Run(t.Context(), Config{}, func(p *Pool) { Make[byte](p.Arena(), int(^uint(0)>>3)) })
	assert.ErrorIs(t, err, ErrNoMemory)
}

func TestMemoryIsZeroedAlignedAndDistinct(t *testing.T) {
	for _, heap := range []bool{true, false} {
		require.NoError(t, Run(t.Context(), Config{Heap: heap}, func(p *Pool) {
			a := p.Arena()
			for _, n := range []int{1, 3, 1000, 1 << 20, 5} {
				s := Make[uint16](a, n)
				require.Zero(t, uintptr(unsafe.Pointer(&s[0]))%cacheLine)
				require.Zero(t, s[0]|s[n-1])
				s[0], s[n-1] = 1, 1
			}
		}))
	}
}

func TestBalance(t *testing.T) {
	trace := new(Trace)
	require.NoError(t, Run(t.Context(), Config{Trace: trace}, func(p *Pool) {
		p.Begin("uneven", 1, 0)
		p.Each(4, func(w *Worker, task int) { w.Advance([]int{6, 1, 1, 1}[task]) })
	}))
	assert.InDelta(t, 1, trace.Balance("uneven", 1, 1), 1e-12)
	assert.InDelta(t, 9.0/12, trace.Balance("uneven", 2, 1), 1e-12)
}
