package affinity

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/numa/numatest"
)

var (
	twoSockets = numatest.Machine{Sockets: 2, Nodes: 1, Cores: 16, Threads: 2}
	eightNodes = numatest.Machine{Sockets: 2, Nodes: 4, Cores: 4, Threads: 2}
	noMemory   = numatest.Machine{Sockets: 2, Nodes: 2, Cores: 2, Threads: 1, NoMemory: []int{0}}
	offline    = numatest.Machine{Sockets: 1, Nodes: 1, Cores: 4, Threads: 2, Offline: []int{0, 1, 5}}
	huge       = numatest.Machine{Sockets: 16, Nodes: 1, Cores: 60, Threads: 2}
)

func ids(cpus []numa.CPU) []int {
	var out []int
	for _, cpu := range cpus {
		out = append(out, cpu.ID)
	}
	return out
}

func set(items ...int) map[int]bool {
	out := make(map[int]bool)
	for _, item := range items {
		out[item] = true
	}
	return out
}

func coresOf(cpus []numa.CPU) map[int]bool {
	out := make(map[int]bool)
	for _, cpu := range cpus {
		out[cpu.Core] = true
	}
	return out
}

func TestChoose(t *testing.T) {
	for _, c := range []struct {
		name           string
		machine        numatest.Machine
		allowed, taken []int // nil allows all
		policy         Policy
		want           []int
	}{
		{"spread over sockets", twoSockets, nil, nil, Spread, []int{0, 1, 16, 17}},
		{"packed in one", twoSockets, nil, nil, Packed, []int{0, 1, 2, 3}},
		{"spread over sockets before nodes", eightNodes, nil, nil, Spread, []int{0, 16}},
		{"spread over all nodes", eightNodes, nil, nil, Spread, []int{0, 4, 8, 12, 16, 20, 24, 28}},
		{"packed overflows within the socket", eightNodes, nil, nil, Packed, []int{0, 1, 2, 3, 4}},
		{"packed takes the emptier socket", twoSockets, nil, []int{0}, Packed, []int{16, 17}},
		{"taken cores lose their siblings too", twoSockets, []int{0, 1, 32, 33}, []int{0}, Spread, []int{1, 33}},
		{"another socket before a sibling", twoSockets, []int{0, 32, 16}, nil, Packed, []int{0, 16}},
		{"narrow cpuset", twoSockets, []int{3, 4, 35, 36}, nil, Spread, []int{3, 35, 4}},
		{"the earlier allowed CPU wins", twoSockets, []int{20, 21, 4, 5}, nil, Spread, []int{20}},
		{"spread avoids a node without memory", noMemory, nil, nil, Spread, []int{2, 3, 4, 6}},
		{"packed avoids a node without memory", noMemory, nil, nil, Packed, []int{2, 3}},
		{"but uses it when needed", noMemory, nil, nil, Packed, []int{0, 2, 3, 4, 5, 6, 7}},
		{"offline CPUs in the mask", offline, []int{0, 1, 2, 3, 4, 5, 6, 7}, nil, Spread, []int{2, 3, 4}},
		{"past CPU 1023", huge, []int{1023, 1024, 1919}, nil, Spread, []int{1023, 1024, 1919}},
	} {
		t.Run(c.name, func(t *testing.T) {
			top := c.machine.Topology(t)
			if c.allowed == nil {
				c.allowed = ids(top.CPUs)
			}
			cpus, err := choose(top, c.allowed, set(c.taken...), len(c.want), c.policy)
			require.NoError(t, err)
			assert.Equal(t, c.want, ids(cpus))
		})
	}
}

func TestChooseSaysWhyNot(t *testing.T) {
	top := twoSockets.Topology(t)
	for _, c := range []struct {
		workers int
		policy  Policy
		want    string
	}{
		{0, Spread, "0 workers"},
		{-1, Spread, "-1 workers"},
		{1, Policy(9), "unknown pinning policy"},
		{4, Spread, "more workers (4) than CPUs that the process may use (3)"},
		{2, Packed, "other runs hold 2 of the 3 CPUs"},
	} {
		cpus, err := choose(top, []int{0, 1, 32, 999}, set(0), c.workers, c.policy)
		assert.ErrorContains(t, err, c.want)
		assert.Nil(t, cpus)
	}
}

func TestSpreadIsEvenAtEverySize(t *testing.T) {
	top := eightNodes.Topology(t)
	for workers := 1; workers <= len(top.CPUs); workers++ {
		cpus, err := choose(top, ids(top.CPUs), nil, workers, Spread)
		require.NoError(t, err)
		sockets, nodes := make([]int, 2), make([]int, 8)
		for _, cpu := range cpus {
			sockets[cpu.Socket]++
			nodes[cpu.Node]++
		}
		assert.LessOrEqual(t, slices.Max(sockets)-slices.Min(sockets), 1, "%d workers", workers)
		assert.LessOrEqual(t, slices.Max(nodes)-slices.Min(nodes), 1, "%d workers", workers)
	}
}

func TestChooseKeepsItsPromisesOnRandomMasks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, m := range []numatest.Machine{twoSockets, eightNodes, noMemory, offline, huge} {
		top := m.Topology(t)
		for range 30 {
			allowed := rng.Perm(len(top.CPUs))[:1+rng.IntN(len(top.CPUs))]
			taken := set(rng.Perm(len(top.CPUs))[:rng.IntN(len(top.CPUs)/2)]...)
			inMask := set(allowed...)
			free := slices.DeleteFunc(slices.Clone(top.CPUs), func(c numa.CPU) bool { return !inMask[c.ID] || taken[c.Core] })
			workers, policy := 1+rng.IntN(len(allowed)), Policy(rng.IntN(2))

			cpus, err := choose(top, allowed, taken, workers, policy)
			if workers > len(free) {
				require.Error(t, err)
				continue
			}
			require.NoError(t, err)
			require.Len(t, cpus, workers)
			require.Len(t, set(ids(cpus)...), workers, "a CPU has two workers")
			require.Len(t, coresOf(cpus), min(workers, len(coresOf(free))), "a sibling came before a free core")
			require.True(t, slices.IsSortedFunc(cpus, func(a, b numa.CPU) int { return a.Node - b.Node }))
			for _, cpu := range cpus {
				require.True(t, inMask[cpu.ID] && !taken[cpu.Core], "%+v", cpu)
			}
			again, _ := choose(top, allowed, taken, workers, policy)
			require.Equal(t, cpus, again)
		}
	}
}
