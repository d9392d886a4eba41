// Package pass is what every pass is told: the problem, before the run, and the inputs, during it.
// A pass is carried out by a method, which owns what is known of its support, memory and time.
package pass

import (
	"math/bits"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Job is what a call returns.
type Job int

// The jobs.
const (
	Matrix Job = iota // cohesion, in memory
	File              // cohesion, written out as it is computed
	Ties
	Depths
	Sizes
	Rows // the cohesion of chosen points
)

// Problem is all that a method's choices depend on.
type Problem struct {
	Job        Job
	N          int
	Elem       matrix.Elem
	Asymmetric bool
	Chosen     int // points, for Rows
	// Structure is what a sample of the distances showed. It affects only the estimate of the time.
	Structure Structure

	// Approximate asks for an estimate from neighbour lists of a size, or of the default for 0. Seed chooses its samples.
	Approximate bool
	ListSize    int
	Seed        uint64
	// Coordinates is how many a point has, leaving out a sparse one's zeros, or 0 if the distances are not computed from points.
	Coordinates int

	// Groups says that there is memory to spare for groups of equal distances.
	Groups bool

	Kernels                   *kernel.Set
	Double                    bool
	Threads, Processes        int
	FocusBlock, CohesionBlock int // 0 chooses
	Checkpoint                bool
	// Wide is for the 32-bit counters and positions that more than 65,535 points need.
	Wide bool

	// The planner sets the rest.

	// Ranked says that the passes work on ranks. Each process then holds only its own rows.
	Ranked bool
	// Step is the rows or columns of C that are finished together.
	Step int
	// Lean is how many times the methods were asked to do with less memory.
	Lean int
	// FewTies is set if there is no room for the many entries above the threshold that hop counts and asymmetric distances can have.
	FewTies bool
}

// Structure is how much of the work an input spares. Its zero value spares none.
type Structure struct {
	// Skipped is the share of the tiles that bounds settle, in each pass.
	FocusSkipped, CohesionSkipped float64
	// RankBits is the width of the ranks, or 0 if that is not known.
	RankBits int
	// ManyEqual says that a row has too many equal distances to list, and SmallGroups that few of them are at any one distance.
	ManyEqual, SmallGroups bool
}

// Method is one way to carry out a pass.
type Method interface {
	Supports(Problem) bool
	// Bytes is the peak of the method's own memory in one process.
	Bytes(Problem) int
	// Seconds is the time that one core would take.
	Seconds(Problem) float64
}

// Tolerance is the contract's bound on the error of an entry, as a share of the mean diagonal.
func (p Problem) Tolerance() float64 {
	if p.Double {
		return 1e-12
	}
	return 1e-5
}

// StepUnit divides every step.
const StepUnit = 256

// CheckpointRows is the rows in a step that is kept, whatever the threads: a sixteenth of all,
// or up to a quarter where that would be too few to keep the workers busy.
func CheckpointRows(n int) int { return RoundUp(max(n/16, min(n/4, 2048), 1), StepUnit) }

// TiesStep is the rows or columns after which the entries that are no strong ties are dropped.
func (p Problem) TiesStep() int {
	switch {
	case p.Checkpoint:
		return CheckpointRows(p.N)
	case p.Ranked && p.Elem != matrix.Byte:
		return p.N // the candidates are few, and the focus pass has left more room than they need
	}
	// Every worker gets the same number of the widest tasks.
	return RoundUp(max(p.N/8, 1024), 2*StepUnit*p.Threads)
}

// OwnRows is the rows whose ranks a process holds.
func (p Problem) OwnRows() int { return p.N / p.Processes }

// ForeignRows is the rows that a process has from another at one time.
func (p Problem) ForeignRows() int { return min(p.Processes-1, 1) * p.OwnRows() / 2 }

// CounterBytes is the size of a rank or a focus size.
func (p Problem) CounterBytes() int {
	if p.Wide {
		return 4
	}
	return 2
}

// RankBits is the width of the ranks if all distances differ. Few graphs have paths of over 62 hops.
func (p Problem) RankBits() int {
	if p.Elem == matrix.Byte {
		return 6
	}
	return bits.Len(uint(p.N - 1))
}

// Heap reports whether the run is so small that mapping its memory would cost more than using it.
func (p Problem) Heap() bool { return p.N <= 512 }

// Mapping returns the memory that an array of the given size takes, in whole huge pages.
func (p Problem) Mapping(bytes int) int {
	if p.Heap() {
		return bytes
	}
	return RoundUp(bytes, sched.HugePage)
}

// Scratch returns the memory of scratch of the given size for each worker. Unless that is small, it is in several mappings.
func (p Problem) Scratch(bytes int) int {
	switch {
	case p.Heap():
		return p.Threads * bytes
	case bytes < sched.HugePage/8*7:
		return p.Threads * sched.HugePage
	}
	return p.Threads * (bytes + sched.HugePage)
}

// Cubed returns the seconds of so many picoseconds for each n^3.
func (p Problem) Cubed(picoseconds float64) float64 {
	n := float64(p.N)
	return picoseconds * 1e-12 * n * n * n
}

// Sweeps returns the seconds of so many times the work of ranking the rows.
func (p Problem) Sweeps(count float64) float64 {
	return count * p.Kernels.Cost.Sweep * 1e-9 * float64(p.N) * float64(p.N)
}

// Block returns the size that was asked for, or else the given one, as a multiple of unit
// that is no larger than the matrix needs.
func (p Problem) Block(asked, chosen, unit int) int {
	if asked != 0 {
		chosen = asked
	}
	return RoundUp(min(chosen, p.N), unit)
}

// Largest returns the greatest power of two, at least from, whose working set fits the second-level cache.
func (p Problem) Largest(from int, bytes func(size int) int) int {
	for bytes(2*from) <= p.Kernels.L2 {
		from *= 2
	}
	return from
}

// tasksPerWorker is enough for stealing to even out the load.
const tasksPerWorker = 12

// Shrink halves a block until a pass has enough tasks for every worker.
func (p Problem) Shrink(block, least int, tasks func(block int) int) int {
	for p.Threads > 1 && block/2 >= least && tasks(block) < tasksPerWorker*p.Threads {
		block = RoundUp(block/2, least)
	}
	return block
}

// RoundUp returns the least multiple of unit that is at least v.
func RoundUp(v, unit int) int { return CeilDiv(v, unit) * unit }

// CeilDiv returns a / b, rounded up.
func CeilDiv(a, b int) int { return (a + b - 1) / b }
