package affinity

import (
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/fastpald/fastpald/internal/numa"
)

var systemRegistry = sync.OnceValues(func() (*registry, error) {
	t, err := numa.System()
	if err != nil {
		return nil, err
	}
	return newRegistry(t, "/sys/devices/system/cpu/cpu%d"), nil
})

func claim(workers int, p Policy) *Lease {
	// Workers that queue for a turn to run are better off free to move.
	if procs := runtime.GOMAXPROCS(0); workers > procs {
		return Unpinned(fmt.Sprintf("more workers (%d) than GOMAXPROCS (%d)", workers, procs))
	}
	r, err := systemRegistry()
	if err != nil {
		return Unpinned(err.Error())
	}
	// Read afresh, since a cpuset can change under a running process.
	mask, err := threadMask(thisThread)
	if err != nil {
		return Unpinned(err.Error())
	}
	// The kernel put the caller where there was room, and near its data.
	return r.claim(startingAt(withinShare(cpusIn(mask)), currentCPU()), workers, p)
}

// masked returns the CPUs in the calling thread's mask, or nil if that is unknown.
func masked() []int {
	mask, _ := threadMask(thisThread)
	return cpusIn(mask)
}

// startingAt rotates ids to begin with first, if it is among them.
func startingAt(ids []int, first int) []int {
	i := max(slices.Index(ids, first), 0)
	return slices.Concat(ids[i:], ids[:i])
}

// registry records which cores are claimed.
type registry struct {
	topology *numa.Topology
	lockPath map[int]string // by core

	// Locks alone would keep two runs of one process apart, but racing for
	// them could leave each with half of what it needs, and neither pinned.
	mu   sync.Mutex
	held map[int]bool // by core
}

// newRegistry makes a registry that locks each core at the path pattern filled
// in with its lowest CPU, on which processes agree whatever their masks.
func newRegistry(t *numa.Topology, pattern string) *registry {
	r := &registry{topology: t, lockPath: make(map[int]string), held: make(map[int]bool)}
	for _, cpu := range slices.Backward(t.CPUs) {
		r.lockPath[cpu.Core] = fmt.Sprintf(pattern, cpu.ID)
	}
	return r
}

func (r *registry) claim(allowed []int, workers int, p Policy) *Lease {
	r.mu.Lock()
	defer r.mu.Unlock()

	locks := make(map[int]coreLock)
	cpus, err := r.chooseAndLock(allowed, workers, p, locks)
	for _, cpu := range cpus {
		r.held[cpu.Core] = true
	}
	for c, lock := range locks {
		if !r.held[c] { // locked for a choice that was then given up
			lock.unlock()
			delete(locks, c)
		}
	}
	if err != nil {
		return Unpinned(err.Error())
	}
	return &Lease{cpus: cpus, release: func() { r.release(locks) }}
}

// probeAfter is how many choices may collide with other processes before the
// rest of the cores are probed. Finding 960 held cores one choice at a time
// takes over a second.
const probeAfter = 3

// chooseAndLock chooses again until it holds the lock of every chosen core, and
// adds each lock that it takes to locks. Each round but the last rules out a
// core, so the rounds end.
func (r *registry) chooseAndLock(allowed []int, workers int, p Policy, locks map[int]coreLock) ([]numa.CPU, error) {
	taken := maps.Clone(r.held)
	for round := 0; ; round++ {
		if round == probeAfter {
			r.probe(allowed, locks, taken)
		}
		cpus, err := choose(r.topology, allowed, taken, workers, p)
		if err != nil {
			return nil, err
		}
		complete := true
		for _, cpu := range cpus {
			if _, ours := locks[cpu.Core]; ours || taken[cpu.Core] {
				continue
			}
			lock, err := tryLock(r.lockPath[cpu.Core])
			switch {
			case err == nil:
				locks[cpu.Core] = lock
			case errors.Is(err, unix.EWOULDBLOCK):
				taken[cpu.Core], complete = true, false
			default:
				// Pinning blind could stack processes on one core for a whole run.
				return nil, fmt.Errorf("cannot tell which cores other processes hold: %w", err)
			}
		}
		if complete {
			return cpus, nil
		}
	}
}

// probe marks the allowed cores that other processes hold. It is a last resort:
// only trying a lock shows who has it, and for that instant a free core looks
// taken to everyone else.
func (r *registry) probe(allowed []int, locks map[int]coreLock, taken map[int]bool) {
	for _, id := range allowed {
		cpu, online := r.topology.CPU(id)
		if _, ours := locks[cpu.Core]; !online || ours || taken[cpu.Core] {
			continue
		}
		lock, err := tryLock(r.lockPath[cpu.Core])
		if err == nil {
			lock.unlock()
		} else if errors.Is(err, unix.EWOULDBLOCK) {
			taken[cpu.Core] = true
		}
	}
}

func (r *registry) release(locks map[int]coreLock) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for c, lock := range locks {
		lock.unlock()
		delete(r.held, c)
	}
}
