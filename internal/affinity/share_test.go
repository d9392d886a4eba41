package affinity

import (
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/numa"
)

func TestProcessesDivideWhatTheirMasksHaveInCommon(t *testing.T) {
	// Two sockets of two cores with two threads, numbered across the sockets first.
	machine := new(numa.Topology)
	for id := range 8 {
		machine.CPUs = append(machine.CPUs, numa.CPU{ID: id, Core: id % 4, Socket: id % 2, Node: id % 2})
	}
	all, even, odd := []int{0, 1, 2, 3, 4, 5, 6, 7}, []int{0, 2, 4, 6}, []int{1, 3, 5, 7}
	for name, c := range map[string]struct {
		topology      *numa.Topology
		allowed, want [][]int
	}{
		"alone":              {machine, [][]int{all}, [][]int{all}},
		"unbound":            {machine, [][]int{all, all}, [][]int{even, odd}},
		"a core left over":   {machine, [][]int{all, all, all}, [][]int{{0, 4}, {2, 6}, {1, 5}}},
		"bound apart":        {machine, [][]int{odd, {0}, {2, 4}}, [][]int{odd, {0}, {2, 4}}},
		"bound to sockets":   {machine, [][]int{even, odd, even, odd}, [][]int{{0, 4}, {1, 5}, {2, 6}, {3, 7}}},
		"too few cores":      {machine, [][]int{odd, odd, odd}, [][]int{{1}, {5}, {3}}},
		"too few CPUs":       {machine, [][]int{{0, 1}, {0, 1}, {0, 1}}, [][]int{{0}, {0}, {1}}},
		"masks that overlap": {machine, [][]int{all, odd}, [][]int{{0, 1, 2, 4, 5, 6}, {3, 7}}},
		"no topology":        {new(numa.Topology), [][]int{all, all}, [][]int{{0, 1, 2, 3}, {4, 5, 6, 7}}},
	} {
		for self, want := range c.want {
			assert.ElementsMatch(t, want, divide(c.topology, c.allowed, self), "%s, process %d", name, self)
		}
	}
}

func TestAShareLimitsTheThreadsAndTheClaims(t *testing.T) {
	all := Allowed()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer share.Store(nil)
	for self := range min(len(all), 2) {
		share.Store(nil)
		Share(slices.Repeat([][]int{all}, len(all)), self)
		assert.Equal(t, 1, runtime.GOMAXPROCS(0))
		assert.Len(t, Allowed(), 1)
		lease := Claim(1, Spread)
		for _, cpu := range lease.CPUs() { // none, if another process holds the core
			assert.Equal(t, Allowed(), []int{cpu.ID})
		}
		lease.Release()
	}
}
