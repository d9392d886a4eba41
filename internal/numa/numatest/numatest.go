// Package numatest gives tests machines larger than the one that they run on.
package numatest

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fastpald/fastpald/internal/numa"
)

// Machine describes a regular machine. As on most x86 servers, CPUs number the
// first thread of every core, socket by socket, and then the second threads.
type Machine struct {
	Sockets  int
	Nodes    int // in each socket
	Cores    int // in each node
	Threads  int // in each core
	Offline  []int
	NoMemory []int // nodes
}

// Sysfs returns the files that Linux would show under /sys.
func (m Machine) Sysfs() fstest.MapFS {
	files := fstest.MapFS{}
	write := func(ids []int, format string, args ...any) {
		files["devices/system/"+fmt.Sprintf(format, args...)] = &fstest.MapFile{Data: []byte(list(ids) + "\n")}
	}
	var online, nodes, withMemory []int
	for node := range m.Sockets * m.Nodes {
		var inNode []int
		for core := node * m.Cores; core < (node+1)*m.Cores; core++ {
			siblings := m.siblings(core)
			for _, id := range siblings {
				write(siblings, "cpu/cpu%d/topology/thread_siblings_list", id)
				write([]int{core % (m.Nodes * m.Cores)}, "cpu/cpu%d/topology/core_id", id)
				write([]int{node / m.Nodes}, "cpu/cpu%d/topology/physical_package_id", id)
			}
			inNode = append(inNode, siblings...)
		}
		write(inNode, "node/node%d/cpulist", node)
		online, nodes = append(online, inNode...), append(nodes, node)
		if !slices.Contains(m.NoMemory, node) {
			withMemory = append(withMemory, node)
		}
	}
	write(online, "cpu/online")
	write(nodes, "node/online")
	write(withMemory, "node/has_memory")
	return files
}

// Topology returns what [numa.Read] makes of the machine.
func (m Machine) Topology(tb testing.TB) *numa.Topology {
	tb.Helper()
	t, err := numa.Read(m.Sysfs())
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

func (m Machine) siblings(core int) []int {
	var ids []int
	for thread := range m.Threads {
		if id := thread*m.Sockets*m.Nodes*m.Cores + core; !slices.Contains(m.Offline, id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// list writes ids as the kernel does, such as "0-3,8".
func list(ids []int) string {
	ids = slices.Sorted(slices.Values(ids))
	var items []string
	for len(ids) > 0 {
		run := 1
		for run < len(ids) && ids[run] == ids[0]+run {
			run++
		}
		item := strconv.Itoa(ids[0])
		if run > 1 {
			item += "-" + strconv.Itoa(ids[run-1])
		}
		items, ids = append(items, item), ids[run:]
	}
	return strings.Join(items, ",")
}

// TwoNodes returns the topology of the guest that scripts/test-numa.sh boots,
// for tests named TestTwoNodes*. It skips the test unless PALD_TEST_NODES is
// set, as it is there: on a shared server other programs' claims and memory
// pressure would decide the result. With it set, any other machine is a failure.
func TwoNodes(tb testing.TB) *numa.Topology {
	tb.Helper()
	want := os.Getenv("PALD_TEST_NODES")
	if want == "" {
		tb.Skip("needs an idle machine with two nodes: run scripts/test-numa.sh, or set PALD_TEST_NODES=2 on one")
	}
	t, err := numa.System()
	if err != nil {
		tb.Fatal(err)
	}
	if want != "2" || len(t.Nodes) != 2 {
		tb.Fatalf("the test needs two nodes: PALD_TEST_NODES is %q and the machine has %+v", want, t.Nodes)
	}
	return t
}

// PagesByNode counts the pages of b on each node, or on [numa.Unplaced].
func PagesByNode(tb testing.TB, b []byte) map[int]int {
	tb.Helper()
	nodes, err := numa.NodesOf(b)
	if err != nil {
		tb.Fatal(err)
	}
	counts := make(map[int]int)
	for _, node := range nodes {
		counts[node]++
	}
	return counts
}

// Touch writes to every page of b, which must start on one.
func Touch(b []byte) {
	for i := 0; i < len(b); i += os.Getpagesize() {
		b[i] = 1
	}
}
