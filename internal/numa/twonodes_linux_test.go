package numa_test

import (
	"os"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/numa/numatest"
)

func touchInterleaved(t *testing.T, size int) map[int]int {
	t.Helper()
	// A thread that wanders between nodes would spread the pages by itself.
	runtime.LockOSThread() // never unlocked, so the mask ends with the test's thread
	var only unix.CPUSet
	only.Set(numatest.TwoNodes(t).CPUs[0].ID)
	require.NoError(t, unix.SchedSetaffinity(0, &only))

	r, err := numa.Map(size, 0, 1)
	require.NoError(t, err)
	defer r.Free()
	numatest.Touch(r.Bytes())
	pages := numatest.PagesByNode(t, r.Bytes())
	t.Logf("%d KiB interleaved, pages by node: %v", size>>10, pages)
	return pages
}

func TestTwoNodesTopology(t *testing.T) {
	top := numatest.TwoNodes(t)
	t.Logf("%+v", *top)
	requireConsistent(t, top)
	for _, node := range top.Nodes {
		assert.True(t, node.HasMemory)
		assert.Len(t, node.CPUs, len(top.CPUs)/2)
	}
}

func TestTwoNodesInterleavedIsSpread(t *testing.T) {
	top := numatest.TwoNodes(t)
	for _, size := range []int{numa.HugePage / 2, 16 * numa.HugePage} { // small pages, then huge ones
		pages := touchInterleaved(t, size)
		half := size / os.Getpagesize() / 2
		for _, node := range top.Nodes {
			assert.Equal(t, half, pages[node.ID])
		}
	}
}

func TestTwoNodesInterleavedObeysMembind(t *testing.T) {
	node := numatest.TwoNodes(t).Nodes[1].ID
	runtime.LockOSThread() // never unlocked, so the policy ends with the test's thread
	var only unix.CPUSet
	only.Set(node)
	require.NoError(t, unix.SetMemPolicy(unix.MPOL_BIND, &only))

	const size = 4 * numa.HugePage
	assert.Equal(t, map[int]int{node: size / os.Getpagesize()}, touchInterleaved(t, size))
}
