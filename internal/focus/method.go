package focus

import (
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// Method is one way to find the focus sizes. All are exact.
type Method interface {
	pass.Method
	// Ranked reports whether it works on ranks.
	Ranked() bool
	// Windows reports whether its algorithms keep to a window on a mapped input.
	Windows() bool
	// Run returns the sizes of the process's own rows, in the arena or, if that is nil, on the heap.
	Run(in *pass.Inputs, arena *sched.Arena, fill Filler) Rows
}

// Filler makes the sizes of all pairs, and has count fill some of their rows at a time. It may get
// rows from a checkpoint, or from another process, instead.
type Filler func(count func(sizes *Sizes, lo, hi int)) *Sizes

// Bytes is the memory of the sizes that a process holds.
func Bytes(p pass.Problem) int {
	if p.Processes > 1 && p.Ranked {
		return p.OwnRows() * p.N * p.CounterBytes()
	}
	return p.N * p.N / 2 * p.CounterBytes()
}

// LaneBytes returns the size of the numbers in which the paper's algorithms compare and count. Counts are exact in either.
func LaneBytes(p pass.Problem) int {
	if p.Elem == matrix.Float64 {
		return 8
	}
	return 4
}
