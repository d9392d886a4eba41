package numa

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func mapFresh(t *testing.T, size int) *Region {
	t.Helper()
	r, err := Map(size)
	require.NoError(t, err)
	t.Cleanup(r.Free)
	return r
}

func skipIfForbidden(t *testing.T, err error) {
	t.Helper()
	if errors.Is(err, unix.EPERM) || errors.Is(err, unix.ENOSYS) {
		t.Skip(err)
	}
	require.NoError(t, err)
}

// mappingFlags returns the kernel's flags for the mapping that holds an address.
func mappingFlags(t *testing.T, at uintptr) []string {
	t.Helper()
	smaps, err := os.ReadFile("/proc/self/smaps")
	require.NoError(t, err)
	inside := false
	for line := range strings.Lines(string(smaps)) {
		var from, to uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &from, &to); err == nil {
			inside = from <= at && at < to
		} else if flags, ok := strings.CutPrefix(line, "VmFlags:"); ok && inside {
			return strings.Fields(flags)
		}
	}
	return nil
}

func TestPagesArePlacedByTheFirstWrite(t *testing.T) {
	page := os.Getpagesize()
	b := mapFresh(t, 2*HugePage).Bytes()
	nodes, err := NodesOf(b)
	skipIfForbidden(t, err)
	assert.Equal(t, slices.Repeat([]int{Unplaced}, len(b)/page), nodes)

	b[HugePage] = 1
	nodes, err = NodesOf(b[HugePage-1 : HugePage+1])
	require.NoError(t, err)
	require.Len(t, nodes, 2, "two bytes that straddle pages")
	assert.Equal(t, Unplaced, nodes[0])
	top, err := System()
	require.NoError(t, err)
	node, _ := top.Node(nodes[1])
	assert.True(t, node.HasMemory, "the page is on node %d", nodes[1])

	nodes, err = NodesOf(nil)
	assert.NoError(t, err)
	assert.Empty(t, nodes)
}

func TestFreeUnmaps(t *testing.T) {
	r := mapFresh(t, 8*HugePage)
	b := r.Bytes()
	require.NoError(t, unix.Madvise(b, unix.MADV_NORMAL))
	r.Free()
	assert.ErrorIs(t, unix.Madvise(b, unix.MADV_NORMAL), unix.ENOMEM)
}

func TestHugePagesAreAdvised(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("the kernel has no transparent huge pages")
	}
	heap := make([]byte, 3*HugePage)
	heap[HugePage] = 7
	AdviseHuge(heap)
	assert.Contains(t, mappingFlags(t, address(heap[HugePage:])), "hg")
	assert.EqualValues(t, 7, heap[HugePage])

	assert.Contains(t, mappingFlags(t, address(mapFresh(t, HugePage).Bytes())), "hg")
}

// One node is enough to show that the kernel reads the mask as it was meant.
func TestBindInterleavedSetsThePolicy(t *testing.T) {
	allowed, err := allowedNodes()
	skipIfForbidden(t, err)
	top, err := System()
	require.NoError(t, err)
	wanted := []int{top.CPUs[0].Node, top.CPUs[len(top.CPUs)-1].Node}
	nodes := interleaveNodes(top, wanted, &allowed)
	require.NotEmpty(t, nodes)

	b := mapFresh(t, HugePage).Bytes()
	skipIfForbidden(t, bindInterleaved(b, nodes))
	mode, mask, err := memoryPolicy(&b[0], unix.MPOL_F_ADDR)
	require.NoError(t, err)
	assert.EqualValues(t, unix.MPOL_INTERLEAVE, mode)
	assert.Equal(t, nodes, interleaveNodes(top, wanted, &mask))
}

func TestInterleaveNodes(t *testing.T) {
	cpus := []int{0}
	top := &Topology{Nodes: []Node{
		{ID: 0, HasMemory: true, CPUs: cpus},
		{ID: 1, CPUs: cpus},
		{ID: 2, HasMemory: true, CPUs: cpus}, // without a worker
		{ID: 3, HasMemory: true, CPUs: cpus}, // outside the cpuset
		{ID: 1023, HasMemory: true, CPUs: cpus},
		{ID: 5000, HasMemory: true, CPUs: cpus},
	}}
	var allowed nodeMask
	for _, node := range []int{0, 1, 2, 1023} {
		allowed.add(node)
	}
	assert.Equal(t, []int{0, 1023}, interleaveNodes(top, []int{0, 0, 1, 3, 1023, 5000}, &allowed))
}

func TestAvailableFollowsTheAddressSpaceLimit(t *testing.T) {
	const room = 512 << 20
	if before, _ := Available(); before < 2*room {
		t.Skip("too little memory to tell the limits apart")
	}
	runtime.GC() // start the collector's threads before they can be refused
	used, ok := byteCount(readText(os.DirFS("/"), "proc/self/status"), "VmSize:")
	require.True(t, ok)
	var old unix.Rlimit
	require.NoError(t, unix.Getrlimit(unix.RLIMIT_AS, &old))
	require.NoError(t, unix.Setrlimit(unix.RLIMIT_AS, &unix.Rlimit{Cur: uint64(used) + room, Max: old.Max}))
	got, ok := Available()
	_, err := Map(2 * room)
	require.NoError(t, unix.Setrlimit(unix.RLIMIT_AS, &old))

	assert.True(t, ok)
	assert.InDelta(t, room, got, room/2)
	assert.ErrorIs(t, err, unix.ENOMEM)
}
