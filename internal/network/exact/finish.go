package exact

import (
	"math"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// Finisher turns the sums of a cohesion pass into final entries for another sink. It scales them,
// puts in the diagonal, and recomputes those too near the threshold. Those are then stored on
// their true side of it, so that the matrix alone gives the true strong ties, even in float32.
type Finisher struct {
	sink.Sink
	kernels    *kernel.Set
	nearest    func(*sched.Worker) []float64
	diagonal   []float64
	evaluators *sched.Scratch[Evaluator]
	single     bool
	cut        float64
	window     float64
	// weak and strong bracket both the true cut and the one that the stored diagonal gives.
	weak, strong float64
}

// NewFinisher returns a Finisher for entries that are off by at most doubt, and that out stores
// as float32 if single is set.
func NewFinisher(in *cohesion.Inputs, out sink.Sink, doubt float64, single bool) *Finisher {
	diagonal := in.Diagonal
	s := &Finisher{
		Sink: out, kernels: in.Kernels, nearest: sched.Buffers[float64](in.Pool, kernel.WeightGroup),
		diagonal: diagonal, evaluators: Evaluators(in), single: single, cut: Cut(Threshold(diagonal)),
	}
	s.window = doubt + 2e-14*s.cut
	if single {
		stored := make([]float64, len(diagonal))
		for x, c := range diagonal {
			stored[x] = float64(float32(c))
		}
		other := Cut(Threshold(stored))
		s.weak, s.strong = min(s.cut, other)*(1-1e-14), max(s.cut, other)*(1+1e-14)
		s.window += 0x1p-21 * s.cut
	}
	return s
}

// Put implements sink.Sink.
func (s *Finisher) Put(w *sched.Worker, x, z0 int, values []float64) {
	scale, whole, nearest := 1/float64(len(s.diagonal)-1), len(values)&^(kernel.WeightGroup-1), (*[kernel.WeightGroup]float64)(s.nearest(w))
	for i := range nearest {
		nearest[i] = math.Inf(1)
	}
	if whole > 0 {
		s.kernels.Scale(kernel.Scale{Values: values[:whole], By: scale, Centre: s.cut, Nearest: nearest})
	}
	kernel.ScaleGo(kernel.Scale{Values: values[whole:], By: scale, Centre: s.cut, Nearest: nearest})
	for k, gap := range nearest {
		for i := k; gap <= s.window && i < len(values); i += len(nearest) {
			if math.Abs(values[i]-s.cut) <= s.window {
				values[i] = s.recompute(w, x, z0+i)
			}
		}
	}
	if i := x - z0; i >= 0 && i < len(values) {
		values[i] = s.diagonal[x]
	}
	s.Sink.Put(w, x, z0, values)
}

func (s *Finisher) recompute(w *sched.Worker, x, z int) float64 {
	w.Advance(0)
	c := s.evaluators.Of(w).Entry(x, z)
	if !s.single {
		return c
	}
	stored := float32(c)
	for c >= s.cut && float64(stored) < s.strong {
		stored = math.Nextafter32(stored, 1)
	}
	for c < s.cut && float64(stored) >= s.weak {
		stored = math.Nextafter32(stored, 0)
	}
	return float64(stored)
}
