package affinity

import (
	"os"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/numa/numatest"
)

func claimPinned(t *testing.T, workers int, p Policy) *Lease {
	t.Helper()
	l := Claim(workers, p)
	t.Cleanup(l.Release)
	require.Empty(t, l.Reason())
	t.Logf("claimed %+v", l.CPUs())
	return l
}

func TestTwoNodesFirstTouchLandsOnTheWorkersNode(t *testing.T) {
	numatest.TwoNodes(t)
	l := claimPinned(t, 4, Spread)
	cpus := l.CPUs()
	require.Len(t, coresOf(cpus), 4)
	require.NotEqual(t, cpus[1].Node, cpus[2].Node)

	for _, share := range []int{numa.HugePage / 8, 2 * numa.HugePage} { // small pages, then huge ones
		r, err := numa.Map(len(cpus) * share)
		require.NoError(t, err)
		t.Cleanup(r.Free)
		part := func(worker int) []byte { return r.Bytes()[worker*share:][:share] }
		var wg sync.WaitGroup
		for worker := range cpus {
			wg.Go(func() { assert.NoError(t, l.Run(worker, func() { numatest.Touch(part(worker)) })) })
		}
		wg.Wait()
		for worker, cpu := range cpus {
			pages := numatest.PagesByNode(t, part(worker))
			t.Logf("worker on CPU %d of node %d, pages by node: %v", cpu.ID, cpu.Node, pages)
			assert.Equal(t, map[int]int{cpu.Node: share / os.Getpagesize()}, pages)
		}
	}
}

func TestTwoNodesPackedRunsTakeANodeEach(t *testing.T) {
	numatest.TwoNodes(t)
	first, second := claimPinned(t, 2, Packed).CPUs(), claimPinned(t, 2, Packed).CPUs()
	assert.Equal(t, first[0].Node, first[1].Node)
	assert.Equal(t, second[0].Node, second[1].Node)
	assert.NotEqual(t, first[0].Node, second[0].Node)
}
