package pald

import (
	"fmt"
	"time"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
)

// Report says what a call ran.
type Report struct {
	Points    int
	Symmetric bool
	// Algorithm and ISA are never Auto and AutoISA.
	Algorithm Algorithm
	ISA       ISA
	Precision Precision
	Threads   int
	// Processes is 1 but in a cluster, where Threads is for each.
	Processes int
	// Resumed is the number of steps that came from a checkpoint.
	Resumed int
	// Unpinned says why the threads were not pinned to cores. It is empty if they were.
	Unpinned string
	// Passes are those that ran, in order, of "check", "rank", "focus", "threshold", "cohesion"
	// and "ties", or for an estimate of "check", "order", "search", "focus" and "ties". Later versions may have others.
	Passes []Pass
	// Approximation is nil unless the result is an estimate. Algorithm is then "approximate".
	Approximation *Approximation
}

// Pass is one part of a run.
type Pass struct {
	Name    string
	Elapsed time.Duration
}

// Elapsed returns the time of all passes.
func (r Report) Elapsed() (total time.Duration) {
	for _, p := range r.Passes {
		total += p.Elapsed
	}
	return total
}

// String returns one line, such as "lookup, avx512, single, 2 threads, pinned, 1.25s".
func (r Report) String() string {
	threads := fmt.Sprintf("%d threads, pinned", r.Threads)
	if r.Threads == 1 {
		threads = "1 thread"
	} else if r.Unpinned != "" {
		threads = fmt.Sprintf("%d threads, unpinned (%s)", r.Threads, r.Unpinned)
	}
	if r.Processes > 1 {
		threads = fmt.Sprintf("%d processes of %s", r.Processes, threads)
	}
	if r.Resumed > 0 {
		threads += fmt.Sprintf(", %d steps resumed", r.Resumed)
	}
	elapsed, unit := r.Elapsed(), time.Microsecond
	for elapsed >= 1000*unit && unit < time.Second {
		unit *= 10
	}
	return fmt.Sprintf("%s, %s, %s, %s, %v", r.Algorithm, r.ISA, r.Precision, threads, elapsed.Round(unit))
}

func reportOf(s engine.Summary) Report {
	p := s.Plan
	r := Report{
		Points: p.N, Symmetric: !p.Asymmetric, Algorithm: Algorithm(p.Name), ISA: ISA(p.Kernels.Name),
		Precision: Single, Threads: p.Threads, Unpinned: s.Unpinned, Processes: p.Processes, Resumed: s.Resumed,
	}
	if p.Name == plan.Approximate {
		r.Approximation = &Approximation{Error: s.Error, ListSize: p.ListSize, Seed: p.Seed}
	} else if p.Double {
		r.Precision = Double
	}
	if r.Algorithm == ByDefinition {
		r.ISA = PureGo
	}
	for _, stage := range s.Stages {
		r.Passes = append(r.Passes, Pass(stage))
	}
	return r
}
