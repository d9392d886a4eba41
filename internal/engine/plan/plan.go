// Package plan decides how a call is run, before any heavy work: the algorithm, the threads,
// the block sizes, and the route that fits the memory. rules.go has every rule of "auto".
package plan

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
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

// Algorithm is a focus pass together with a cohesion pass.
type Algorithm string

// The algorithms.
const (
	Auto      Algorithm = "auto"
	Reference Algorithm = "reference"
	Pairwise  Algorithm = "pairwise"
	Triplet   Algorithm = "triplet"
	Hybrid    Algorithm = "hybrid" // triplet, then pairwise
	Tiled     Algorithm = "tiled"  // popcount, then tiles
	Lookup    Algorithm = "lookup" // popcount, then tables of sums
)

// Ranked reports whether the algorithm works on ranks, and sizes the foci by popcount.
func (a Algorithm) Ranked() bool { return a == Tiled || a == Lookup }

// Request is what is known before the matrix is read, and then whether it is symmetric.
type Request struct {
	Job        Job
	N          int
	Elem       matrix.Elem
	Asymmetric bool
	Condensed  bool
	// MappedBytes is the size of the file that the input is mapped from, if its pages can be dropped.
	MappedBytes int64
	Into        bool // the caller has the memory for the matrix
	Chosen      int  // points, for Rows

	Algorithm                 Algorithm
	Kernels                   *kernel.Set
	Double                    bool
	Threads                   int // 0 chooses
	FocusBlock, CohesionBlock int // 0 chooses
	// Memory is the most bytes that the run may take, and Available what the system has; 0 is no limit.
	Memory, Available int64
	Checkpoint        bool
	Processes         int // 0 is 1
	// Wide forces the 32-bit counters and positions that more than 65,535 points need.
	Wide bool
}

// Plan is a Request with every choice made.
type Plan struct {
	Request
	// Automatic is set if the request left the algorithm open.
	Automatic bool
	Reorder   bool
	// Step is the rows or columns of C that are finished together; for Tiled, the rows of a stripe.
	Step int
	// LookupRows is the most rows in a task of Lookup.
	LookupRows int
	// ScanRows and ReadRows are the rows of a mapped input that may be resident while it is
	// checked, and after that; 0 is all.
	ScanRows, ReadRows int
	// Sparse makes the strong ties come from the candidates, however many those are.
	Sparse bool
	// FewTies is set if there is no room for the many entries above the threshold that hop counts and asymmetric distances can have.
	FewTies bool
	// Lean is set if the route is a slower one, for want of memory.
	Lean bool
}

// Slower reports whether want of memory costs time. Pairwise reads its input again for every task, so a window does.
func (p Plan) Slower() bool { return p.Lean || p.Algorithm == Pairwise && p.ReadRows != 0 }

// LongRows reports whether the cohesion pass gives out whole rows or, in a cluster, another process's part of them at once.
func (p Plan) LongRows() bool {
	return p.Algorithm == Reference || p.Algorithm == Triplet || p.Algorithm == Lookup
}

// OnBalls reports whether the algorithm is Lookup, in the form that takes its sets from the tables of the focus pass.
func (p Plan) OnBalls() bool { return p.Algorithm == Lookup && p.Kernels.BallSums != nil }

// WideLanes reports whether the paper's algorithms need float64 lanes in the cohesion pass.
func (r Request) WideLanes() bool { return r.Double || r.Elem == matrix.Float64 }

func roundUp(v, unit int) int { return (v + unit - 1) / unit * unit }
