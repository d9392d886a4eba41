package affinity

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fastpald/fastpald/internal/numa"
)

// Lease is a claim on one CPU for each worker of a run, or the reason why there
// is none. Its methods may be called concurrently. A nil Lease is unpinned.
type Lease struct {
	cpus     []numa.CPU
	reason   string
	release  func()
	released atomic.Bool
}

// Claim reserves a CPU for each worker, within the calling thread's affinity
// mask, and so within the process's cpuset, and within its share (see [Share]).
// It neither fails nor waits: with too few CPUs free, or more workers than
// GOMAXPROCS, the lease is unpinned.
func Claim(workers int, p Policy) *Lease { return claim(workers, p) }

// Unpinned returns a lease that pins nothing, for when pinning is turned off.
func Unpinned(reason string) *Lease { return &Lease{reason: reason} }

// CPUs returns each worker's CPU, with the workers of one node adjacent, or nil
// if the lease is unpinned. Callers must not modify it.
func (l *Lease) CPUs() []numa.CPU {
	if l == nil {
		return nil
	}
	return l.cpus
}

// Nodes returns the NUMA nodes that have a worker or, if the lease is unpinned,
// those on which one may run.
func (l *Lease) Nodes() (nodes []int) {
	cpus := l.CPUs()
	if cpus == nil {
		cpus = locate(system(), Allowed())
	}
	for _, cpu := range cpus {
		nodes = append(nodes, cpu.Node)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// Reason says why the lease is unpinned, and is empty only if it is pinned.
func (l *Lease) Reason() string {
	switch {
	case l.CPUs() != nil:
		return ""
	case l == nil || l.reason == "":
		return "pinning is turned off"
	}
	return l.reason
}

// Run calls fn on the calling goroutine, pinned to the worker's CPU. However fn
// ends, the thread gets its mask back before the runtime gets the thread.
//
// If the thread cannot be pinned fn still runs, and the error says why. With an
// unpinned lease Run just calls fn. Goroutines that fn starts are not pinned,
// but a child process would be.
func (l *Lease) Run(worker int, fn func()) error {
	var err error
	switch cpus := l.CPUs(); {
	case fn == nil:
		return errors.New("no function to run")
	case cpus == nil:
	case worker < 0 || worker >= len(cpus):
		err = fmt.Errorf("worker %d is not among the %d of the lease", worker, len(cpus))
	case l.released.Load():
		err = errors.New("the lease on the CPUs was already released")
	default:
		return runPinned(cpus[worker].ID, fn)
	}
	fn()
	return err
}

// Release frees the CPUs for other runs. Releasing twice does nothing.
func (l *Lease) Release() {
	if l != nil && l.release != nil && !l.released.Swap(true) {
		l.release()
	}
}
