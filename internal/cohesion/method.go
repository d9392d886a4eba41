// Package cohesion says what a cohesion pass is. Each folder below it is one method.
package cohesion

import (
	"slices"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sink"
)

// Inputs is a run's inputs, and what its focus pass found.
type Inputs struct {
	*pass.Inputs
	Sizes     focus.Rows // by position
	Diagonal  []float64  // by position
	Threshold float64
}

// Heaviest returns the most that the weights of any row add up to, over n-1: twice its diagonal.
func (in *Inputs) Heaviest() float64 { return 2 * slices.Max(in.Diagonal) }

// Method is one way to compute the cohesion.
type Method interface {
	pass.Method
	// Suits reports whether auto is to take it, where it is supported.
	Suits(pass.Problem) bool
	// Step returns the Problem.Step that it wants, if no checkpoint sets that.
	Step(pass.Problem) int
	// Leaner returns the problem changed so that the method takes less memory, if it can be.
	Leaner(pass.Problem) (pass.Problem, bool)
	// Cut returns which bands its steps are.
	Cut() Cut
	// Variant names what its bits depend on besides the instruction set and the precision, or is empty.
	Variant(pass.Problem) string
	// ErrorBound returns the most by which an entry can be off.
	ErrorBound(*Inputs) float64
	// Run gives out the sums C*(n-1) of the process's own rows, but perhaps for the diagonal.
	Run(in *Inputs, steps []Step, out sink.Sink)
}

// Chooser is a Method that supports pass.Rows.
type Chooser interface {
	// Rows computes the cohesion of the chosen points into rows, without a focus pass.
	Rows(in *pass.Inputs, chosen []int, rows [][]float64)
}

// Step is the bands of C that are finished, and kept in a checkpoint, together.
type Step []matrix.Band

// Cut is a way to cut C into steps.
type Cut int

// The cuts.
const (
	ByRows Cut = iota
	ByColumns
	// BySquares has a step for each square on the diagonal, and for each pair of mirror images.
	BySquares
)

// Steps cuts the matrix of n points into steps of the given size.
func (c Cut) Steps(n, size int) (steps []Step) {
	for lo := 0; lo < n; lo += size {
		rows := matrix.Band{RowLo: lo, RowHi: min(n, lo+size), ColHi: n}
		switch c {
		case ByRows:
			steps = append(steps, Step{rows})
		case ByColumns:
			steps = append(steps, Step{rows.Mirror()})
		case BySquares:
			square := func(col int) matrix.Band {
				return matrix.Band{RowLo: lo, RowHi: rows.RowHi, ColLo: col, ColHi: min(n, col+size)}
			}
			steps = append(steps, Step{square(lo)})
			for col := (n - 1) / size * size; col > lo; col -= size {
				steps = append(steps, Step{square(col), square(col).Mirror()})
			}
		}
	}
	return steps
}
