package affinity

import (
	"fmt"
	"slices"

	"github.com/fastpald/fastpald/internal/numa"
)

// Policy says how workers are laid out over sockets and nodes. Under either,
// every free physical core gets a worker before any gets a second.
type Policy int

const (
	// Spread deals workers to the sockets in turn, and within a socket to its
	// nodes in turn, for the most cache and memory bandwidth.
	Spread Policy = iota
	// Packed fills a node, then its socket, before the next, for the least
	// traffic between them.
	Packed
)

// core holds the usable CPUs of one physical core.
type core []numa.CPU

// choose picks a CPU for each worker, or says why it cannot. It is a pure
// function. Allowed holds distinct CPU IDs, and among equal choices the earlier
// wins; taken holds the Core numbers that others have claimed.
func choose(t *numa.Topology, allowed []int, taken map[int]bool, workers int, p Policy) ([]numa.CPU, error) {
	if workers < 1 {
		return nil, fmt.Errorf("%d workers were asked for", workers)
	}
	if p != Spread && p != Packed {
		return nil, fmt.Errorf("unknown pinning policy %d", p)
	}
	var free []numa.CPU
	usable := 0
	for _, id := range allowed {
		cpu, online := t.CPU(id)
		if !online {
			continue
		}
		usable++
		if !taken[cpu.Core] {
			free = append(free, cpu)
		}
	}
	if usable < workers {
		return nil, fmt.Errorf("more workers (%d) than CPUs that the process may use (%d)", workers, usable)
	}
	if len(free) < workers {
		return nil, fmt.Errorf("other runs hold %d of the %d CPUs, which leaves fewer than the workers (%d)",
			usable-len(free), usable, workers)
	}

	// Dealing from the cores gives every core's first CPU before any sibling.
	cpus := roundRobin(orderCores(t, free, p))[:workers:workers]
	slices.SortFunc(cpus, byPlace)
	return cpus, nil
}

// orderCores lists the cores in the order in which the policy uses them. The
// roomiest socket and node come first, so that a packed run fits in one if it
// can and small runs side by side share out the machine.
func orderCores(t *numa.Topology, free []numa.CPU, p Policy) []core {
	merge := roundRobin[[]core]
	if p == Packed {
		merge = func(lists [][]core) []core { return slices.Concat(lists...) }
	}
	// Where only some cores have SMT, those are the fast ones.
	cores := largestGroupsFirst(core(free), func(c numa.CPU) int { return c.Core })

	// Every access from a node without memory is remote, so such cores come last.
	var near, far [][]core
	for _, socket := range largestGroupsFirst(cores, func(c core) int { return c[0].Socket }) {
		var withMemory, without [][]core
		for _, node := range largestGroupsFirst(socket, func(c core) int { return c[0].Node }) {
			if n, _ := t.Node(node[0][0].Node); n.HasMemory {
				withMemory = append(withMemory, node)
			} else {
				without = append(without, node)
			}
		}
		near, far = append(near, merge(withMemory)), append(far, merge(without))
	}
	return slices.Concat(merge(near), merge(far))
}

// largestGroupsFirst groups items by key, and otherwise keeps their order.
func largestGroupsFirst[S ~[]E, E any, K comparable](items S, key func(E) K) []S {
	var groups []S
	index := make(map[K]int)
	for _, item := range items {
		k := key(item)
		i, seen := index[k]
		if !seen {
			i = len(groups)
			index[k] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	slices.SortStableFunc(groups, func(a, b S) int { return len(b) - len(a) })
	return groups
}

// roundRobin takes the first item of every list, then the second, and so on.
func roundRobin[S ~[]E, E any](lists []S) S {
	rounds := 0
	for _, list := range lists {
		rounds = max(rounds, len(list))
	}
	var out S
	for round := range rounds {
		for _, list := range lists {
			if round < len(list) {
				out = append(out, list[round])
			}
		}
	}
	return out
}
