package sched

import (
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/fastpald/fastpald/internal/affinity"
	"github.com/fastpald/fastpald/internal/numa/numatest"
)

// onEveryWorker runs one task on each worker.
func onEveryWorker(p *Pool, task func(w *Worker)) {
	var arrived sync.WaitGroup
	arrived.Add(p.Threads)
	p.Each(p.Threads, func(w *Worker, _ int) {
		arrived.Done()
		arrived.Wait()
		task(w)
	})
}

func TestTheReportSaysWhetherWorkersArePinned(t *testing.T) {
	var all unix.CPUSet
	require.NoError(t, unix.SchedGetaffinity(0, &all))
	for _, pin := range []bool{true, false} {
		require.NoError(t, Run(t.Context(), Config{Threads: 2, Pin: pin}, func(p *Pool) {
			var masks [2]unix.CPUSet
			onEveryWorker(p, func(w *Worker) { assert.NoError(t, unix.SchedGetaffinity(0, &masks[w.ID])) })
			// Another process may hold the cores, and then the run must be unpinned.
			if p.Unpinned() != "" {
				assert.Equal(t, [2]unix.CPUSet{all, all}, masks, p.Unpinned())
				return
			}
			assert.True(t, pin)
			assert.Equal(t, [2]int{1, 1}, [2]int{masks[0].Count(), masks[1].Count()})
			assert.NotEqual(t, masks[0], masks[1])
		}))
	}
}

func TestTwoNodesHoldTheirOwnWorkersPages(t *testing.T) {
	numatest.TwoNodes(t)
	const size = 8 * HugePage
	require.NoError(t, Run(t.Context(), Config{Threads: 4, Pin: true}, func(p *Pool) {
		require.Empty(t, p.Unpinned())
		require.Equal(t, []int{0, 0, 1, 1}, p.nodes())
		shared := Make[byte](p.Shared(), size)
		scratch := NewScratch(p, func(a *Arena) *[]byte { return new(Make[byte](a, size)) })
		onEveryWorker(p, func(w *Worker) {
			own := *scratch.Of(w)
			numatest.Touch(own)
			assert.Equal(t, map[int]int{w.Node: size / unix.Getpagesize()}, numatest.PagesByNode(t, own))
			if w.ID == 0 {
				numatest.Touch(shared)
			}
		})
		pages := numatest.PagesByNode(t, shared)
		assert.InDelta(t, pages[0], pages[1], float64(size/unix.Getpagesize()/4), "what all read is spread evenly")
	}))
}

func TestTwoNodesLeaveANodeWithoutWorkersEmpty(t *testing.T) {
	second := numatest.TwoNodes(t).Nodes[1]
	const size = 8 * HugePage
	check := func(c Config, node func(*Pool) int) {
		require.NoError(t, Run(t.Context(), c, func(p *Pool) {
			shared := Make[byte](p.Shared(), size)
			numatest.Touch(shared)
			assert.Equal(t, map[int]int{node(p): size / unix.Getpagesize()}, numatest.PagesByNode(t, shared), "%+v", c)
		}))
	}
	check(Config{Threads: 2, Pin: true, Policy: affinity.Packed}, func(p *Pool) int { return p.workers[0].Node })

	runtime.LockOSThread() // never unlocked, so the mask ends with the test's thread
	var bound unix.CPUSet
	for _, id := range second.CPUs {
		bound.Set(id)
	}
	require.NoError(t, unix.SchedSetaffinity(0, &bound))
	for _, c := range []Config{{Threads: 1}, {Threads: 2}, {Threads: 2, Pin: true}} {
		check(c, func(*Pool) int { return second.ID })
	}
}
