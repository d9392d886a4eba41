package numa_test

import (
	"errors"
	"io/fs"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/numa/numatest"
)

// sysfs makes a tree from paths under devices/system.
func sysfs(files map[string]string) fstest.MapFS {
	tree := fstest.MapFS{}
	for name, text := range files {
		tree["devices/system/"+name] = &fstest.MapFile{Data: []byte(text + "\n")}
	}
	return tree
}

func TestReadRegularMachines(t *testing.T) {
	for name, m := range map[string]numatest.Machine{
		"one CPU":         {Sockets: 1, Nodes: 1, Cores: 1, Threads: 1},
		"2 x 16 with SMT": {Sockets: 2, Nodes: 1, Cores: 16, Threads: 2},
		"8 nodes":         {Sockets: 2, Nodes: 4, Cores: 8, Threads: 2},
		"1,920 CPUs":      {Sockets: 16, Nodes: 1, Cores: 60, Threads: 2},
	} {
		t.Run(name, func(t *testing.T) {
			top := m.Topology(t)
			cores := m.Sockets * m.Nodes * m.Cores
			require.Len(t, top.CPUs, cores*m.Threads)
			for id, cpu := range top.CPUs {
				core := id % cores
				require.Equal(t, numa.CPU{ID: id, Core: core, Node: core / m.Cores, Socket: core / m.Cores / m.Nodes}, cpu)
			}
			require.Len(t, top.Nodes, m.Sockets*m.Nodes)
			for id, node := range top.Nodes {
				assert.Equal(t, id, node.ID)
				assert.True(t, node.HasMemory)
				assert.Len(t, node.CPUs, m.Cores*m.Threads)
			}
		})
	}
}

func TestReadOfflineCPUsAndNodeWithoutMemory(t *testing.T) {
	// Core 0 loses its first thread, and core 2 both.
	top := numatest.Machine{Sockets: 2, Nodes: 1, Cores: 2, Threads: 2, Offline: []int{0, 2, 6}, NoMemory: []int{1}}.Topology(t)
	assert.Equal(t, []numa.CPU{
		{ID: 1, Core: 0},
		{ID: 3, Core: 1, Socket: 1, Node: 1},
		{ID: 4, Core: 2},
		{ID: 5, Core: 0},
		{ID: 7, Core: 1, Socket: 1, Node: 1},
	}, top.CPUs)
	assert.Equal(t, []numa.Node{{ID: 0, HasMemory: true, CPUs: []int{1, 4, 5}}, {ID: 1, CPUs: []int{3, 7}}}, top.Nodes)
}

func TestReadSparseNumbersAndNodeWithoutCPUs(t *testing.T) {
	top, err := numa.Read(sysfs(map[string]string{
		"cpu/online":                             "0-1,8-9",
		"cpu/cpu0/topology/thread_siblings_list": "0-1",
		"cpu/cpu0/topology/physical_package_id":  "-1",
		"cpu/cpu8/topology/core_cpus_list":       "8-11",
		"cpu/cpu8/topology/physical_package_id":  "36",
		"node/online":                            "0,8,255",
		"node/has_normal_memory":                 "8,255",
		"node/node0/cpulist":                     "0-7",
		"node/node8/cpulist":                     "8-15",
		"node/node255/cpulist":                   "",
	}))
	require.NoError(t, err)
	assert.Equal(t, []numa.CPU{
		{ID: 0}, {ID: 1}, {ID: 8, Core: 1, Socket: 36, Node: 8}, {ID: 9, Core: 1, Socket: 36, Node: 8},
	}, top.CPUs)
	assert.Equal(t, []numa.Node{
		{ID: 0, CPUs: []int{0, 1}}, {ID: 8, HasMemory: true, CPUs: []int{8, 9}}, {ID: 255, HasMemory: true},
	}, top.Nodes)

	node, ok := top.Node(8)
	assert.True(t, ok)
	assert.Equal(t, top.Nodes[1], node)
	_, ok = top.Node(1)
	assert.False(t, ok)
}

func TestReadFallsBackOnThePlainestMachine(t *testing.T) {
	top, err := numa.Read(sysfs(map[string]string{"cpu/online": "0-1"}))
	require.NoError(t, err)
	assert.Equal(t, &numa.Topology{
		CPUs:  []numa.CPU{{ID: 0, Core: 0}, {ID: 1, Core: 1}},
		Nodes: []numa.Node{{ID: 0, HasMemory: true, CPUs: []int{0, 1}}},
	}, top)
}

func TestReadFindsNodesWithoutTheirList(t *testing.T) {
	m := numatest.Machine{Sockets: 3, Nodes: 4, Cores: 1, Threads: 1} // node10 sorts before node2
	tree := m.Sysfs()
	delete(tree, "devices/system/node/online")
	top, err := numa.Read(tree)
	require.NoError(t, err)
	assert.Equal(t, m.Topology(t), top)
}

var garbage = []string{"", "x", "3-1", "1,0", "0,0", "-1", "0-", "0,,1", "0-99999999999", "0-2000000000", "\xff\x00\xfe"}

func TestReadNeedsTheOnlineCPUs(t *testing.T) {
	_, err := numa.Read(fstest.MapFS{})
	assert.ErrorIs(t, err, fs.ErrNotExist)
	_, err = numa.Read(nil)
	assert.Error(t, err)
	for _, text := range garbage {
		_, err := numa.Read(sysfs(map[string]string{"cpu/online": text}))
		assert.ErrorContains(t, err, "cpu/online", "%q", text)
	}
}

func TestReadSurvivesAnyOtherFileMissingOrGarbled(t *testing.T) {
	m := numatest.Machine{Sockets: 2, Nodes: 1, Cores: 2, Threads: 2}
	for name := range m.Sysfs() {
		if strings.HasSuffix(name, "cpu/online") {
			continue
		}
		tree := m.Sysfs()
		check := func() {
			top, err := numa.Read(tree)
			require.NoError(t, err, name)
			require.Len(t, top.CPUs, 8, name)
			requireConsistent(t, top)
		}
		for _, text := range append([]string{"0-7", "900"}, garbage...) {
			tree[name] = &fstest.MapFile{Data: []byte(text)}
			check()
		}
		delete(tree, name)
		check()
	}
}

func requireConsistent(t *testing.T, top *numa.Topology) {
	t.Helper()
	listed := 0
	for _, node := range top.Nodes {
		listed += len(node.CPUs)
	}
	require.Len(t, top.CPUs, listed)
	socketOf := map[int]int{}
	for _, cpu := range top.CPUs {
		node, _ := top.Node(cpu.Node)
		require.Contains(t, node.CPUs, cpu.ID)
		if socket, seen := socketOf[cpu.Core]; seen {
			require.Equal(t, socket, cpu.Socket, "a core spans sockets")
		}
		socketOf[cpu.Core] = cpu.Socket
	}
}

func TestSystem(t *testing.T) {
	top, err := numa.System()
	if runtime.GOOS != "linux" {
		require.ErrorIs(t, err, errors.ErrUnsupported)
		return
	}
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("sysfs is not mounted")
	}
	require.NoError(t, err)
	assert.GreaterOrEqual(t, len(top.CPUs), runtime.NumCPU())
	requireConsistent(t, top)
	again, _ := numa.System()
	assert.Same(t, top, again)
}
