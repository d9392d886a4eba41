package numa

import (
	"fmt"
	"math/bits"
	"os"
	"runtime"
	"slices"
	"unsafe"

	"golang.org/x/sys/unix"
)

// maxNodes is the most that Linux can be built for.
const maxNodes = 1024

// nodeMask is the kernel's bit set of nodes, in C longs.
type nodeMask [maxNodes / bits.UintSize]uint

// maskBits is the length to pass with a nodeMask: the kernel drops one bit.
const maskBits = maxNodes + 1

func (m *nodeMask) add(node int) { m[node/bits.UintSize] |= 1 << (node % bits.UintSize) }

func (m *nodeMask) has(node int) bool {
	return node < maxNodes && m[node/bits.UintSize]>>(node%bits.UintSize)&1 != 0
}

func adviseHuge(b []byte) {
	_ = unix.Madvise(b, unix.MADV_HUGEPAGE) // kernels without huge pages refuse
}

// interleave sets the policy of a whole, untouched mapping. The default seccomp
// profiles of container runtimes refuse these calls, which leaves first touch.
func interleave(b []byte, wanted []int) {
	t, err := System()
	if err != nil || len(t.Nodes) < 2 {
		return
	}
	allowed, err := allowedNodes()
	if err != nil {
		return
	}
	if nodes := interleaveNodes(t, wanted, &allowed); len(nodes) > 0 {
		_ = bindInterleaved(b, nodes)
	}
}

// interleaveNodes picks the wanted nodes that are allowed and have memory.
func interleaveNodes(t *Topology, wanted []int, allowed *nodeMask) []int {
	var nodes []int
	for _, n := range t.Nodes {
		if n.HasMemory && slices.Contains(wanted, n.ID) && allowed.has(n.ID) {
			nodes = append(nodes, n.ID)
		}
	}
	return nodes
}

// allowedNodes returns the nodes of the cpuset, narrowed by numactl --membind.
// The kernel enforces the first, but would let mbind override the second.
func allowedNodes() (nodeMask, error) {
	_, allowed, err := memoryPolicy(nil, unix.MPOL_F_MEMS_ALLOWED)
	if err != nil {
		return allowed, err
	}
	mode, bound, err := memoryPolicy(nil, 0)
	if mode&^unix.MPOL_MODE_FLAGS == unix.MPOL_BIND {
		for i := range allowed {
			allowed[i] &= bound[i]
		}
	}
	return allowed, err
}

func memoryPolicy(at *byte, flags uintptr) (mode int32, nodes nodeMask, err error) {
	_, _, errno := unix.Syscall6(unix.SYS_GET_MEMPOLICY, uintptr(unsafe.Pointer(&mode)),
		uintptr(unsafe.Pointer(&nodes)), maskBits, uintptr(unsafe.Pointer(at)), flags, 0)
	if errno != 0 {
		err = os.NewSyscallError("get_mempolicy", errno)
	}
	return mode, nodes, err
}

func bindInterleaved(b []byte, nodes []int) error {
	var mask nodeMask
	for _, node := range nodes {
		mask.add(node)
	}
	_, _, errno := unix.Syscall6(unix.SYS_MBIND, uintptr(unsafe.Pointer(&b[0])), uintptr(len(b)),
		unix.MPOL_INTERLEAVE, uintptr(unsafe.Pointer(&mask)), maskBits, 0)
	if errno != 0 {
		return os.NewSyscallError("mbind", errno)
	}
	return nil
}

func nodesOf(b []byte) ([]int, error) {
	size := uintptr(os.Getpagesize())
	first := address(b) &^ (size - 1)
	pages := make([]uintptr, (address(b)-first+uintptr(len(b))+size-1)/size)
	for i := range pages {
		pages[i] = first + uintptr(i)*size
	}
	// Given no target nodes, move_pages moves nothing and reports where pages are.
	status := make([]int32, len(pages))
	_, _, errno := unix.Syscall6(unix.SYS_MOVE_PAGES, 0, uintptr(len(pages)),
		uintptr(unsafe.Pointer(&pages[0])), 0, uintptr(unsafe.Pointer(&status[0])), 0)
	runtime.KeepAlive(b)
	if errno != 0 {
		return nil, fmt.Errorf("finding the nodes of %d pages: move_pages: %w", len(pages), errno)
	}
	nodes := make([]int, len(status))
	for i, s := range status {
		nodes[i] = max(int(s), Unplaced) // a negative status is an errno
	}
	return nodes, nil
}
