package balls

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	span  = kernel.BallSpan
	spans = panel / span
	// run is the number of consecutive points that are in one span.
	run = len(kernel.Vector{}) / spans
)

// weights is W[x,:] in fixed point, for the rows of a task.
type weights struct {
	n, rows, limbs int
	weigher        focus.Weigher
	sizes          []uint32
	ints           []int32   // [panel][limb][row][span][point]
	halves         []float64 // [panel][limb][row][span]: the worth of half a unit
	totals         []float64 // [panel][row]
	spanSizes      [span]uint32
	values         [span]float64
}

func newWeights(a *sched.Arena, kernels *kernel.Set, n, rows int, double bool) weights {
	limbs := focus.Limbs(double)
	return weights{
		n: n, rows: rows, limbs: limbs, weigher: focus.Weigher{Kernels: kernels},
		sizes:  sched.Make[uint32](a, block*(panels(n)*panel+16)),
		ints:   sched.Make[int32](a, panels(n)*limbs*rows*panel),
		halves: sched.Make[float64](a, panels(n)*limbs*rows*spans),
		totals: sched.Make[float64](a, panels(n)*rows),
	}
}

// of returns one limb of count rows from x on.
func (w *weights) of(panelIndex, limb, x, count int) (ints []int32, halves []float64) {
	at := (panelIndex*w.limbs+limb)*w.rows + x
	return w.ints[at*panel:][:count*panel], w.halves[at*spans:][:count*spans]
}

// addTotals adds a share of a panel's weights, for a block of rows from x on.
func (w *weights) addTotals(sums *[block]float64, panelIndex, x int, share float64) {
	for i, total := range (*[block]float64)(w.totals[panelIndex*w.rows+x:]) {
		sums[i] += share * total
	}
}

// load takes the rows from lo to hi-1.
func (w *weights) load(worker *sched.Worker, sizes focus.Rows, lo, hi int) {
	stride := len(w.sizes) / block
	for x := range hi - lo {
		if x%block == 0 {
			sizes.Read(lo+x, min(lo+x+block, hi), w.sizes, stride)
		}
		for i := range panels(w.n) {
			w.loadPanel(i, x, (*[panel]uint32)(w.sizes[x%block*stride+i*panel:]))
		}
		worker.Advance(0)
	}
}

func (w *weights) loadPanel(i, x int, sizes *[panel]uint32) {
	total := 0.0
	for s := range spans {
		for at := 0; at < span; at += run {
			*(*[run]uint32)(w.spanSizes[at:]) = [run]uint32(sizes[at*spans+s*run:])
		}
		w.weigher.Invert(w.values[:], w.spanSizes[:])
		total += w.weigher.Sum(w.values[:])
		var limbs [2][]int32
		var halves [2]float64
		for limb := range w.limbs {
			ints, _ := w.of(i, limb, x, 1)
			limbs[limb] = ints[s*span:]
		}
		w.weigher.Quantize(w.values[:], limbs[:w.limbs], halves[:])
		for limb := range w.limbs {
			_, to := w.of(i, limb, x, 1)
			to[s] = halves[limb]
		}
	}
	w.totals[i*w.rows+x] = total
}
