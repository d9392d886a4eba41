package lookup

import (
	"slices"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// A row's weights in a panel are scaled so that the heaviest nibble's just fit the kernels, and rounded. Sums of those integers
// are exact, so an entry is off by at most all the roundings up, or all those down, whichever are more. Where
// that is too much for a row, its worst panels get another limb: what rounding down left, in a scale of its own.

// full leaves room for rounding four weights up.
const full = 1<<kernel.SumBits - 4

// maxLimbs is always enough. One limb is off by at most 2^-13 of the panel's weights, and each further one gains 19 bits.
func maxLimbs(p pass.Problem) int {
	if p.Double {
		return 3
	}
	return 2
}

// weights is W[x,:] in fixed point, for the rows of a task.
type weights struct {
	rows, panel, panels, maxLimbs int
	allowed                       float64 // the error of a row
	weigher                       focus.Weigher

	ints   []int32   // [limb][panel][row][y]
	scales []scale   // [panel][row]
	totals []float64 // [panel][row]

	sizes     []uint32  // of a block of rows, with zeros to the end of the last panel
	values    []float64 // of a row
	errors    []float64 // of a row, by panel
	rest      []float64
	heaviest  kernel.Heaviest
	deviation kernel.Deviation
}

// scale is what 1 is worth in each limb of a row and panel.
type scale struct {
	units [3]float64
	limbs int
}

func weightBytes(p pass.Problem, s kernel.Blocking) int {
	return (4*maxLimbs(p)*s.Rows + 4*edge + 8) * (pass.RoundUp(p.N, s.Panel) + 16)
}

func newWeights(a *sched.Arena, p pass.Problem, s kernel.Blocking, allowed float64) *weights {
	panels := pass.CeilDiv(p.N, s.Panel)
	return &weights{
		rows: s.Rows, panel: s.Panel, panels: panels, maxLimbs: maxLimbs(p), allowed: allowed, weigher: focus.Weigher{Kernels: p.Kernels},
		ints: sched.Make[int32](a, maxLimbs(p)*panels*s.Rows*s.Panel), scales: make([]scale, panels*s.Rows), totals: make([]float64, panels*s.Rows),
		sizes: sched.Make[uint32](a, edge*(panels*s.Panel+16)), values: sched.Make[float64](a, panels*s.Panel),
		errors: make([]float64, panels), rest: make([]float64, s.Panel),
	}
}

func (w *weights) limbOf(panel, row, limb int) []int32 {
	return w.ints[((limb*w.panels+panel)*w.rows+row)*w.panel:][:w.panel]
}

func (w *weights) unitsOf(panel, row int) []float64 {
	s := &w.scales[panel*w.rows+row]
	return s.units[:s.limbs]
}

// totalsOf returns the sum of a panel's weights for each row of a block.
func (w *weights) totalsOf(panel, block int) *[edge]float64 {
	return (*[edge]float64)(w.totals[panel*w.rows+block*edge:])
}

// load takes the rows from lo to hi-1.
func (w *weights) load(worker *sched.Worker, sizes focus.Rows, lo, hi int) {
	stride := len(w.sizes) / edge
	for row := range hi - lo {
		if row%edge == 0 {
			sizes.Read(lo+row, min(lo+row+edge, hi), w.sizes, stride)
		}
		w.weigher.Invert(w.values, w.sizes[row%edge*stride:])
		w.loadRow(row)
		worker.Advance(0)
	}
}

// loadRow turns values into limbs.
func (w *weights) loadRow(row int) {
	for panel := range w.panels {
		w.totals[panel*w.rows+row] = w.weigher.Sum(w.values[panel*w.panel:][:w.panel])
		w.errors[panel] = w.quantize(panel, row, 1)
	}
	for total(w.errors) > w.allowed {
		worst := slices.Index(w.errors, slices.Max(w.errors))
		limbs := len(w.unitsOf(worst, row))
		if limbs == w.maxLimbs {
			break
		}
		w.errors[worst] = w.quantize(worst, row, limbs+1)
	}
}

func total(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum
}

// quantize gives a row and panel so many limbs, and returns the most by which a sum of them is off.
// A weight is at least 1/n and a nibble's are at most 2, so one that is not 0 does not become 0.
func (w *weights) quantize(panel, row, limbs int) float64 {
	kernels, s := w.weigher.Kernels, &w.scales[panel*w.rows+row]
	values, unit := w.values[panel*w.panel:][:w.panel], 1.0
	s.limbs = limbs
	for limb := range limbs {
		w.heaviest.Weights = values
		kernels.Heaviest(&w.heaviest)
		a := kernel.Quantize{Weights: values, Ints: w.limbOf(panel, row, limb), Rest: w.rest, Scale: full / max(w.heaviest.Sum, 0x1p-32)}
		if limb == limbs-1 {
			a.Offset = 0.5
		}
		kernels.Quantize(a)
		unit /= a.Scale
		s.units[limb], values = unit, w.rest
	}
	w.deviation.Values = w.rest
	kernels.Deviation(&w.deviation)
	return unit * max(total(w.deviation.Above[:]), total(w.deviation.Below[:]))
}
