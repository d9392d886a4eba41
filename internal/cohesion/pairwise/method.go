// Package pairwise is the cohesion pass of the pairwise algorithm of Devarakonda and Ballard: each pair
// of points shares its weight among the third points. It takes asymmetric distances.
package pairwise

import (
	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	pairs "github.com/fastpald/fastpald/internal/focus/pairwise"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sink"
)

// Method implements cohesion.Method and cohesion.Chooser.
type Method struct{}

func (Method) Supports(pass.Problem) bool             { return true }
func (Method) Suits(pass.Problem) bool                { return true }
func (Method) Cut() cohesion.Cut                      { return cohesion.ByColumns }
func (Method) Variant(pass.Problem) string            { return "" }
func (Method) ErrorBound(in *cohesion.Inputs) float64 { return in.LaneError() }

func (Method) Step(p pass.Problem) int {
	columns := p.N
	switch {
	case p.Processes > 1:
		columns = max(p.N/p.Processes/8, 1)
	case p.Job == pass.Ties:
		columns = p.TiesStep()
	case p.Job == pass.File: // every worker needs several tasks in a step, and narrow ones are slow
		columns = max(p.N/4, 1024, min(1024*p.Threads, p.N/2))
	}
	return pass.RoundUp(columns, pass.StepUnit)
}

// Leaner halves the steps, if what a step gives is held until it ends.
func (Method) Leaner(p pass.Problem) (pass.Problem, bool) {
	can := p.Step > pass.StepUnit && (p.Job == pass.File || p.Job == pass.Ties)
	p.Step, p.Lean = pass.RoundUp(p.Step/2, pass.StepUnit), p.Lean+1
	return p, can
}

func (Method) Bytes(p pass.Problem) int {
	if p.Job == pass.Rows {
		return rowsBytes(p)
	}
	return p.Threads * p.Mapping(panelBytes(p.N, width(p), cohesion.LaneBytes(p)))
}

func (Method) Seconds(p pass.Problem) float64 {
	cost := p.Kernels.Cost
	if p.Job == pass.Rows {
		return p.Sweeps(0.5) + p.Cubed(4*(cost.PairFocus+cost.PairCohesion))*float64(p.Chosen)/float64(p.N)
	}
	return p.Cubed(cost.PairCohesion * float64(cohesion.LaneBytes(p)/4))
}

// width is the columns that a task owns. Wider ones fetch the pairs less often,
// but all workers' together must stay within a few dozen megabytes.
func width(p pass.Problem) int {
	const budget = 32 << 20
	width, columns := p.Kernels.L2/4096, min(p.N, p.Step) // that should make 8 tasks for each worker
	if p.Job == pass.Ties {
		columns = min(p.N, 4*p.Step) // its steps are many, and narrow tasks would cost more than the waits
	}
	for width > strip && (width*p.N*(cohesion.LaneBytes(p)+8)*p.Threads > budget || (p.Threads > 1 || p.Lean > 0) && columns/width < 8*p.Threads) {
		width = pass.RoundUp(width/2, strip)
	}
	return p.Block(p.CohesionBlock, width, strip)
}

func (Method) Run(in *cohesion.Inputs, steps []cohesion.Step, out sink.Sink) {
	in.Begin(in.N * in.N / 2 * in.N / in.Processes)
	sizes := in.Sizes.(*focus.Sizes)
	if cohesion.LaneBytes(in.Problem) == 8 {
		addUp(pairs.NewPass[float64](in.Inputs), sizes, width(in.Problem), in.Terms(edge), steps, out)
	} else {
		addUp(pairs.NewPass[float32](in.Inputs), sizes, width(in.Problem), in.Terms(edge), steps, out)
	}
}
