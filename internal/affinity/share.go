package affinity

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/fastpald/fastpald/internal/numa"
)

// share is this process's part of a mask that others of its job have too, or nil.
var share atomic.Pointer[[]int]

// Allowed returns the CPUs on which this process's workers belong, ascending.
func Allowed() []int {
	ids := masked()
	if len(ids) == 0 {
		for id := range runtime.NumCPU() {
			ids = append(ids, id)
		}
	}
	return withinShare(ids)
}

func withinShare(ids []int) []int {
	mine := share.Load()
	if mine == nil {
		return ids
	}
	return slices.DeleteFunc(ids, func(id int) bool { return !slices.Contains(*mine, id) })
}

// Share divides the CPUs among the processes of one machine, given what is [Allowed] to each.
// From then on this one, self, has no more threads than its part has CPUs, and pins them there.
func Share(allowed [][]int, self int) {
	mine := divide(system(), allowed, self)
	if len(mine) < len(allowed[self]) {
		share.Store(&mine)
	}
	if threads := max(len(mine), 1); threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
}

// divide returns the CPUs that only self may use, and its part of those that others may use too.
func divide(t *numa.Topology, allowed [][]int, self int) (mine []int) {
	users := make(map[int][]int) // by CPU
	for process, ids := range allowed {
		for _, id := range ids {
			users[id] = append(users[id], process)
		}
	}
	cpus := locate(t, allowed[self])
	slices.SortFunc(cpus, byPlace)
	for _, common := range largestGroupsFirst(cpus, func(c numa.CPU) string { return fmt.Sprint(users[c.ID]) }) {
		processes := users[common[0].ID]
		// A claim takes a whole core, so cores are split only if there are too few.
		units := largestGroupsFirst(common, func(c numa.CPU) int { return c.Core })
		if len(units) < len(processes) {
			units = slices.Collect(slices.Chunk(common, 1))
		}
		// The parts are equal, as the work is. Each is a run of neighbours, and so on few nodes.
		first := slices.Index(processes, self) * len(units) / len(processes)
		for _, cpu := range slices.Concat(units[first:][:max(len(units)/len(processes), 1)]...) {
			mine = append(mine, cpu.ID)
		}
	}
	return mine
}

func byPlace(a, b numa.CPU) int {
	return cmp.Or(a.Node-b.Node, a.Socket-b.Socket, a.Core-b.Core, a.ID-b.ID)
}

// system returns the machine's topology, which is empty if it is unknown.
func system() *numa.Topology {
	t, _ := numa.System()
	return cmp.Or(t, new(numa.Topology))
}

// locate looks CPUs up. One that the topology lacks counts as a core of its own.
func locate(t *numa.Topology, ids []int) []numa.CPU {
	cpus := make([]numa.CPU, len(ids))
	for i, id := range ids {
		cpu, known := t.CPU(id)
		if !known {
			cpu = numa.CPU{ID: id, Core: len(t.CPUs) + id}
		}
		cpus[i] = cpu
	}
	return cpus
}
