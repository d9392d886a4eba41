// Package triplet is the cohesion pass of the triplet algorithm of Devarakonda and Ballard: the points
// of a triple's closest pair support one another against the third.
package triplet

import (
	"strconv"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	triples "github.com/fastpald/fastpald/internal/focus/triplet"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sink"
)

// Method implements cohesion.Method.
type Method struct{}

func (Method) Supports(p pass.Problem) bool               { return triples.Supports(p) }
func (Method) Suits(p pass.Problem) bool                  { return p.N <= p.Kernels.TripletUpTo }
func (Method) Step(p pass.Problem) int                    { return pass.RoundUp(p.N, pass.StepUnit) }
func (Method) Leaner(p pass.Problem) (pass.Problem, bool) { return p, false }
func (Method) Cut() cohesion.Cut                          { return cohesion.ByRows }
func (Method) Variant(p pass.Problem) string              { return strconv.Itoa(triples.Edge(p, p.CohesionBlock)) }
func (Method) ErrorBound(in *cohesion.Inputs) float64     { return in.LaneError() }

func (Method) Bytes(p pass.Problem) int {
	triangle := func(laneBytes int) int {
		return p.Mapping(triples.Bytes(p.N, triples.Edge(p, p.CohesionBlock), laneBytes))
	}
	return 2*triangle(cohesion.LaneBytes(p)) + 2*triangle(8) + p.Scratch(0)
}

func (Method) Seconds(p pass.Problem) float64 {
	return p.Cubed(p.Kernels.Cost.TripletCohesion * float64(cohesion.LaneBytes(p)/4))
}

func (Method) Run(in *cohesion.Inputs, steps []cohesion.Step, out sink.Sink) {
	in.Begin(triples.Work(in.N))
	// A call has a block's rows, which are twice a tile's of the pairwise algorithm.
	sizes, terms := in.Sizes.(*focus.Sizes), in.Terms(2*kernel.PairEdge)
	if cohesion.LaneBytes(in.Problem) == 8 {
		addUp(triples.NewPass[float64](in.Inputs, in.CohesionBlock), sizes, terms, steps, out)
	} else {
		addUp(triples.NewPass[float32](in.Inputs, in.CohesionBlock), sizes, terms, steps, out)
	}
}
