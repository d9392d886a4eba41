// Package sink takes cohesion from a pass, a piece at a time, and makes of it what the
// caller asked for: a matrix, a file, depths or strong ties.
package sink

import (
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Sink receives a matrix whose rows and columns are positions in the run's order of points.
type Sink interface {
	// Step calls compute, whose tasks Put each entry of the bands once.
	Step(compute func(), bands ...matrix.Band)
	// Put takes the entries from (x, z0) on, and may overwrite them.
	Put(w *sched.Worker, x, z0 int, values []float64)
	// Finish follows the last step.
	Finish()
}

// direct is a Sink's Step and Finish when it has nothing to do in them.
type direct struct{}

func (direct) Step(compute func(), _ ...matrix.Band) { compute() }
func (direct) Finish()                               {}

// RowsPerTask is the number of rows in a task of a step that costs O(n) a row.
const RowsPerTask = 16
