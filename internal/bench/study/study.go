// Package study repeats the experiments of Devarakonda and Ballard on the machine at hand.
package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/pass"
)

// Config is the settings of all studies.
type Config struct {
	Workload workload.Kind
	N        int
	Threads  int // the most
	Runs     int // of which the fastest counts
	Kernels  *kernel.Set
}

// Row is one measurement.
type Row struct {
	Study, Variant string
	N, Threads     int
	// Seconds is the whole call. Focus includes ranking, and Other is checking and the threshold.
	Seconds, Focus, Cohesion, Other float64
	// Speedup is the rate of work against that of the first row of its group.
	Speedup float64
	// Efficiency is Speedup for each thread, in the scaling studies, and else 0.
	Efficiency float64
	// Peak is the share of the core's peak that the kernels reach, where that is measured, and else 0.
	Peak float64
}

// Names returns the studies, in the order in which they run.
func Names() []string {
	return []string{"headline", "ladder", "blocks", "strong", "weak", "binding", "peak"}
}

// Run runs one study, and gives emit each row as it is measured.
func Run(ctx context.Context, name string, c Config, emit func(Row) error) error {
	s := &study{Config: c, ctx: ctx, name: name, emit: emit}
	map[string]func(){
		"headline": s.headline, "ladder": s.ladder, "blocks": s.blocks, "strong": s.strong, "weak": s.weak, "binding": s.binding, "peak": s.peak,
	}[name]()
	return s.err
}

// study stops measuring at its first error.
type study struct {
	Config
	ctx   context.Context
	name  string
	emit  func(Row) error
	err   error
	input matrix.Dense[float32]
	job   pass.Job // Matrix or Ties
	first *Row     // of the current group
}

var algorithms = []plan.Name{plan.Pairwise, plan.Triplet, plan.Hybrid, plan.Auto}

func (s *study) options(a plan.Name, threads int) engine.Options {
	return engine.Options{Request: plan.Request{Algorithm: a, Problem: pass.Problem{Kernels: s.Kernels, Threads: threads}}, Pin: true}
}

func (s *study) matrix(n int) matrix.Dense[float32] {
	if s.input.N != n {
		s.input = matrix.Dense[float32]{Data: workload.Make[float32](s.Workload, n, 1), N: n, Stride: n}
	}
	return s.input
}

func (s *study) call(d matrix.Source, o engine.Options) (summary engine.Summary, err error) {
	if s.job == pass.Ties {
		_, summary, err = engine.Ties[strong.Tie](s.ctx, d, o)
	} else {
		_, summary, err = engine.Matrix[float32](s.ctx, d, nil, o)
	}
	return summary, err
}

// measure returns the fastest of the runs.
func (s *study) measure(variant string, n int, o engine.Options) Row {
	best := Row{Variant: variant, N: n, Seconds: math.Inf(1)}
	for run := 0; run < s.Runs && s.err == nil; run++ {
		d, began := s.matrix(n), time.Now()
		summary, err := s.call(d, o)
		s.err = err
		if err != nil || time.Since(began).Seconds() >= best.Seconds {
			continue
		}
		best = Row{Variant: variant, N: n, Threads: summary.Plan.Threads, Seconds: time.Since(began).Seconds()}
		for _, stage := range summary.Stages {
			switch stage.Name {
			case plan.StageRank, plan.StageFocus:
				best.Focus += stage.Elapsed.Seconds()
			case plan.StageCohesion, plan.StageTies:
				best.Cohesion += stage.Elapsed.Seconds()
			}
		}
		best.Other = best.Seconds - best.Focus - best.Cohesion
	}
	return best
}

func (s *study) add(r Row) {
	if s.err != nil {
		return
	}
	if s.first == nil {
		s.first = &r
	}
	r.Study, r.Speedup = s.name, s.first.Seconds/r.Seconds*math.Pow(float64(r.N)/float64(s.first.N), 3)
	if s.name == "strong" || s.name == "weak" {
		r.Efficiency = r.Speedup / float64(r.Threads)
	}
	s.err = s.emit(r)
}

// headline holds the default against the paper's blocked pairwise loop, on one thread. That loop's time does not depend on the distances.
func (s *study) headline() {
	blocked := s.options(plan.Pairwise, 1)
	blocked.FocusBlock, blocked.CohesionBlock = 256, 256
	s.add(s.measure("blocked pairwise, "+s.Kernels.Name, s.N, blocked))
	for _, kind := range workload.Typical() {
		s.Workload, s.input = kind, matrix.Dense[float32]{}
		s.job = pass.Matrix
		s.add(s.measure("cohesion, "+kind.Name, s.N, s.options(plan.Auto, 1)))
		s.job = pass.Ties
		s.add(s.measure("ties, "+kind.Name, s.N, s.options(plan.Auto, 1)))
	}
}

// ladder goes from the paper's naive loop to the default, a step at a time, on one thread.
func (s *study) ladder() {
	for _, loop := range plainLoops {
		began := time.Now()
		if s.err == nil {
			_, s.err = loop.cohesion(s.ctx, s.matrix(s.N).Data, s.N)
		}
		s.add(Row{Variant: loop.name, N: s.N, Threads: 1, Seconds: time.Since(began).Seconds()})
	}
	for _, kernels := range slices.Backward(dispatch.Available()) {
		for _, a := range algorithms {
			o := s.options(a, 1)
			o.Kernels = kernels
			s.add(s.measure(fmt.Sprintf("%s, %s", a, kernels.Name), s.N, o))
		}
	}
}

// blocks gives both passes the same size. They are independent, so each one's best shows in its own column.
func (s *study) blocks() {
	for _, a := range []plan.Name{plan.Pairwise, plan.Triplet, plan.Auto} {
		s.first = nil
		s.add(s.measure(fmt.Sprintf("%s, default blocks", a), s.N, s.options(a, 1)))
		for block := 32; block <= min(512, s.N); block *= 2 {
			o := s.options(a, 1)
			o.FocusBlock, o.CohesionBlock = block, block
			s.add(s.measure(fmt.Sprintf("%s, blocks of %d", a, block), s.N, o))
		}
	}
}

func (s *study) strong() { s.scale(func(int) int { return s.N }) }

// weak holds n^3 for each thread constant.
func (s *study) weak() {
	s.scale(func(threads int) int { return int(math.Round(float64(s.N) * math.Cbrt(float64(threads)))) })
}

func (s *study) scale(size func(threads int) int) {
	for _, a := range algorithms {
		s.first = nil
		for threads := 1; threads < 2*s.Threads; threads *= 2 {
			t := min(threads, s.Threads)
			s.add(s.measure(string(a), size(t), s.options(a, t)))
		}
	}
}

func (s *study) binding() {
	for _, a := range algorithms {
		s.first = nil
		for i, name := range []string{"no binding", "threads bound", "threads and memory bound"} {
			o := s.options(a, s.Threads)
			o.Pin, o.Unplaced = i > 0, i < 2
			s.add(s.measure(fmt.Sprintf("%s, %s", a, name), s.N, o))
		}
	}
}

// peak holds the paper's algorithms against the rate at which one core issues vector
// instructions. The ranked algorithms skip work, so they have no fixed count to hold against it.
func (s *study) peak() {
	cube := math.Pow(float64(s.N), 3)
	for _, a := range algorithms[:3] {
		row := s.measure(fmt.Sprintf("%s, %s", a, s.Kernels.Name), s.N, s.options(a, 1))
		if counts, ok := instructions[s.Kernels.Name]; ok {
			row.Peak = counts[a] * cube / row.Seconds / laneRate(s.Kernels)
		}
		s.add(row)
	}
}

// instructions is the vector arithmetic in the kernels' inner loops, for each n^3 and lane, where
// there are no ties.
var instructions = map[string]map[plan.Name]float64{
	"avx512": {plan.Pairwise: (3 + 8) / 2.0, plan.Triplet: (8 + 11) / 6.0, plan.Hybrid: 8/6.0 + 8/2.0},
	"avx2":   {plan.Pairwise: (3 + 11) / 2.0, plan.Triplet: (12 + 17) / 6.0, plan.Hybrid: 12/6.0 + 11/2.0},
}

// laneRate returns the most 32-bit lane operations a second that the core was seen to do.
func laneRate(kernels *kernel.Set) (best float64) {
	for range 2000 {
		spin, began := kernel.Spin{Rounds: 10000}, time.Now()
		kernels.Spin(&spin)
		best = max(best, float64(spin.Rounds*spin.Lanes)/time.Since(began).Seconds())
	}
	return best
}
