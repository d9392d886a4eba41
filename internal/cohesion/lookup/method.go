// Package lookup is the cohesion pass on bit sets. C[x,z] is the sum of x's weights over the points outside
// two balls. Package balls finds those, and each few bits of their set look up a sum of weights.
package lookup

import (
	"sync"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

const edge = kernel.Edge

// Method implements cohesion.Method. It can compute the steps of any cut.
type Method struct{}

func (Method) Supports(p pass.Problem) bool { return balls.Supports(p) }
func (Method) Step(p pass.Problem) int      { return pass.RoundUp(p.N, pass.StepUnit) }
func (Method) Cut() cohesion.Cut            { return cohesion.ByRows }
func (Method) Variant(pass.Problem) string  { return "" }

// Suits scales the size from which ranking pays for 64-bit lanes, which slow only the paper's algorithms down.
func (Method) Suits(p pass.Problem) bool {
	from := p.Kernels.RankedFrom
	if p.Job == pass.Ties || p.Job == pass.Sizes {
		from = p.Kernels.RankedTiesFrom
	}
	switch {
	case p.Elem == matrix.Float64: // in both passes
		from = from * 45 / 100
	case p.Double:
		from = from * 64 / 100
	}
	return p.N >= from
}

func (Method) Leaner(p pass.Problem) (pass.Problem, bool) {
	p.Lean++
	return p, p.Kernels.Cohesion.Rows>>(p.Lean-1) > edge
}

func (Method) Bytes(p pass.Problem) int {
	s := shape(p)
	return balls.PlaneBytes(p, s.Panel) + p.Threads*p.Mapping(workerBytes(p, s))
}

func (Method) Seconds(p pass.Problem) float64 {
	const lookups = 0.55 // of the time; the rest finds the sets
	work := (lookups + (1-lookups)*balls.Digits(p)/3) * (1 - p.Structure.CohesionSkipped)
	switch {
	case p.Structure.SmallGroups && p.Groups:
		work *= 1.2
	case p.Structure.ManyEqual: // a graph's hop counts have as many, but are not sampled, and bounds make up for them
		work *= 1.8
	}
	if p.Double {
		work *= 2.5
	}
	return p.Cubed(p.Kernels.Cost.Sums)*work + p.Sweeps(1.5)
}

// shape is the CPU's, for this problem. It does not affect the result.
func shape(p pass.Problem) kernel.Blocking {
	s := p.Kernels.Cohesion
	s.Rows = max(s.Rows>>p.Lean, edge)
	if p.Threads > 1 { // each worker's share ends in shorter tasks, so it need have few
		s.Rows = min(s.Rows, min(p.OwnRows(), p.Step)/p.Threads/2+1)
	}
	s.Rows, s.Cols = p.Block(0, s.Rows, edge), p.Block(min(p.CohesionBlock, 1024), s.Cols, edge)
	s.Window = pass.RoundUp(pass.CeilDiv(p.N, pass.CeilDiv(p.N, s.Window)), edge)
	return s
}

// fewWeights is the length of a row up to which its roundings are too few to cancel in its sum.
const fewWeights = 1024

// allowance is the error that rounding the weights may add to an entry: what the tolerance leaves
// beside the sums in float64 and the storing of the result, less a tenth.
func allowance(in *cohesion.Inputs) float64 {
	within := func(tolerance, stored float64) float64 {
		if in.Double || in.Job == pass.Depths {
			stored = 0
		}
		return max(0.9*(tolerance-stored-summing(in)), tolerance/16)
	}
	entry := within(in.Tolerance()*2*in.Threshold, 0x1p-24*in.Heaviest()/2)
	if in.Job == pass.Ties || in.Job != pass.Depths && in.N > fewWeights {
		return entry
	}
	// A row's errors add up, and its sum, the depth, is to be within the tolerance too. A depth is below 1.
	return min(entry, within(in.Tolerance()/float64(in.N), 0x1p-24/float64(in.N)))
}

// summing is the error of an entry's arithmetic in float64: a few roundings for each weight, and one for each limb and half of each panel.
// The weights of a group of equal distances are cut to a groupUnit too.
func summing(in *cohesion.Inputs) float64 {
	return in.Heaviest()*float64(16+2*maxLimbs(in.Problem)*pass.CeilDiv(in.N, in.Kernels.Cohesion.Panel))*0x1p-54 + groupUnit
}

func (Method) ErrorBound(in *cohesion.Inputs) float64 { return allowance(in) + summing(in) }

func (Method) Run(in *cohesion.Inputs, steps []cohesion.Step, out sink.Sink) {
	s := shape(in.Problem)
	defer in.Ranks.FreePlanes()
	in.Begin(in.N * in.OwnRows() * pass.CeilDiv(in.N, s.Panel))
	workers := sched.NewScratch(in.Pool, func(a *sched.Arena) *worker { return newWorker(a, in, s) })
	defer workers.Free()
	in.Ranks.EachShare(in.Pool, in.Team, func(share rank.Share) {
		held := matrix.Band{RowLo: in.Ranks.Lo, RowHi: in.Ranks.Hi, ColLo: share.Ranks.Lo, ColHi: share.Ranks.Hi}
		arena := in.Pool.Shared()
		defer arena.Free()
		groups := sync.OnceValue(func() *rank.Groups {
			if !in.Groups {
				return nil
			}
			return share.Ranks.Groups(in.Pool, arena)
		})
		for _, step := range steps {
			bands := within(step, held)
			if len(bands) == 0 {
				continue
			}
			out.Step(func() {
				mine, theirs, grouped := in.Ranks.Planes(in.Pool, s.Panel), share.Ranks.Planes(in.Pool, s.Panel), groups()
				for _, b := range bands {
					in.Pool.Tapered(b.RowHi-b.RowLo, s.Rows, edge, func(w *sched.Worker, lo, hi int) {
						workers.Of(w).compute(w, mine, theirs, grouped, matrix.Band{RowLo: b.RowLo + lo, RowHi: b.RowLo + hi, ColLo: b.ColLo, ColHi: b.ColHi}, out)
					})
				}
			}, bands...)
		}
	})
}

// within returns the parts of a step that lie in a band.
func within(step cohesion.Step, band matrix.Band) (parts []matrix.Band) {
	for _, b := range step {
		b = matrix.Band{RowLo: max(b.RowLo, band.RowLo), RowHi: min(b.RowHi, band.RowHi), ColLo: max(b.ColLo, band.ColLo), ColHi: min(b.ColHi, band.ColHi)}
		if b.RowLo < b.RowHi && b.ColLo < b.ColHi {
			parts = append(parts, b)
		}
	}
	return parts
}
