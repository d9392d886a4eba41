package numa

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

const (
	cpuDir  = "devices/system/cpu"
	nodeDir = "devices/system/node"
)

// CPU is one hardware thread.
type CPU struct {
	ID     int // the kernel's number, as used in affinity masks
	Core   int // shared by SMT siblings only; unique across sockets, counted from 0
	Socket int // the kernel's package number
	Node   int // the ID of a Node, which is not always its index in Topology.Nodes
}

// Node is one NUMA node. It may lack memory, or CPUs.
type Node struct {
	ID        int
	HasMemory bool
	CPUs      []int // IDs of its online CPUs, ascending
}

// Topology is the layout of a machine. It has at least one CPU and one node.
type Topology struct {
	CPUs  []CPU  // online, ascending by ID
	Nodes []Node // online, ascending by ID
}

// System returns this machine's topology, read once; callers must not modify
// it. Off Linux the error wraps [errors.ErrUnsupported].
func System() (*Topology, error) { return system() }

var system = sync.OnceValues(func() (*Topology, error) {
	if runtime.GOOS != "linux" {
		return nil, fmt.Errorf("reading the CPU topology on %s: %w", runtime.GOOS, errors.ErrUnsupported)
	}
	return Read(os.DirFS("/sys"))
})

// Read reads the topology from a file system rooted at /sys.
//
// Only the list of online CPUs is required. Sandboxes and kernels built without
// NUMA leave out much of the rest, so what is missing or garbled falls back to
// the plainest machine: a core for each CPU, one socket, one node with memory.
func Read(sysfs fs.FS) (*Topology, error) {
	if sysfs == nil {
		return nil, errors.New("reading the CPU topology: no file system given")
	}
	online, err := readList(sysfs, cpuDir+"/online")
	if err != nil {
		return nil, fmt.Errorf("reading the CPU topology: %w", err)
	}
	if len(online) == 0 {
		return nil, fmt.Errorf("reading the CPU topology: %s/online lists no CPU", cpuDir)
	}
	t := &Topology{CPUs: readCPUs(sysfs, online), Nodes: readNodes(sysfs)}
	t.assignNodes(sysfs)
	return t, nil
}

// CPU returns the CPU with the given ID, if it is online.
func (t *Topology) CPU(id int) (CPU, bool) {
	i, ok := slices.BinarySearchFunc(t.CPUs, id, func(c CPU, id int) int { return c.ID - id })
	if !ok {
		return CPU{}, false
	}
	return t.CPUs[i], true
}

// Node returns the node with the given ID.
func (t *Topology) Node(id int) (Node, bool) {
	i, ok := slices.BinarySearchFunc(t.Nodes, id, func(n Node, id int) int { return n.ID - id })
	if !ok {
		return Node{}, false
	}
	return t.Nodes[i], true
}

// readCPUs fills in all but the nodes. Cores come from the sibling lists, since
// core_id repeats across sockets, and on some machines within one.
func readCPUs(sysfs fs.FS, online []int) []CPU {
	cpus := make([]CPU, len(online))
	earlier := make(map[int]CPU) // for a CPU yet to come, a sibling already read
	cores := 0
	for i, id := range online {
		if cpu, ok := earlier[id]; ok {
			cpu.ID = id
			cpus[i] = cpu
			continue
		}
		dir := fmt.Sprintf("%s/cpu%d/topology/", cpuDir, id)
		// Firmware that names no package gives -1.
		socket, _ := readInt(sysfs, dir+"physical_package_id")
		cpus[i] = CPU{ID: id, Core: cores, Socket: int(max(socket, 0))}
		cores++
		for _, sibling := range firstList(sysfs, dir+"thread_siblings_list", dir+"core_cpus_list") {
			earlier[sibling] = cpus[i]
		}
	}
	return cpus
}

// readNodes lists the nodes, without their CPUs.
func readNodes(sysfs fs.FS) []Node {
	ids := firstList(sysfs, nodeDir+"/online")
	if ids == nil {
		ids = nodeDirectories(sysfs)
	}
	if ids == nil {
		return []Node{{ID: 0, HasMemory: true}}
	}
	withMemory := firstList(sysfs, nodeDir+"/has_memory", nodeDir+"/has_normal_memory")
	nodes := make([]Node, len(ids))
	for i, id := range ids {
		nodes[i] = Node{ID: id, HasMemory: withMemory == nil || slices.Contains(withMemory, id)}
	}
	return nodes
}

func nodeDirectories(sysfs fs.FS) []int {
	entries, _ := fs.ReadDir(sysfs, nodeDir) // absent without NUMA
	var ids []int
	for _, e := range entries {
		if digits, ok := strings.CutPrefix(e.Name(), "node"); ok {
			if id, ok := parseID(digits); ok && digits == strconv.Itoa(id) {
				ids = append(ids, id)
			}
		}
	}
	slices.Sort(ids)
	return ids
}

// assignNodes puts every CPU in exactly one node: the first node, if none lists it.
func (t *Topology) assignNodes(sysfs fs.FS) {
	index := make(map[int]int, len(t.CPUs))
	for i, node := range t.Nodes {
		for _, id := range firstList(sysfs, fmt.Sprintf("%s/node%d/cpulist", nodeDir, node.ID)) {
			index[id] = i
		}
	}
	for i := range t.CPUs {
		cpu := &t.CPUs[i]
		node := &t.Nodes[index[cpu.ID]]
		cpu.Node = node.ID
		node.CPUs = append(node.CPUs, cpu.ID)
	}
}
